/** Which quads a query's result depends on. */
import { ANY_FILTER, type Filter } from '../matchers/filter.js';
import { type Code, DEFAULT_GRAPH_CODE } from '../terms/code.js';
import { isVariable, type Operation, type Path, type Query, type TermOrVariable } from './algebra.js';
import { matchesEmpty } from './plan/expand-path.js';
import { alwaysScans } from './plan/always-scans.js';
import { childrenOf } from './walk.js';

const among = (codes: readonly Code[]): Filter => ({ op: 'terms', codes: [...new Set(codes)] });
const filterOf = (term: TermOrVariable): Filter => (isVariable(term) ? ANY_FILTER : among([term]));

/** A commit that adds or removes no quad of these patterns leaves the result as it is. */
export function dependenciesOf(
  query: Query,
  unionDefaultGraph = false,
): { patterns: Filter[][]; isOrdered: boolean } {
  const { dataset, where } = query;
  const defaultGraph = dataset
    ? among(dataset.default)
    : unionDefaultGraph
      ? ANY_FILTER
      : among([DEFAULT_GRAPH_CODE]);
  const namedGraphs: Filter = dataset?.named
    ? among(dataset.named)
    : { op: 'not', part: among([DEFAULT_GRAPH_CODE]) };
  const patterns: Filter[][] = [];
  const dependOn = (graph: Filter, predicate = ANY_FILTER): void =>
    void patterns.push([ANY_FILTER, predicate, ANY_FILTER, graph]);

  if (query.form === 'describe') dependOn(defaultGraph);
  const parts: [Operation, Filter][] = [[where, defaultGraph]];
  for (const [operation, outer] of parts) {
    let graph = outer;
    if (operation.type === 'triple') {
      patterns.push([...operation.terms.map(filterOf), graph]);
    } else if (operation.type === 'path') {
      dependOn(
        graph,
        predicatesOf(operation.path, isVariable(operation.subject) && isVariable(operation.object)),
      );
    } else if (operation.type === 'graph') {
      graph = isVariable(operation.name) ? namedGraphs : among([operation.name]);
      // The result may rest on no more than that the graph exists.
      if (!alwaysScans(operation.input)) dependOn(graph);
    }
    for (const child of childrenOf(operation)) parts.push([child, graph]);
  }
  return { patterns, isOrdered: query.form === 'select' && isOrdered(where) };
}

/** Between two variables, a path of no steps holds for every term of the graph, whatever its predicate. */
function predicatesOf(path: Path, isBetweenVariables: boolean): Filter {
  if (path.type === 'link') return among([path.iri]);
  if (path.type === 'negated' || (isBetweenVariables && matchesEmpty(path))) return ANY_FILTER;
  return {
    op: 'or',
    parts: ('paths' in path ? path.paths : [path.path]).map((part) => predicatesOf(part, true)),
  };
}

function isOrdered(operation: Operation): boolean {
  const { type } = operation;
  return (
    type === 'orderBy' ||
    ((type === 'project' || type === 'distinct' || type === 'slice') && isOrdered(operation.input))
  );
}
