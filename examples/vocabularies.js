// Loads 84 real vocabularies and asks a few questions. Under Node the store lives in memory, on
// fake-indexeddb; in a browser the same calls run in a worker and the data outlasts the page.
import { any, hasLanguage, namespace, openStore, range, rdf, rdfs, startsWith } from 'sixfold';
import { readCorpus } from '../scripts/corpus.js';

const schema = namespace('http://schema.org/');
const qudt = namespace('http://qudt.org/schema/qudt/');
const dbo = namespace('http://dbpedia.org/ontology/');

async function show(question, pattern) {
  const [count, { index }] = await Promise.all([store.count(...pattern), store.explain(...pattern)]);
  console.log(`\n${question}: ${count}, from the ${index} index`);
  for await (const { subject, object } of store.quadsMatching(...pattern).limit(3)) {
    console.log(`  ${subject.value}  ${object.value}`);
  }
}

const store = await openStore('vocabularies');
const added = await store.load(readCorpus(), { format: 'nquads' });
const graphs = await store.graphNames().toArray();
console.log(`Loaded ${added} quads in ${graphs.length} graphs.`);

await show('Statements about schema:Person', [schema('Person')]);
await show('Kinds of creative work', [any, rdfs.subClassOf, schema('CreativeWork')]);
await show('Classes in the schema.org graph', [any, rdf.type, rdfs.Class, schema('')]);
await show('French labels of dbo:Mountain', [dbo('Mountain'), rdfs.label, hasLanguage('fr')]);
await show('Labels that start with "Music"', [any, rdfs.label, startsWith('Music')]);
await show('Units of between 1,000 and 100,000 base units', [
  any,
  qudt('conversionMultiplier'),
  range({ gt: 1000, lt: 100_000 }),
]);

await store.close();
