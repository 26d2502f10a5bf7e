/** Documents that `load` must take or refuse, and what the store then holds or dumps. */
import { checkQuads } from '../compare/quads.js';
import { readBytes, readQuads, readText } from '../files.js';

const FORMATS = { NTriples: 'ntriples', NQuads: 'nquads', Turtle: 'turtle', Trig: 'trig', XML: 'rdfxml' };

function load(store, entry, options) {
  const baseIri = entry.get('mf:action').value;
  return store.load(readBytes(baseIri), { baseIri, lossy: true, ...options });
}

const CHECKS = {
  async PositiveSyntax(store, entry, format) {
    await load(store, entry, { format });
  },

  async NegativeSyntax(store, entry, format) {
    const error = await load(store, entry, { format }).then(
      () => new Error('The document was accepted.'),
      (failure) => failure,
    );
    if (error.code !== 'SYNTAX') throw error;
    if (!(error.line >= 1)) throw new Error(`The error has no line: ${error.message}`);
    if ((await store.count()) > 0) throw new Error('The failed load left quads behind.');
  },

  async Eval(store, entry, format) {
    await load(store, entry, { format });
    checkQuads(await store.quadsMatching().toArray(), await readQuads(entry.get('mf:result').value));
  },

  async PositiveC14N(store, entry, format) {
    await load(store, entry, { format, blankNodes: 'keep' });
    const sorted = (text) => JSON.stringify(text.split(/(?<=\n)/).sort());
    const actual = sorted(await store.dumpToString({ format }));
    const expected = sorted(readText(entry.get('mf:result').value));
    if (actual !== expected) throw new Error(`Expected ${expected}\nbut got  ${actual}`);
  },
};

/** By type of test, such as `TestTurtleEval`. */
export const RDF_SYNTAX_KINDS = Object.fromEntries(
  Object.entries(FORMATS).flatMap(([syntax, format]) =>
    Object.entries(CHECKS).map(([kind, check]) => [
      `Test${syntax}${kind}`,
      async (entry, { stores }) => check(await stores.open(), entry, format),
    ]),
  ),
);
