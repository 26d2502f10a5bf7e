import type { Expression } from '../../algebra.js';
import type { Algorithm } from '../../hashes/feature.js';
import { type Family, type FunctionDefinition, unary } from '../evaluator.js';
import { stringValue } from '../text.js';

function digest(algorithm: Algorithm): FunctionDefinition {
  return (args, environment) =>
    unary((value) =>
      value.type === 'string' ? stringValue(environment.hashes!.hexDigest(algorithm, value.text)) : undefined,
    )(args, environment);
}

export const HASHES: Family = {
  md5: digest('md5'),
  sha1: digest('sha1'),
  sha256: digest('sha256'),
  sha384: digest('sha384'),
  sha512: digest('sha512'),
};

/** Whether an expression needs the environment's `hashes`. The pattern of an `exists` is not looked into. */
export function needsHashes(expression: Expression | undefined): boolean {
  if (expression?.type !== 'call') return false;
  const { name, args } = expression;
  return Object.hasOwn(HASHES, name) || (name === 'bnode' && args.length > 0) || args.some(needsHashes);
}
