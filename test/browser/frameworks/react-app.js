import { createElement as h, memo, StrictMode, useEffect } from 'react';
import { flushSync } from 'react-dom';
import { hydrateRoot } from 'react-dom/client';
import { renderToString } from 'react-dom/server';
import { collection } from 'sixfold/layout';
import { useField, useLive } from 'sixfold/react';
import { FIRST_PROPS, Note, pageOf, renders, STATES } from './notes.js';

const Row = memo(({ note }) => {
  renders.push(note.id);
  return h('li', null, note.title);
});

/** It makes its collection anew in each render, as an app well may. */
function Twin({ store, id }) {
  return h('input', { id: 'twin', ...useField(store && collection(store, Note), id, 'title').input });
}

function App({ store, notes, id, offset, limit, onMounted }) {
  useEffect(() => onMounted(), [onMounted]);
  const list = useLive(() => pageOf({ notes, offset, limit }), [notes, offset, limit]);
  const count = useLive(() => notes?.all().count(), [notes]);
  const title = useField(notes, id, 'title');
  const due = useField(notes, id, 'due');
  return h(
    'main',
    null,
    h('input', { id: 'title', ...title.input }),
    h(Twin, { store, id }),
    h('input', { id: 'pinned', type: 'checkbox', ...useField(notes, id, 'pinned').checkbox }),
    h('input', { id: 'price', type: 'number', ...useField(notes, id, 'price').input }),
    h(
      'select',
      { id: 'state', ...useField(notes, id, 'state').input },
      STATES.map((state) => h('option', { key: state }, state)),
    ),
    h('input', {
      id: 'due',
      type: 'date',
      value: due.value?.toISOString().slice(0, 10) ?? '',
      onChange: (event) => due.set(event.target.valueAsDate),
    }),
    h('p', { id: 'error' }, (title.error ?? list.error)?.code),
    h('p', { id: 'count' }, list.loading ? 'Loading' : count.data),
    h(
      'ul',
      null,
      list.data?.map((note) => h(Row, { key: note.id, note })),
    ),
  );
}

const appWith = (props) => h(StrictMode, null, h(App, props));

export const renderOnServer = () => renderToString(appWith(FIRST_PROPS));

export async function hydrate(target) {
  let props, root;
  await new Promise((onMounted) => {
    props = { ...FIRST_PROPS, onMounted };
    root = hydrateRoot(target, appWith(props));
  });
  return {
    show: (changes) => flushSync(() => root.render(appWith((props = { ...props, ...changes })))),
    unmount: () => root.unmount(),
  };
}
