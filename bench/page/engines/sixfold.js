import { literal, namedNode, openStore, quad, restoreStore } from 'sixfold';

export const factory = { literal, namedNode, quad };

const cacheBytes = Number(new URLSearchParams(location.search).get('cacheBytes')) || undefined;

export const restore = (input) => restoreStore('bench', input);

export async function open() {
  const store = await openStore('bench', { cacheBytes });
  return {
    native: store,
    load: (input) => store.load(input, { format: 'nquads' }),
    match: (subject) => store.quadsMatching(subject).toArray(),
    select: (text) => store.select(text).toArray(),
    construct: (text) => store.construct(text).toArray(),
    async serialize(text, format) {
      const { serializeResults } = await import('sixfold/formats');
      return new Response(serializeResults(store.select(text), format)).text();
    },
    termOf: (row, name) => row[name],
    insert: (added) => store.insert(added),
    remove: (removed) => store.remove(removed),
    count: () => store.count(),
    close: () => store.close(),
  };
}
