/** One random read or write, made on the store and on a model: a map from a quad's text to the quad. */
import { defaultGraph, quad } from 'sixfold';
import { expect } from 'vitest';
import { show, showAll, shown } from '../open-test-store.js';
import { exactly, randomMatcher, randomPattern } from './patterns.js';
import { GRAPHS, inGraph, partsOf, POOLS, toNQuads } from './terms.js';

const LISTINGS = ['subjects', 'predicates', 'objects', 'graphNames'];

const distinct = (terms) => [...new Map(terms.map((term) => [show(term), term])).values()];

/** A new quad, a stored one, or a stored triple in any graph. */
function randomQuad(random, stored, storedPercent = 25) {
  if (stored.length === 0 || !random.chance(storedPercent))
    return quad(...POOLS.map((pool) => random.pick(pool)));
  return random.chance(60) ? random.pick(stored) : inGraph(random.pick(stored), random.pick(GRAPHS));
}

async function* trickle(items) {
  yield* items;
}

function viewOf(random, reader, model) {
  const quads = [...model.values()];
  if (random.chance(55)) return { label: 'quads', view: reader, quads, width: 4 };
  const isUnion = random.chance(65);
  const graphs = isUnion ? randomMatcher(random, 3) : exactly(random.pick(GRAPHS));
  return {
    label: `graph ${graphs.label}`,
    view: isUnion ? reader.unionGraph(graphs.matcher) : reader.graph(graphs.matcher),
    quads: distinct(quads.filter(({ graph }) => graphs.accepts(graph)).map((one) => inGraph(one))),
    width: 3,
  };
}

export async function checkRead(random, reader, model) {
  const { label, view, quads, width } = viewOf(random, reader, model);
  const pattern = randomPattern(random, width, random.pick(quads));
  const about = `${label}: ${pattern.label}`;
  const wanted = quads.filter(pattern.accepts);
  const results = view[width === 4 ? 'quadsMatching' : 'triplesMatching'](...pattern.matchers);
  const found = await results.toArray();
  expect(showAll(found), about).toEqual(showAll(wanted));
  expect(await view.count(...pattern.matchers), about).toBe(wanted.length);

  const limit = random.below(wanted.length + 3);
  expect(await shown(results.limit(limit)), about).toEqual(showAll(found.slice(0, limit)));

  const position = random.below(width);
  const terms = distinct(wanted.map((one) => partsOf(one)[position]));
  expect(
    await shown(view[LISTINGS[position]](...pattern.matchers)),
    `${LISTINGS[position]} of ${about}`,
  ).toEqual(showAll(terms));

  const probe = randomQuad(random, quads, 70);
  const key = show(width === 4 ? probe : inGraph(probe));
  expect(await view.contains(probe), about).toBe(quads.some((one) => show(one) === key));
}

export async function checkWrite(random, writer, model) {
  const stored = [...model.values()];
  const graph = random.chance(30) ? random.pick(GRAPHS) : undefined;
  const target = graph ? writer.graph(graph) : writer;
  const placed = (quads) => (graph ? quads.map((one) => inGraph(one, graph)) : quads);
  const add = (quads) => quads.filter((one) => !model.has(show(one)) && model.set(show(one), one)).length;
  const drop = (quads) => quads.filter((one) => model.delete(show(one))).length;
  const many = (percent) => random.some(random.pick([4, 40, 250]), () => randomQuad(random, stored, percent));
  const source = (quads) => (random.chance(50) ? quads : trickle(quads));
  const asArguments = (one) => (random.chance(50) ? [one] : partsOf(one).slice(0, graph ? 3 : 4));
  const inReach = stored.filter((one) => !graph || one.graph.equals(graph));

  const writes = {
    async insert(one = randomQuad(random, stored)) {
      expect(await target.insert(...asArguments(one))).toBe(add(placed([one])) === 1);
    },
    async remove(one = randomQuad(random, stored, 85)) {
      expect(await target.remove(...asArguments(one))).toBe(drop(placed([one])) === 1);
    },
    async insertAll(quads = many(25)) {
      expect(await target.insertAll(source(quads))).toBe(add(placed(quads)));
    },
    async removeAll(quads = many(50)) {
      expect(await target.removeAll(source(quads))).toBe(drop(placed(quads)));
    },
    async load(quads = many(25)) {
      const loaded = quads.map((one) => (one.graph.equals(defaultGraph()) ? inGraph(one, graph) : one));
      expect(await target.load(toNQuads(quads), { format: 'nquads', blankNodes: 'keep' })).toBe(add(loaded));
    },
    async removeMatching({ label, matchers, accepts } = randomPattern(random, graph ? 3 : 4, stored[0])) {
      expect(await target.removeMatching(...matchers), label).toBe(drop(inReach.filter(accepts)));
    },
    async retainMatching({ label, matchers, accepts } = randomPattern(random, graph ? 3 : 4)) {
      expect(await target.retainMatching(...matchers), label).toBe(
        drop(inReach.filter((one) => !accepts(one))),
      );
    },
  };
  const often = ['insert', 'insert', 'remove', 'insertAll', 'load', 'removeAll'];
  await writes[random.pick(random.chance(60) ? often : Object.keys(writes))]();
}

/** A write that fails after it has taken in quads, and so must leave no trace. */
export async function checkFailedWrite(random, writer) {
  const quads = random.some(150, () => randomQuad(random, []));
  if (random.chance(50)) {
    const document = `${toNQuads(quads)}<broken`;
    return expect(writer.load(document, { format: 'nquads' })).rejects.toMatchObject({ code: 'SYNTAX' });
  }
  // More than one message's worth, so that the engine has applied the first when the last fails.
  const repeated = Array.from({ length: quads.length && 4100 }, (_, at) => quads[at % quads.length]);
  await expect(writer.insertAll([...repeated, 'no quad'])).rejects.toMatchObject({ code: 'INVALID_TERM' });
}
