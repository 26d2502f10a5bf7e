/** Checked by `npm run typecheck`, and never run. */
import { createElement } from 'react';
import { expectTypeOf } from 'vitest';
import { reactive, readonly, ref } from 'vue';
import { namespace, type Row, type Snapshot, type Store } from '../../src/api.js';
import { createHistory } from '../../src/history.js';
import * as sixfold from '../../src/layout.js';
import * as react from '../../src/react.js';
import { listRemotes } from '../../src/sync.js';
import * as vue from '../../src/vue.js';

declare const store: Store;
declare const snapshot: Snapshot;
const { collection, inverse, layout, multiple, optional, required, self } = sixfold;
const ex = namespace('http://e/');
const Note = layout(
  { type: ex.Note },
  {
    id: self(),
    title: required(ex.title, 'string'),
    rank: optional(ex.rank, 'integer'),
    pinned: optional(ex.pinned, 'boolean', { default: false }),
    due: optional(ex.due, 'date'),
    tags: multiple(ex.tag, 'string'),
    backlinks: inverse(ex.link, 'iri'),
  },
);
type Note = sixfold.Infer<typeof Note>;
const notes = collection(store, Note);
const maybe = notes as typeof notes | undefined;

expectTypeOf(react.useLive(() => maybe?.all().orderBy('title'), [])).toEqualTypeOf<react.Live<Note[]>>();
expectTypeOf(react.useLive(() => notes.all().count()).data).toEqualTypeOf<number | undefined>();
expectTypeOf(vue.useLive(() => store.select<'a'>('')).data.value).toEqualTypeOf<Row<'a'>[] | undefined>();
// @ts-expect-error A promise cannot be followed.
react.useLive(() => notes.get('urn:a'));

const title = react.useField(maybe, 'urn:a', 'title');
const rank = react.useField(notes, undefined, 'rank');
const due = react.useField(notes, ex.a, 'due');
expectTypeOf(title.value).toEqualTypeOf<string | undefined>();
expectTypeOf(title.set).toEqualTypeOf<(value: string) => void>();
expectTypeOf(due.set).toEqualTypeOf<(value: Date | null) => void>();
expectTypeOf(react.useField(notes, 'urn:a', 'tags').value).toEqualTypeOf<string[] | undefined>();
expectTypeOf(title.input).toExtend<React.ComponentProps<'textarea'> & React.ComponentProps<'select'>>();
expectTypeOf(rank.input).toExtend<React.ComponentProps<'input'>>();
createElement('input', { type: 'checkbox', ...react.useField(notes, 'urn:a', 'pinned').checkbox });
expectTypeOf(title).not.toHaveProperty('checkbox');
expectTypeOf(due).not.toHaveProperty('input');
// @ts-expect-error The layout has no such field.
react.useField(notes, 'urn:a', 'titel');
react.useField(notes, 'urn:a', 'title', { touch: 'due' });
vue.useField(notes, 'urn:a', 'title', { touch: 'due' });
// @ts-expect-error Only a date can be touched.
react.useField(notes, 'urn:a', 'title', { touch: 'rank' });
// @ts-expect-error The identifier cannot be edited.
react.useField(notes, 'urn:a', 'id');
// @ts-expect-error Nor can an inverse field.
vue.useField(notes, 'urn:a', 'backlinks');
// @ts-expect-error A snapshot cannot be written to.
vue.useField(collection(snapshot, Note), 'urn:a', 'title');

const state = reactive({ store, notes, Note });
expectTypeOf(vue.useField(ref(maybe), () => 'urn:a', 'due')).toEqualTypeOf<vue.BoundField<Date>>();
expectTypeOf(vue.useField(readonly(state).notes, ref('urn:a'), 'rank')).toEqualTypeOf<
  vue.BoundField<number>
>();
expectTypeOf(state.store).toEqualTypeOf<Store>();
expectTypeOf(collection(state.store, state.Note).get('urn:a')).toEqualTypeOf<Promise<Note | undefined>>();
expectTypeOf(collection(readonly(state).store, Note)).toEqualTypeOf<typeof notes>();
expectTypeOf(collection(readonly(snapshot), Note)).not.toHaveProperty('put');
createHistory(readonly(store));
void listRemotes(readonly(store));
// @ts-expect-error A snapshot is still no store.
createHistory(snapshot);
