// Too slow for `npm test`: `npm run test:corpus` runs this on the built package.
import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { parse } from 'oxigraph';
import { deleteStore, openStore } from 'sixfold';
import { readCorpus } from '../../scripts/corpus.js';

const QUADS = 195_350;

const original = await openStore('corpus');
after(() => original.close());
assert.equal(await original.load(readCorpus(), { format: 'nquads', blankNodes: 'keep' }), QUADS);

/** Sorted lines of N-Quads, without empty ones. */
const linesOf = async (store) =>
  (await store.dumpToString({ format: 'nquads' })).trimEnd().split('\n').sort();
const expected = await linesOf(original);

const LABEL = /(?<=^| )_:\S+(?= (?:<|_:|\.$))/g;

/** Names each blank node by its surroundings, ever wider until that tells no more of them apart. */
function relabelled(...documents) {
  let names = documents.map(() => new Map());
  const rename = (line, at, self) =>
    line.replace(LABEL, (label) => (label === self ? '_:self' : `_:${names[at].get(label) ?? ''}`));
  const linesByLabel = documents.map((lines) => {
    const found = new Map();
    for (const line of lines) {
      for (const label of line.match(LABEL) ?? []) found.set(label, [...(found.get(label) ?? []), line]);
    }
    return found;
  });
  for (let count = -1, classes = new Map(); classes.size > count;) {
    [count, classes] = [classes.size, new Map()];
    names = linesByLabel.map((found, at) => {
      const next = new Map();
      for (const [label, lines] of found) {
        const key = lines
          .map((line) => rename(line, at, label))
          .sort()
          .join('\n');
        if (!classes.has(key)) classes.set(key, classes.size);
        next.set(label, classes.get(key));
      }
      return next;
    });
  }
  return documents.map((lines, at) => lines.map((line) => rename(line, at)).sort());
}

const prefixes = {
  schema: 'http://schema.org/',
  rdf: 'http://www.w3.org/1999/02/22-rdf-syntax-ns#',
  rdfs: 'http://www.w3.org/2000/01/rdf-schema#',
  xsd: 'http://www.w3.org/2001/XMLSchema#',
};

for (const [extension, options] of [['nq'], ['trig'], ['trig', { pretty: true }], ['jsonld']]) {
  test(`the corpus survives a dump and a load as ${extension}${options ? ', pretty' : ''}`, async (context) => {
    const copy = await openStore('copy');
    context.after(() => copy.close().then(() => deleteStore('copy')));
    const text = await original.dumpToString({ format: extension, prefixes, ...options });
    assert.equal(await copy.load(text, { format: extension, blankNodes: 'keep' }), QUADS);
    const actual = await linesOf(copy);
    const [ours, theirs] = options ? relabelled(actual, expected) : [actual, expected];
    const differing = theirs.findIndex((line, at) => line !== ours[at]);
    assert.equal(ours[differing], theirs[differing]);

    const seenByOxigraph = parse(text, { format: extension, lenient: true });
    assert.equal(seenByOxigraph.length, QUADS);
  });
}
