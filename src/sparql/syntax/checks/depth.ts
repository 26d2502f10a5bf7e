import type { Expression, Operation, Path } from '../../algebra.js';
import { MAX_DEPTH, overLimit } from './limits.js';

type AlgebraNode = Operation | Expression | Path;

const depths = new WeakMap<AlgebraNode, number>();

/**
 * Returns the node, or throws `LIMIT` if it is too deep. Whatever builds a chain calls this for each link; depths are
 * remembered, so the check itself recurses no further than the brackets nest.
 */
export function bounded<T extends AlgebraNode>(node: T): T {
  depthOf(node);
  return node;
}

function depthOf(node: AlgebraNode): number {
  let depth = depths.get(node);
  if (depth === undefined) {
    const children = childrenOf(node);
    if (children.length === 0) return 0;
    depth = levelsOf(node) + children.reduce((deepest, child) => Math.max(deepest, depthOf(child)), 0);
    if (depth > MAX_DEPTH) throw tooDeep();
    depths.set(node, depth);
  }
  return depth;
}

function levelsOf(node: AlgebraNode): number {
  switch (node.type) {
    // Many patterns run as a chain of joins of two.
    case 'join':
      return node.inputs.length;
    case 'sequence':
      return node.paths.length;
    // Planning or compiling these takes more stack than the rest.
    case 'call':
    case 'leftJoin':
    case 'minus':
      return 2;
    default:
      return 1;
  }
}

export function tooDeep(): Error {
  return overLimit(MAX_DEPTH, 'patterns or operators that build on one another');
}

function childrenOf(node: AlgebraNode): readonly AlgebraNode[] {
  switch (node.type) {
    case 'join':
    case 'union':
      return node.inputs;
    case 'leftJoin':
      return node.condition ? [node.left, node.right, node.condition] : [node.left, node.right];
    case 'minus':
      return [node.left, node.right];
    case 'filter':
      return [node.input, node.condition];
    case 'extend':
      return [node.input, node.expression];
    case 'group':
      return [node.input, ...node.aggregates.flatMap(({ expression }) => expression ?? [])];
    case 'orderBy':
      return [node.input, ...node.keys.map(({ expression }) => expression)];
    case 'call':
      return node.args;
    case 'exists':
      return [node.pattern];
    case 'sequence':
    case 'alternative':
      return node.paths;
    default:
      return 'input' in node ? [node.input] : 'path' in node ? [node.path] : [];
  }
}
