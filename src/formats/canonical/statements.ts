/** Quads as encoded terms, and as lines of canonical N-Quads. */
import { excerpt } from '../../errors/describe.js';
import { SixfoldError } from '../../errors/error.js';
import { POSITIONS } from '../../terms/batch.js';
import { DEFAULT_GRAPH, type EncodedTerm, isBlankTerm, isTripleTerm } from '../../terms/encoded-term.js';
import { partsOfQuad } from '../../terms/objects/encode-quad.js';
import { encodeTerm } from '../../terms/objects/encode.js';
import { termText } from '../../terms/term-text.js';
import { forEachQuad } from '../each-quad.js';
import type { Quads } from '../output/quad-feed.js';

/** Subject, predicate, object and graph. */
export type Statement = readonly EncodedTerm[];

/** The distinct quads of a source, by their lines. */
export interface Statements {
  readonly ground: Set<string>;
  readonly withBlankNodes: Map<string, Statement>;
}

export function lineOf(statement: Statement, labelOf?: (node: EncodedTerm) => string): string {
  let line = '';
  for (const term of statement) {
    if (term !== DEFAULT_GRAPH)
      line += `${labelOf && isBlankTerm(term) ? `_:${labelOf(term)}` : termText(term)} `;
  }
  return `${line}.\n`;
}

export async function readStatements(quads: Quads): Promise<Statements> {
  const statements: Statements = { ground: new Set(), withBlankNodes: new Map() };
  await forEachQuad(quads, (quad) => {
    const statement = partsOfQuad(quad).map((term, at) => encodeTerm(term, POSITIONS[at]));
    if (isTripleTerm(statement[2])) {
      throw new SixfoldError(
        'INVALID_ARGUMENT',
        `RDFC-1.0 does not cover triple terms, such as ${excerpt(termText(statement[2]))}. ` +
          "Leave their quads out, for example with not(ofKind('Quad')) as the object of the pattern.",
      );
    }
    if (statement.some(isBlankTerm)) statements.withBlankNodes.set(lineOf(statement), statement);
    else statements.ground.add(lineOf(statement));
  });
  return statements;
}
