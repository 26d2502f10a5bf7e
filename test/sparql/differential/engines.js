/** Runs a request on a store or on Oxigraph, and gives rows of codes as `expectedRows` does. */
import oxigraph from 'oxigraph';
import { encodeTerm } from '../../../src/terms/objects/encode.js';
import { unique } from './reference.js';

const codeOf = (term) =>
  !term ? undefined : term.termType === 'DefaultGraph' ? '' : encodeTerm(term, 'object');
const quadRow = ({ subject, predicate, object, graph }) => [subject, predicate, object, graph].map(codeOf);

export const quadsOf = async (reader) => (await reader.quadsMatching().toArray()).map(quadRow);

/** An update is rolled back, once the quads that it leaves have been read. */
export async function storeRows(store, { text, ...options }, { form, variables }) {
  if (form === 'ask') return (await store.ask(text, options)) ? [[]] : [];
  if (form === 'construct') return (await store.construct(text, options).toArray()).map(quadRow);
  if (form === 'select') {
    const rows = await store.select(text, options).toArray();
    return rows.map((row) => variables.map((name) => codeOf(row[name.slice(1)])));
  }
  const rollBack = new Error('Rolled back on purpose.');
  let rows;
  const ending = await store
    .transaction(async (tx) => {
      await tx.update(text, options);
      rows = await quadsOf(tx);
      throw rollBack;
    })
    .catch((error) => error);
  if (ending !== rollBack) throw ending;
  return rows;
}

/** Unlike `load`, `parse` keeps the labels of blank nodes. */
export const openOxigraph = (data) =>
  new oxigraph.Store(oxigraph.parse(data, { format: 'application/trig' }));

/** Undefined where Oxigraph fails over a literal as the subject of a triple term, which simply matches nothing. */
export function oxigraphRows(store, request, parsed) {
  try {
    return askOxigraph(store, request, parsed);
  } catch (error) {
    if (error.message.includes('not a valid RDF 1.2 term')) return undefined;
    throw error;
  }
}

/** An update is made on a copy. */
function askOxigraph(store, { text, unionDefaultGraph }, { form, variables }) {
  if (form === 'update') {
    const copy = new oxigraph.Store(store.match());
    copy.update(text);
    return copy.match().map(quadRow);
  }
  const result = store.query(text, { use_default_graph_as_union: unionDefaultGraph });
  if (form === 'ask') return result ? [[]] : [];
  // Oxigraph streams some triples of the graph more than once.
  if (form === 'construct') return unique(result.map(quadRow));
  return result.map((row) => variables.map((name) => codeOf(row.get(name.slice(1)))));
}
