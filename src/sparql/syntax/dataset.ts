import type { DatasetClause } from '../algebra.js';
import type { Scope } from './scope.js';
import type * as Tree from './tree.js';

/** FROM or USING. Undefined where the request names no graph. */
export function translateDataset({ clauses }: Tree.DatasetClauses, scope: Scope): DatasetClause | undefined {
  if (clauses.length === 0) return undefined;
  const graphs = (type: 'default' | 'named') => [
    ...new Set(clauses.filter(({ clauseType }) => clauseType === type).map(({ value }) => scope.iri(value))),
  ];
  return { default: graphs('default'), named: graphs('named') };
}
