// Load and dump in each format, on the shop, which has nothing that any of them cannot hold. Both engines load the
// same text, written by Oxigraph so that it is not tuned to Sixfold's readers.
import { parse, Store } from 'oxigraph';
import { medianOf } from '../statistics.js';

export const order = 15;
export const defaultDatasets = ['shop'];
export const onRequest = true;

export const FORMATS = {
  'N-Triples': 'application/n-triples',
  'N-Quads': 'application/n-quads',
  Turtle: 'text/turtle',
  TriG: 'application/trig',
  'JSON-LD': 'application/ld+json',
  'RDF/XML': 'application/rdf+xml',
};

/** A dataset's triples as a document in each format, by title, in the shape that `rig.supply` takes. */
export function documentsOf(dataset) {
  const store = new Store();
  const graph = { termType: 'DefaultGraph', value: '' };
  store.load(dataset.bytes.toString(), { format: FORMATS['N-Quads'] });
  if (store.query('ASK { GRAPH ?g { ?s ?p ?o } }')) {
    store.update('INSERT { ?s ?p ?o } WHERE { GRAPH ?g { ?s ?p ?o } }; DROP NAMED');
  }
  const documents = Object.entries(FORMATS).map(([title, format], at) => {
    const bytes = Buffer.from(store.dump({ format, from_graph_name: graph }));
    return { title, format, name: `${dataset.name}-${at}`, bytes, quadCount: store.size };
  });
  store.free();
  return documents;
}

async function load({ store, input, time }, format) {
  const { ms } = await time(() => store.native.load(input, { format }));
  return { ms, count: await store.count() };
}

async function dump(bench, format) {
  const { engine, store, time } = bench;
  const { ms, result } = await time(() =>
    engine === 'sixfold'
      ? store.native.dumpToString({ format })
      : store.native.dump({ format, from_graph_name: { termType: 'DefaultGraph', value: '' } }),
  );
  bench.input = result;
  return ms;
}

export async function run({ rig, report, whole, runs }) {
  for (const document of documentsOf(whole)) {
    const { title, format, quadCount } = document;
    const results = await rig.alternating(['sixfold', 'oxigraph'], runs, (engine, run) =>
      rig.withEmptyStore(engine, async (tab) => {
        await rig.supply(tab, document);
        const { ms, count } = await tab.measure(`load-${document.name}`, load, format);
        report.expect(`quads that ${engine} loads from ${title}`, count, quadCount);
        const dumpMs = await tab.measure(`dump-${document.name}`, dump, format);
        if (engine === 'sixfold' && run === 0) {
          const quads = parse(await tab.run(({ input }) => input), { format });
          report.expect(`quads that Oxigraph reads in Sixfold's ${title}`, quads.length, quadCount);
          for (const quad of quads) quad.free();
        }
        return { loadMs: ms, dumpMs };
      }),
    );
    const row = { dataset: whole, peer: 'oxigraph', results };
    report.add({ ...row, work: `load ${title}, text to committed`, figure: medianOf('loadMs') });
    report.add({ ...row, work: `dump ${title}, to text`, figure: medianOf('dumpMs') });
  }
}
