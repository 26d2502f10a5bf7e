/** Apache Jena's `text:query`, which is written as a triple whose subject and object may be lists. */
import { encodeIri } from '../../terms/encoded-term.js';
import { RDF_FIRST, RDF_NIL, RDF_REST } from '../../terms/rdf-terms.js';
import { isHidden, isVariable, type Operation, type TermOrVariable } from '../algebra.js';
import { joinOf } from './combine.js';

const TEXT_QUERY = encodeIri('http://jena.apache.org/text#query');

const isTextQuery = (pattern: Operation): pattern is Operation<'triple'> =>
  pattern.type === 'triple' && pattern.terms[1] === TEXT_QUERY;

/** Makes one operation of each such triple of a basic graph pattern and the triples of its lists. */
export function withTextQueries(whole: Operation): Operation {
  const patterns = whole.type === 'join' ? whole.inputs : [whole];
  if (!patterns.some(isTextQuery)) return whole;
  const cells = new Map<string, Operation<'triple'>>();
  for (const pattern of patterns) {
    if (pattern.type === 'triple' && isVariable(pattern.terms[0]) && isHidden(pattern.terms[0]))
      cells.set(`${pattern.terms[0]} ${pattern.terms[1]}`, pattern);
  }

  const used = new Set<Operation>();
  /** Anything but a list is a list of itself. */
  function membersOf(head: TermOrVariable): TermOrVariable[] {
    const members: TermOrVariable[] = [];
    const triples = new Set<Operation>();
    for (let cell = head; cell !== RDF_NIL;) {
      const [first, rest] = [cells.get(`${cell} ${RDF_FIRST}`), cells.get(`${cell} ${RDF_REST}`)];
      if (!first || !rest || triples.has(first)) return [head];
      triples.add(first).add(rest);
      members.push(first.terms[2]);
      cell = rest.terms[2];
    }
    for (const triple of triples) used.add(triple);
    return members;
  }

  const folded = patterns.map((pattern): Operation =>
    isTextQuery(pattern)
      ? { type: 'textQuery', outputs: membersOf(pattern.terms[0]), args: membersOf(pattern.terms[2]) }
      : pattern,
  );
  return joinOf(folded.filter((pattern) => !used.has(pattern)));
}
