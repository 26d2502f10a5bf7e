import { DataFactory } from 'n3';
import { checkQuads } from '../compare/quads.js';
import { readQuads, readText } from '../files.js';

function documentsOf(state) {
  return [
    ...state.all('ut:data').map(({ value }) => ({ iri: value })),
    ...state
      .all('ut:graphData')
      .map((data) => ({ iri: data.get('ut:graph').value, graph: data.get('rdfs:label').value })),
  ];
}

/** Compares every quad of the store afterwards. A graph that is empty counts as absent. */
export async function updateEvaluation(entry, { stores }) {
  const action = entry.get('mf:action');
  const baseIri = action.get('ut:request').value;
  const store = await stores.open(documentsOf(action));
  await store.update(readText(baseIri), { baseIri });

  const expected = [];
  for (const { iri, graph } of documentsOf(entry.get('mf:result'))) {
    for (const { subject, predicate, object, graph: own } of await readQuads(iri)) {
      expected.push({ subject, predicate, object, graph: graph ? DataFactory.namedNode(graph) : own });
    }
  }
  checkQuads(await store.quadsMatching().toArray(), expected);
}
