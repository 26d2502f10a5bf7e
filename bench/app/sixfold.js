import { namedNode, openStore } from 'sixfold';

const QUESTIONS = {
  pattern: (store, iri) => store.quadsMatching(namedNode(iri)).toArray(),
  sparql: (store, iri) => store.select(`SELECT * { GRAPH ?g { <${iri}> ?p ?o } }`).toArray(),
};

window.firstAnswer = async ({ question, iri }) => {
  const start = performance.now();
  const store = await openStore('bench');
  const { length } = await QUESTIONS[question](store, iri);
  const ms = performance.now() - start;
  await store.close();
  return { ms, count: length };
};
