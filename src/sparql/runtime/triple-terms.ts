import { BLANK, depthOfTerm, IRI, encodeTriple } from '../../terms/encoded-term.js';
import { MAX_TERM_LENGTH, MAX_TRIPLE_DEPTH } from '../../terms/grammar.js';
import { UNBOUND } from './solutions.js';
import type { TermTable } from './term-table.js';

export function isResource(terms: TermTable, id: number): boolean {
  return id !== UNBOUND && (terms.kindOf(id) === IRI || terms.kindOf(id) === BLANK);
}

/** Whether RDF allows a triple of these terms. */
export function isTriple(terms: TermTable, subject: number, predicate: number, object: number): boolean {
  return (
    isResource(terms, subject) &&
    predicate !== UNBOUND &&
    terms.kindOf(predicate) === IRI &&
    object !== UNBOUND
  );
}

/** For each row of three columns, its triple term; `UNBOUND` where there is none that a store could hold. */
export async function buildTripleTerms(
  terms: TermTable,
  [s, p, o]: readonly Int32Array[],
): Promise<Int32Array> {
  const [subjects, predicates, objects] = [
    await terms.termsOf(s),
    await terms.termsOf(p),
    await terms.termsOf(o),
  ];
  const triples = subjects.map((subject, row) => {
    if (!isTriple(terms, s[row], p[row], o[row])) return undefined;
    const term = encodeTriple(subject!, predicates[row]!, objects[row]!);
    return term.length <= MAX_TERM_LENGTH && depthOfTerm(term) <= MAX_TRIPLE_DEPTH ? term : undefined;
  });
  return terms.idsOf(triples);
}
