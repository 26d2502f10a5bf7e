import type { Expression, Operation, Path, TermOrVariable } from '../algebra.js';
import type { Context } from '../runtime/context.js';

/** A path as triples, joins and unions. Only `?`, `*` and `+` stay paths. */
export function expandPath(
  context: Context,
  subject: TermOrVariable,
  path: Path,
  object: TermOrVariable,
): Operation {
  switch (path.type) {
    case 'link':
      return { type: 'triple', terms: [subject, path.iri, object] };
    case 'inverse':
      return expandPath(context, object, path.path, subject);
    case 'alternative':
      return { type: 'union', inputs: path.paths.map((part) => expandPath(context, subject, part, object)) };
    case 'sequence': {
      const stops = [subject, ...path.paths.slice(1).map(() => context.freshVariable('stop')), object];
      return {
        type: 'join',
        inputs: path.paths.map((part, at) => expandPath(context, stops[at], part, stops[at + 1])),
      };
    }
    case 'negated': {
      const variable = context.freshVariable('predicate');
      const args: Expression[] = [
        { type: 'variable', variable },
        ...path.iris.map((term) => ({ type: 'constant' as const, term })),
      ];
      const input: Operation = { type: 'triple', terms: [subject, variable, object] };
      return { type: 'filter', input, condition: { type: 'call', name: 'notin', args } };
    }
    default:
      return { type: 'path', subject, path, object };
  }
}

/** Whether a path leads from every node to itself, by no step at all. */
export function matchesEmpty(path: Path): boolean {
  switch (path.type) {
    case 'link':
    case 'negated':
      return false;
    case 'zeroOrOne':
    case 'zeroOrMore':
      return true;
    case 'sequence':
      return path.paths.every(matchesEmpty);
    case 'alternative':
      return path.paths.some(matchesEmpty);
    default:
      return matchesEmpty(path.path);
  }
}
