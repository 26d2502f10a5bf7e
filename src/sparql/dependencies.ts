/** Which quads a query's result depends on. */
import type { Dependencies } from '../engine/live/watchers.js';
import { ANY_FILTER, type Filter } from '../matchers/filter.js';
import { BLANK, type EncodedTerm, DEFAULT_GRAPH } from '../terms/encoded-term.js';
import { isVariable, type Operation, type Path, type Query, type TermOrVariable } from './algebra.js';
import { matchesEmpty } from './plan/expand-path.js';
import { alwaysScans } from './plan/always-scans.js';
import { childrenOf } from './walk.js';

const among = (terms: readonly EncodedTerm[]): Filter => ({ op: 'terms', terms: [...new Set(terms)] });
const filterOf = (term: TermOrVariable): Filter => (isVariable(term) ? ANY_FILTER : among([term]));

/** A commit that adds or removes no quad of these patterns leaves the result as it is. */
export function dependenciesOf(
  query: Query,
  unionDefaultGraph = false,
): Dependencies & { isOrdered: boolean } {
  const { dataset, where } = query;
  const defaultGraph = dataset
    ? among(dataset.default)
    : unionDefaultGraph
      ? ANY_FILTER
      : among([DEFAULT_GRAPH]);
  const namedGraphs: Filter = dataset?.named
    ? among(dataset.named)
    : { op: 'not', part: among([DEFAULT_GRAPH]) };
  const patterns: Filter[][] = [];
  let settings: string | undefined;
  const dependOn = (graph: Filter, predicate = ANY_FILTER): void =>
    void patterns.push([ANY_FILTER, predicate, ANY_FILTER, graph]);

  if (query.form === 'describe') {
    // A description follows blank nodes.
    const subjects: Filter = { op: 'or', parts: [...query.terms.map(filterOf), { op: 'kind', kind: BLANK }] };
    patterns.push([subjects, ANY_FILTER, ANY_FILTER, defaultGraph]);
  }
  const parts: [Operation, Filter, Set<TermOrVariable>?][] = [[where, defaultGraph]];
  for (const [operation, outer, nodes] of parts) {
    let graph = outer;
    if (operation.type === 'triple') {
      patterns.push([...operation.terms.map(filterOf), graph]);
    } else if (operation.type === 'path') {
      const areFree = [operation.subject, operation.object].map((end) => isVariable(end) && !nodes?.has(end));
      dependOn(graph, predicatesOf(operation.path, areFree));
    } else if (operation.type === 'textQuery') {
      // Each change to an indexed quad changes the text index's totals.
      settings = 'text';
    } else if (operation.type === 'graph') {
      graph = isVariable(operation.name) ? namedGraphs : among([operation.name]);
      // The result may rest on no more than that the graph exists.
      if (!alwaysScans(operation.input)) dependOn(graph);
    }
    const joined = operation.type === 'join' ? nodesOf(operation) : undefined;
    for (const child of childrenOf(operation)) parts.push([child, graph, joined]);
  }
  return { patterns, settings, isOrdered: query.form === 'select' && isOrdered(where) };
}

/** The subjects and objects of a join's triples. These are terms of the graph for as long as the triples match. */
function nodesOf({ inputs }: Operation<'join'>): Set<TermOrVariable> {
  return new Set(
    inputs.flatMap((input) => (input.type === 'triple' ? [input.terms[0], input.terms[2]] : [])),
  );
}

/**
 * Between two free ends, a path of no steps holds for every term of the graph, whatever its predicate. An end is
 * free unless it is a constant, or a term that some other triple had to match.
 */
function predicatesOf(path: Path, [isStartFree, isEndFree]: readonly boolean[]): Filter {
  const either = (parts: Filter[]): Filter => ({ op: 'or', parts });
  switch (path.type) {
    case 'link':
      return among([path.iri]);
    case 'negated':
      return ANY_FILTER;
    case 'inverse':
      return predicatesOf(path.path, [isEndFree, isStartFree]);
    case 'alternative':
      return either(path.paths.map((part) => predicatesOf(part, [isStartFree, isEndFree])));
    case 'sequence': {
      const areFree = [isStartFree, ...path.paths.map(matchesEmpty), isEndFree];
      return either(path.paths.map((part, at) => predicatesOf(part, [areFree[at], areFree[at + 2]])));
    }
    default:
      return isStartFree && isEndFree && matchesEmpty(path)
        ? ANY_FILTER
        : predicatesOf(path.path, [true, true]);
  }
}

function isOrdered(operation: Operation): boolean {
  const { type } = operation;
  return (
    type === 'orderBy' ||
    ((type === 'project' || type === 'distinct' || type === 'slice') && isOrdered(operation.input))
  );
}
