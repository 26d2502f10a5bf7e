import library from 'rdf-canonize';
import { blankNode, defaultGraph, literal, quad, rdf } from 'sixfold';
import { canonicalize, isomorphic, parse } from 'sixfold/formats';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { Random } from '../model/random.js';
import { errorCodeOf, ex, openTestStore, times } from '../open-test-store.js';

const node = (at) => blankNode(`n${at}`);
const link = (from, to) => quad(node(from), ex.p, node(to));
const cycle = (length, name = '') => times(length, (at) => link(name + at, name + ((at + 1) % length)));
const clique = (size) => times(size, (from) => times(size, (to) => link(from, to))).flat();
const twins = (count, children) =>
  times(count, (at) => times(children, (child) => link(at, `${at}_${child}`))).flat();
const zeros = (length) =>
  times(length, (at) => [
    quad(node(at), rdf.first, literal('0')),
    quad(node(at), rdf.rest, at + 1 < length ? node(at + 1) : rdf.nil),
  ]).flat();

function shuffled(items, random) {
  const rest = [...items];
  return items.map(() => rest.splice(random.below(rest.length), 1)[0]);
}

/** The same quads in another order, with labels that look like the algorithm's own. */
function relabelled(quads, random) {
  const partsOf = ({ subject, predicate, object, graph }) => [subject, predicate, object, graph];
  const blanks = quads.flatMap(partsOf).filter(({ termType }) => termType === 'BlankNode');
  const labels = new Map(
    shuffled([...new Set(blanks.map(({ value }) => value))], random).map((own, at) => [own, at]),
  );
  const rename = (term) =>
    term.termType === 'BlankNode' ? blankNode(`c14n${labels.get(term.value)}`) : term;
  return shuffled(quads, random).map((one) => quad(...partsOf(one).map(rename)));
}

function randomQuads(random, graphs) {
  const object = () =>
    random.chance(85) ? node(random.below(6)) : random.pick([ex.o, literal('"\n', 'en')]);
  const quads = random.some(9, () => quad(node(random.below(6)), ex.p, object(), random.pick(graphs)));
  return quads.filter((one, at) => quads.findIndex((other) => other.equals(one)) === at);
}

function* permutations(items) {
  if (items.length === 0) yield [];
  for (const item of items)
    for (const rest of permutations(items.filter((other) => other !== item))) yield [item, ...rest];
}

const RENAMINGS = [...permutations(times(6, (at) => at))];

/** Tries every renaming of the nodes of `randomQuads`. */
function isRenaming(a, b) {
  const textOf = (quads, names) => {
    const name = ({ termType, value }) => (termType === 'BlankNode' ? names[value.slice(1)] : value);
    return String(quads.map(({ subject, object }) => `${name(subject)} ${name(object)}`).sort());
  };
  const wanted = textOf(b, RENAMINGS[0]);
  return RENAMINGS.some((names) => textOf(a, names) === wanted);
}

describe('canonicalize', () => {
  test('gives what the unchanged library does', async () => {
    const random = new Random(1);
    const datasets = [
      ...times(150, () => randomQuads(random, [defaultGraph(), defaultGraph(), ex.g, node(0)])),
      ...[zeros(12), clique(4), twins(2, 3), [...cycle(3), ...cycle(6, 'b')]],
    ];
    for (const quads of datasets) {
      const expected = await library.canonize(quads, { algorithm: 'RDFC-1.0', maxWorkFactor: Infinity });
      expect(await canonicalize(quads)).toBe(expected);
    }
  });

  test('reads results and other async iterables, and counts repeats once', async () => {
    const text = '_:x <urn:p> _:y .\n<urn:a> <urn:p> "1" <urn:g> .\n'.repeat(2);
    const store = await openTestStore();
    await store.load(text, { format: 'nquads' });
    const canonical = await canonicalize(store.quadsMatching());
    expect(canonical).toMatch(/^<urn:a> <urn:p> "1" <urn:g> \.\n_:c14n\d <urn:p> _:c14n\d \.\n$/);
    expect(await canonicalize(parse(text, { format: 'nquads' }))).toBe(canonical);
    expect(await canonicalize([])).toBe('');
  });

  test('sorts by code point', async () => {
    const quads = ['😀', '\uFFFD'].map((text) => quad(node(0), ex.p, literal(text)));
    expect(await canonicalize(quads)).toMatch(/\uFFFD.*😀/s);
  });

  test('keeps base directions apart', async () => {
    const quads = ['ltr', 'rtl', ''].map((direction, at) =>
      quad(node(at), ex.p, literal('a', { language: 'en', direction })),
    );
    const canonical = await canonicalize(quads);
    expect(canonical.match(/@\S+/g).sort()).toEqual(['@en', '@en--ltr', '@en--rtl']);
    expect(await canonicalize(quads.toReversed())).toBe(canonical);
    expect(await isomorphic([quads[0]], [quads[1]])).toBe(false);
  });

  test('needs no crypto.subtle', async () => {
    const expected = await canonicalize(cycle(3));
    vi.stubGlobal('crypto', {});
    onTestFinished(() => vi.unstubAllGlobals());
    expect(await canonicalize(cycle(3))).toBe(expected);
  });

  test.each([
    ['a list of equal values', zeros(60)],
    ['a cycle', cycle(60)],
    ['many equal structures', twins(200, 2)],
    ['a node with many equal children', twins(1, 500)],
  ])('is within its limit for %s', async (_, quads) => {
    expect(await canonicalize(relabelled(quads, new Random(2)))).toBe(await canonicalize(quads));
  });

  test.each([
    ['a clique', clique(10)],
    ['equal nodes with many equal children', twins(2, 40)],
    ['a long cycle', cycle(2000)],
  ])('gives up on %s, and lets other tasks run meanwhile', async (_, quads) => {
    let hasYielded = false;
    setImmediate(() => (hasYielded = true));
    expect(await errorCodeOf(canonicalize(quads))).toBe('LIMIT');
    expect(hasYielded).toBe(true);
  });
});

describe('isomorphic', () => {
  test('agrees with trying every renaming, and holds for every relabelling', async () => {
    const random = new Random(3);
    const verdicts = new Set();
    for (let round = 0; round < 200; round++) {
      const quads = randomQuads(random, [defaultGraph()]);
      expect(await isomorphic(quads, relabelled(quads, random))).toBe(true);
      // Turning one link round may or may not change the shape.
      const turned = quads.findIndex(
        ({ subject, object }) =>
          object.termType === 'BlankNode' && !quads.some((one) => one.equals(quad(object, ex.p, subject))),
      );
      const other = quads.map((one, at) => (at === turned ? quad(one.object, ex.p, one.subject) : one));
      const verdict = await isomorphic(quads, other);
      expect(verdict).toBe(isRenaming(quads, other));
      verdicts.add(verdict);
    }
    expect(verdicts.size).toBe(2);
  });

  test('tells one cycle from two, and graphs apart', async () => {
    expect(await isomorphic(cycle(6), [...cycle(3), ...cycle(3, 'b')])).toBe(false);
    expect(await isomorphic([quad(ex.s, ex.p, ex.o)], [quad(ex.s, ex.p, ex.o, ex.g)])).toBe(false);
  });

  test('needs no labelling where the sizes differ or the labels agree', async () => {
    expect(await isomorphic(clique(10), clique(10).slice(1))).toBe(false);
    expect(await isomorphic(clique(10), [...clique(10), link(0, 1)])).toBe(true);
  });
});

test.each([canonicalize, (quads) => isomorphic([], quads)])('bad input is refused: %#', async (call) => {
  await expect(call([quad(ex.s, ex.p, link(0, 1))])).rejects.toMatchObject({
    code: 'INVALID_ARGUMENT',
    message: expect.stringContaining('RDFC-1.0 does not cover triple terms'),
  });
  expect(await errorCodeOf(call('<urn:a> <urn:b> 1 .'))).toBe('INVALID_ARGUMENT');
  expect(await errorCodeOf(call([quad(literal('a'), ex.p, ex.o)]))).toBe('INVALID_TERM');
});
