/** A server's blank nodes have no names to go by, so an update finds them by what is known of them. */
import {
  type EncodedTerm,
  encodeXsd,
  isBlankTerm,
  isPlainString,
  isTripleTerm,
  partsOfTriple,
} from '../../terms/encoded-term.js';
import { groupBy } from '../../terms/group-by.js';
import { RDF_REST } from '../../terms/rdf-terms.js';
import { termText } from '../../terms/term-text.js';
import { type Jump, type Lookalikes, patternOf } from './patterns.js';
import { editedNodesOf, nodesOf, type Structure } from './steps.js';
import { block, bothStringForms, deletionText, inGraph, type TextOf, tripleText } from './text.js';

/** So many edited blank nodes of one structure are required to differ from each other. */
const MAX_DISTINCT_NODES = 16;

const NOT_A_NUMBER = [encodeXsd('NaN', 'double'), encodeXsd('NaN', 'float')];

/** By value, because Virtuoso's sameTerm is false for many a literal and itself. */
function isEqual(variable: string, term: EncodedTerm, textOf: TextOf): string {
  if (isPlainString(term)) return `${variable} IN (${bothStringForms(term)})`;
  return NOT_A_NUMBER.includes(term) ? `STR(${variable}) IN ("NaN", "nan")` : `${variable} = ${textOf(term)}`;
}

function jumpText({ from, to, steps }: Jump, textOf: TextOf): string {
  const rest = termText(RDF_REST);
  return `${textOf(from)} ${steps === undefined ? `${rest}*` : Array(steps).fill(rest).join('/')} ${textOf(to)} .\n`;
}

export function structureUpdate(structure: Structure, lookalikes: Lookalikes, graph: EncodedTerm): string {
  const { base, added, removed } = structure;
  const edited = editedNodesOf(structure);
  const { triples, jumps, exact } = patternOf(structure, lookalikes);
  const nodes = new Set([...nodesOf(triples), ...jumps.flatMap(({ from, to }) => [from, to])]);
  const variables = new Map([...nodes].map((node, at) => [node, `?b${at}`]));
  const textOf: TextOf = (term) =>
    isTripleTerm(term)
      ? `<<( ${partsOfTriple(term).map(textOf).join(' ')} )>>`
      : (variables.get(term) ?? termText(term));

  const conditions = [...variables.values()].map((variable) => `FILTER(isBlank(${variable}))`);
  const patterns = triples.map(([s, p, o], at) => {
    if (!isPlainString(o)) return tripleText([s, p, o], textOf);
    conditions.push(`FILTER(${isEqual(`?text${at}`, o, textOf)})`);
    return `${textOf(s)} ${textOf(p)} ?text${at} .\n`;
  });
  const bySubject = groupBy(base, ([subject]) => [subject]);
  for (const node of exact) {
    // Without this, a node that has all of these triples and more would do too.
    const known = (bySubject.get(node) ?? []).map(([, p, o]) => {
      const test =
        isBlankTerm(o) && !nodes.has(o) ? 'isBlank(?o)' : `COALESCE(${isEqual('?o', o, textOf)}, false)`;
      return `(?p = ${textOf(p)} && ${test})`;
    });
    const triple = `${textOf(node)} ?p ?o`;
    const others = known.length > 0 ? ` FILTER(!(${[...new Set(known)].join(' || ')}))` : '';
    conditions.push(
      `FILTER NOT EXISTS { ${graph ? `GRAPH ${termText(graph)} { ${triple} }` : triple}${others} }`,
    );
  }
  // On a path each node has a place of its own.
  if (triples === base && edited.length <= MAX_DISTINCT_NODES)
    for (const [at, node] of edited.entries())
      for (const other of edited.slice(0, at)) conditions.push(`FILTER(${textOf(node)} != ${textOf(other)})`);

  const deletion =
    removed.length > 0 ? `DELETE ${block(removed, graph, (term) => deletionText(term, textOf))}\n` : '';
  const insertion = added.length > 0 ? `INSERT ${block(added, graph, textOf)}\n` : '';
  const found = [...patterns, ...jumps.map((jump) => jumpText(jump, textOf))].join('');
  const where = `${inGraph(found, graph).slice(0, -1)}\n${conditions.join('\n')} }`;
  return `${deletion}${insertion}WHERE { { SELECT ${[...variables.values()].join(' ') || '(1 AS ?once)'} WHERE ${where} LIMIT 1 } }`;
}
