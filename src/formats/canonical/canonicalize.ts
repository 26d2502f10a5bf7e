import type * as RDF from '@rdfjs/types';
import { compareCodePoints } from '../../terms/code-points.js';
import { canonicalLines } from './labeller.js';
import { readStatements, type Statements } from './statements.js';

const linesWithBlankNodes = ({ withBlankNodes }: Statements): Promise<string[]> =>
  canonicalLines([...withBlankNodes.values()]);

/**
 * The quads as N-Quads in the canonical form of RDFC-1.0: the same text whatever their order, their repeats and their
 * blank node labels. Triple terms are `INVALID_ARGUMENT`, and too many blank nodes that look alike are `LIMIT`.
 */
export async function canonicalize(quads: Iterable<RDF.Quad> | AsyncIterable<RDF.Quad>): Promise<string> {
  const statements = await readStatements(quads);
  return [...statements.ground, ...(await linesWithBlankNodes(statements))].sort(compareCodePoints).join('');
}

function haveSameLines(
  a: Set<string> | Map<string, unknown>,
  b: Set<string> | Map<string, unknown>,
): boolean {
  return a.size === b.size && [...a.keys()].every((line) => b.has(line));
}

/** Whether two sets of quads are equal but for their blank node labels. It has the limits of `canonicalize`. */
export async function isomorphic(
  a: Iterable<RDF.Quad> | AsyncIterable<RDF.Quad>,
  b: Iterable<RDF.Quad> | AsyncIterable<RDF.Quad>,
): Promise<boolean> {
  const [left, right] = await Promise.all([readStatements(a), readStatements(b)]);
  if (!haveSameLines(left.ground, right.ground)) return false;
  if (left.withBlankNodes.size !== right.withBlankNodes.size) return false;
  if (haveSameLines(left.withBlankNodes, right.withBlankNodes)) return true;
  return haveSameLines(new Set(await linesWithBlankNodes(left)), new Set(await linesWithBlankNodes(right)));
}
