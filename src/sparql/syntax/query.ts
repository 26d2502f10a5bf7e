/** The four forms of query. */
import { DEFAULT_GRAPH } from '../../terms/encoded-term.js';
import type { Query } from '../algebra.js';
import { translateDataset } from './dataset.js';
import type { Scope } from './scope.js';
import { translateSelect, translateSolutions } from './solutions.js';
import { translateTemplate } from './templates.js';
import type * as Tree from './tree.js';

export function translateQuery(query: Tree.Query, scope: Scope): Query {
  scope.prologue.declare(query.context);
  const setting = { dataset: translateDataset(query.datasets, scope), baseIri: scope.prologue.baseIri };
  switch (query.subType) {
    case 'select':
      return { form: 'select', ...translateSelect(query, scope), ...setting };
    case 'ask':
      return { form: 'ask', where: translateSolutions(query, scope), ...setting };
    case 'construct': {
      const template = translateTemplate([query.template], DEFAULT_GRAPH, scope);
      return { form: 'construct', template, where: translateSolutions(query, scope), ...setting };
    }
    case 'describe': {
      const where = translateSolutions(query, scope);
      const terms = query.variables.flatMap((term) =>
        term.type === 'wildcard' ? scope.visibleIn(where) : scope.iriOrVariable(term),
      );
      return { form: 'describe', terms, where, ...setting };
    }
  }
}
