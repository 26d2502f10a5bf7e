// Load and dump in each format, on the shop, which has nothing that any of them cannot hold. Both engines load the
// same text, written by Oxigraph so that it is not tuned to Sixfold's readers.
import { Parser, Writer } from 'n3';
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

/** The Turtle document with a prefix for each namespace, as people write it. Oxigraph writes every IRI in full. */
async function withPrefixes({ name, bytes, ...document }) {
  const text = bytes.toString();
  const namespaces = new Set(text.match(/(?<=<)[^<>\s]*[/#](?=[^<>\s]*>)/g));
  const writer = new Writer({
    prefixes: Object.fromEntries([...namespaces].map((iri, at) => [`n${at}`, iri])),
  });
  writer.addQuads(new Parser().parse(text));
  const written = await new Promise((resolve) => writer.end((_, result) => resolve(result)));
  return {
    ...document,
    title: 'Turtle with prefixes',
    name: `${name}-prefixes`,
    bytes: Buffer.from(written),
  };
}

/** Like Sixfold by default, Oxigraph does not validate IRIs. */
async function load({ engine, store, input, time }, format) {
  const options = engine === 'oxigraph' ? { format, lenient: true } : { format };
  const { ms } = await time(() => store.native.load(input, options));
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
  const documents = documentsOf(whole);
  documents.splice(3, 0, await withPrefixes(documents[2]));
  for (const document of documents) {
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
    const targets = format === FORMATS.Turtle ? { must: 1.1, aim: 0.7 } : {};
    report.add({ ...row, ...targets, work: `load ${title}, text to committed`, figure: medianOf('loadMs') });
    report.add({ ...row, work: `dump ${title}, to text`, figure: medianOf('dumpMs') });
  }
}
