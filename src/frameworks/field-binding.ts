/** What `useField` does in every framework. */
import { SixfoldError } from '../errors/error.js';
import { Listeners } from '../tasks/listeners.js';
import { type Edit, FieldEditor, type FieldState, LOADING } from './field-editor.js';
import { identifierOfMember, StoredField, touchOf } from './stored-field.js';

/** An edit that was made while there was no collection, as while the store opens. */
interface Draft {
  readonly id: string | undefined;
  readonly name: string;
  readonly edit: Edit;
  readonly state: FieldState;
}

/** The drafts of one component, which outlast its bindings. */
export class Drafts {
  readonly byPlace = new Map<string, Draft>();
  readonly changed = new Listeners<void>();
  /** Text that an input method is composing. `release` is missing while there is no collection. */
  composition: { readonly place: string; release?: () => void } | undefined;
}

const NO_MEMBER: FieldState = { ...LOADING, loading: false };

/** One component's tie to a field. Making one has no effect, so that a render may be thrown away. */
export class FieldBinding {
  /** Together with `key`, the same for two bindings exactly if one can stand for the other. */
  readonly owner: object | undefined;
  readonly key: string;
  /** What a server renders, and so the first render in the browser too. */
  readonly initialState: FieldState;
  private readonly id: string | undefined;
  private readonly place: string;
  private readonly touch: string | undefined;
  private readonly field: StoredField | undefined;
  /** What it showed when it stopped listening. A handler of its input may still come with an edit of that. */
  private lastState: FieldState | undefined;

  constructor(
    private readonly drafts: Drafts,
    private readonly collection: unknown,
    id: unknown,
    private readonly name: string,
    options: unknown,
  ) {
    this.touch = touchOf(options);
    this.id = identifierOfMember(id);
    this.place = JSON.stringify([this.id, name]);
    if (collection !== undefined && collection !== null && this.id !== undefined)
      this.field = new StoredField(collection, this.id, name, this.touch);
    this.owner = this.field?.caller;
    this.key = JSON.stringify([this.field?.key ?? this.place, this.touch]);
    this.initialState = this.id === undefined ? NO_MEMBER : LOADING;
  }

  get state(): FieldState {
    const { drafts, field, place, lastState, initialState } = this;
    const editor = field && FieldEditor.find(field);
    return drafts.byPlace.get(place)?.state ?? editor?.state ?? lastState ?? initialState;
  }

  /** Returns the function that stops it. */
  listen(listener: () => void): () => void {
    const { drafts, field } = this;
    if (!field) return drafts.changed.subscribe(listener);
    this.lastState = undefined;
    const editor = FieldEditor.open(field);
    if (drafts.composition?.place === this.place) drafts.composition.release ??= editor.hold();
    const stop = editor.listen(listener);
    const waiting = [...drafts.byPlace.values()];
    drafts.byPlace.clear();
    for (const { id, name, edit } of waiting) {
      if (id !== undefined) FieldEditor.open(new StoredField(this.collection, id, name)).edit(edit);
    }
    return () => {
      this.lastState = this.state;
      stop();
      this.endComposition();
    };
  }

  /** `event` is the one that is being handled, and `shown` the state that the input had before it. */
  edit(value: unknown, event?: Event, shown = this.lastState ?? this.state): void {
    const { drafts, field, id, name, place, touch } = this;
    const edit = { value, isChoice: isChoice(event), isBlind: shown.isBlind, touch };
    if (field) {
      // An input that showed a draft has it in its new value.
      drafts.byPlace.delete(place);
      return FieldEditor.open(field).edit(edit);
    }
    const error =
      id === undefined
        ? new SixfoldError('INVALID_ARGUMENT', 'useField has no identifier, so the edit is not saved.')
        : undefined;
    const state = { ...this.initialState, value: value ?? undefined, error };
    drafts.byPlace.set(place, { id, name, edit, state });
    drafts.changed.emit();
  }

  /** Keeps the store's changes out, since changing an input's value in the middle of a composition would end that. */
  startComposition(): void {
    const release = this.field && FieldEditor.open(this.field).hold();
    this.endComposition();
    this.drafts.composition = { place: this.place, release };
  }

  endComposition(): void {
    const { composition } = this.drafts;
    this.drafts.composition = undefined;
    composition?.release?.();
  }
}

/** Whether an edit that is made in the handler of this event comes from a click or a pick, and not from typing. */
function isChoice(event: Event | undefined): boolean {
  const control = (event?.target as Partial<HTMLInputElement> | null | undefined)?.type;
  return (
    event?.type === 'click' || /^(select-one|radio|color|range|date|time|month|week)/.test(control ?? '')
  );
}
