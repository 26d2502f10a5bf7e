// The instances of a class with subclasses: through inferred(), against the same query with a property path.
import { SHOP, TYPE } from '../datasets/shop.js';
import { median } from '../statistics.js';

export const order = 77;

const PATH = 'a path';
const PASSES_IN_RUN = 15;

const SUBCLASS_OF = '<http://www.w3.org/2000/01/rdf-schema#subClassOf>';

const CLASSES = {
  shop: [`${SHOP}Thing`, `${SHOP}category/0`, `${SHOP}category/5`],
  vocabularies: ['http://schema.org/Enumeration'],
};

/** The shop's tree of categories becomes one of classes, with the products as their instances, below a class of all. */
function withClasses({ name, bytes }) {
  const tops = ['User', 'Order', 'Review', 'category/0'];
  const text = bytes
    .toString()
    .replaceAll(`<${SHOP}parent>`, SUBCLASS_OF)
    .replaceAll(`<${SHOP}category>`, TYPE);
  const axioms = tops.map((top) => `<${SHOP}${top}> ${SUBCLASS_OF} <${SHOP}Thing> .\n`);
  return { name: `${name}-with-classes`, bytes: Buffer.from(text + axioms.join('')) };
}

/** The two ways take turns, and the first half of the passes warms up. */
async function compare(bench, { type, passes, isUnion, writes }) {
  const store = bench.store.native;
  const { namedNode } = bench.factory;
  const options = { unionDefaultGraph: isUnion };
  const ways = [
    [store.inferred(), `SELECT ?x { ?x a <${type}> }`],
    [
      store,
      `SELECT ${isUnion ? 'DISTINCT' : ''} ?x { ?x a/<http://www.w3.org/2000/01/rdf-schema#subClassOf>* <${type}> }`,
    ],
  ];
  const results = ways.map(() => ({ times: [] }));
  const extra = ['a', 'b', 'c'].map((name) => namedNode(`urn:${name}`));
  for (let pass = -passes; pass < passes; pass++) {
    if (writes && !(await store.insert(...extra))) await store.remove(...extra);
    for (const [at, [reader, query]] of ways.entries()) {
      const { ms, result } = await bench.time(async () =>
        (await reader.select(query, options).toArray()).map(({ x }) => x.value),
      );
      if (pass >= 0) results[at].times.push(ms);
      if (pass === 0) results[at].names = result.sort().join(' ');
    }
  }
  return results;
}

export async function run({ rig, report, whole, runs, options }) {
  if (!options.engines.includes('sixfold')) return;
  const isShop = whole.name === 'shop';
  const dataset = isShop ? withClasses(whole) : { ...whole, name: `${whole.name}-inferred` };
  await rig.withLoadedStore('sixfold', dataset, async (tab) => {
    const types = CLASSES[whole.name] ?? [];
    for (const [type, writes] of [
      ...types.map((type) => [type, false]),
      ...types.slice(-1).map((type) => [type, true]),
    ]) {
      const options = { type, passes: PASSES_IN_RUN * runs, isUnion: !isShop, writes };
      const [inferred, path] = await tab.measure(
        `inference-${types.indexOf(type)}${writes ? '-writes' : ''}`,
        compare,
        options,
      );
      report.expect(`the same instances of ${type}`, inferred.names === path.names, true);
      const count = path.names.split(' ').length.toLocaleString('en');
      report.add({
        work: `${count} instances of a class, ${writes ? 'first read after a commit' : 'warm'}`,
        dataset: whole,
        peer: PATH,
        results: { sixfold: inferred, [PATH]: path },
        figure: ({ times }) => median(times),
        must: writes ? undefined : 1.5,
      });
    }
  });
}
