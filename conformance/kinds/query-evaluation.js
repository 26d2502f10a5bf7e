import { checkQuads } from '../compare/quads.js';
import { checkResults } from '../compare/results.js';
import { extensionOf, readQuads, readText } from '../files.js';
import { regimesOf } from '../manifest.js';
import { outlineOf } from '../query-outline.js';
import { expand } from '../resource.js';
import { readCsv } from '../results/csv.js';
import { readJson } from '../results/json.js';
import { readResultSet } from '../results/result-set.js';
import { readTsv } from '../results/tsv.js';
import { readXml } from '../results/xml.js';

/** By extension. A reader gives a boolean, or `{ variables, rows }`. */
const FORMATS = {
  srx: { name: 'xml', read: readXml },
  srj: { name: 'json', read: readJson },
  tsv: { name: 'tsv', read: readTsv, changesTerms: true },
  csv: { name: 'csv', read: readCsv, changesTerms: true },
};

function documentsOf(action, otherGraphs = []) {
  const graphs = new Set([...action.all('qt:graphData').map(({ value }) => value), ...otherGraphs]);
  return [
    ...action.all('qt:data').map(({ value }) => ({ iri: value })),
    ...[...graphs].map((iri) => ({ iri, graph: iri })),
  ];
}

/** Compares the results as terms, and again as `serializeResults` writes them in the format of the expected ones. */
export async function queryEvaluation(entry, { sixfold, stores }) {
  const action = entry.get('mf:action');
  const baseIri = action.get('qt:query').value;
  const text = readText(baseIri);
  const outline = outlineOf(text, baseIri);
  for (const service of action.all('qt:serviceData')) {
    await stores.serve(service.get('qt:endpoint').value, documentsOf(service));
  }
  const store = await stores.open(documentsOf(action, outline.graphs));
  const reader = regimesOf(entry).length > 0 ? store.inferred() : store;
  const result = await reader.query(text, { baseIri });

  const expectedIri = entry.get('mf:result').value;
  if (result.quads) return checkQuads(await result.quads.toArray(), await readQuads(expectedIri));

  const format = FORMATS[extensionOf(expectedIri)];
  const expected = format ? format.read(readText(expectedIri)) : readResultSet(await readQuads(expectedIri));
  const answers = format?.changesTerms ? [] : [await termsOf(result)];
  if (format)
    answers.push(format.read(await new Response(sixfold.serializeResults(result, format.name)).text()));
  const mayDropDuplicates = entry.get('mf:resultCardinality')?.value === expand('mf:LaxCardinality');
  const outcomes = answers.map((actual) => checkResults(actual, expected, { ...outline, mayDropDuplicates }));
  return { lenient: outcomes.some(({ lenient }) => lenient) };
}

async function termsOf({ form, answer, rows }) {
  return form === 'ask' ? answer : { variables: await rows.variables(), rows: await rows.toArray() };
}
