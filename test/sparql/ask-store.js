/** What the tests of whole queries and updates share. */
import { openTestStore } from '../open-test-store.js';

/** Options under which `:` is `http://e/`. */
export const E = { prefixes: { '': 'http://e/' } };

/** A store that holds some TriG. */
export async function storeOf(trig, options) {
  const store = await openTestStore(options);
  await store.load(`@prefix : <http://e/> . ${trig}`, { format: 'trig' });
  return store;
}

function brief(term) {
  if (term.termType === 'Quad') return `<<${briefQuad(term)}>>`;
  if (term.termType === 'BlankNode') return '_';
  return term.termType === 'NamedNode' ? term.value.replace('http://e/', ':') : term.value;
}

const briefQuad = ({ subject, predicate, object, graph }) =>
  [subject, predicate, object, graph].map(brief).join(' ').trimEnd();

/** The rows of a SELECT, sorted, each as its values with spaces between. */
export async function rowsOf(reader, query, options) {
  const rows = await reader.select(query, { ...E, ...options }).toArray();
  return rows.map((row) => Object.values(row).map(brief).join(' ')).sort();
}

export const quadsIn = async (results) => (await results.toArray()).map(briefQuad).sort();

/** A plan's steps at all levels. */
export const stepsOf = (plan) => [plan, ...plan.children.flatMap(stepsOf)];
