/** Property paths (section 18.2.2.3). */
import type { EncodedTerm } from '../../terms/encoded-term.js';
import type { Path } from '../algebra.js';
import type { Scope } from './scope.js';
import type * as Tree from './tree.js';

const UNARY = { '^': 'inverse', '?': 'zeroOrOne', '*': 'zeroOrMore', '+': 'oneOrMore' } as const;

export function translatePath(path: Tree.Path, scope: Scope): Path {
  switch (path.subType) {
    case 'namedNode':
      return { type: 'link', iri: scope.iri(path) };
    case '/':
    case '|': {
      const paths = path.items.map((item) => translatePath(item, scope));
      return { type: path.subType === '/' ? 'sequence' : 'alternative', paths };
    }
    case '!':
      return negatedSet(path, scope);
    default:
      return { type: UNARY[path.subType], path: translatePath(path.items[0], scope) };
  }
}

function negatedSet({ items: [set] }: Tree.PathNegated, scope: Scope): Path {
  const forwards: EncodedTerm[] = [];
  const backwards: EncodedTerm[] = [];
  for (const member of set.subType === '|' ? set.items : [set]) {
    if (member.subType === '^') backwards.push(scope.iri(member.items[0]));
    else forwards.push(scope.iri(member));
  }
  const forward: Path = { type: 'negated', iris: forwards };
  const backward: Path = { type: 'inverse', path: { type: 'negated', iris: backwards } };
  if (backwards.length === 0) return forward;
  return forwards.length === 0 ? backward : { type: 'alternative', paths: [forward, backward] };
}
