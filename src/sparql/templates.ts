/** Fills the templates of CONSTRUCT, INSERT and DELETE with solutions. */
import { DEFAULT_GRAPH_ID } from '../storage/index.js';
import { encodeBlank, isBlankTerm } from '../terms/encoded-term.js';
import { newScope } from '../terms/random-label.js';
import { isVariable, type QuadTemplate, type TemplateTerm, type TermOrVariable } from './algebra.js';
import type { Context } from './runtime/context.js';
import { BATCH_ROWS, columnOf, sliceOf, type Solutions } from './runtime/solutions.js';
import { buildTripleTerms, isResource, isTriple } from './runtime/triple-terms.js';

/** Every term of the templates that is not a triple term. */
export function templateTerms(templates: readonly QuadTemplate[]): TermOrVariable[] {
  return (templates as readonly unknown[]).flat(Infinity) as TermOrVariable[];
}

/** Precondition: it is made before the context's constants are resolved. */
export class Templates {
  private readonly scope = newScope();
  private blankCount = 0;

  constructor(
    private readonly context: Context,
    private readonly templates: readonly QuadTemplate[],
  ) {
    for (const term of templateTerms(templates))
      if (!isVariable(term) && !isBlank(term)) context.terms.declare(term);
  }

  /** Rows of four ids, in bounded batches. What is unbound, or is no valid quad, is left out. */
  async *fill(solutions: Solutions): AsyncGenerator<Int32Array> {
    const stride = Math.ceil(BATCH_ROWS / Math.max(1, this.templates.length));
    for (let from = 0; from < solutions.length; from += stride) {
      yield await this.fillSome(sliceOf(solutions, from, from + stride));
      await this.context.task.pace();
    }
  }

  private async fillSome(solutions: Solutions): Promise<Int32Array> {
    const { terms, task } = this.context;
    const known = new Map<TermOrVariable, Int32Array>();
    const idsOfAtom = (term: TermOrVariable): Int32Array => {
      if (isVariable(term)) return columnOf(solutions, term);
      const ids = new Int32Array(solutions.length);
      return isBlank(term)
        ? ids.map(() => terms.localId(encodeBlank(this.scope + this.blankCount++)))
        : ids.fill(terms.constant(term));
    };
    const atom = (term: TermOrVariable): Int32Array =>
      known.get(term) ?? known.set(term, idsOfAtom(term)).get(term)!;
    const nested = async (parts: readonly TemplateTerm[]): Promise<Int32Array[]> => {
      const columns: Int32Array[] = [];
      for (const part of parts)
        columns.push(
          typeof part === 'string' ? atom(part) : await buildTripleTerms(terms, await nested(part)),
        );
      return columns;
    };

    const filled: Int32Array[][] = [];
    for (const template of this.templates) {
      if (filled.push(await nested(template)) % BATCH_ROWS === 0) await task.pace();
    }
    const rows: number[] = [];
    for (let row = 0; row < solutions.length; row++) {
      for (const [s, p, o, g] of filled) {
        const inGraph = g[row] === DEFAULT_GRAPH_ID || isResource(terms, g[row]);
        if (inGraph && isTriple(terms, s[row], p[row], o[row])) rows.push(s[row], p[row], o[row], g[row]);
      }
    }
    return new Int32Array(rows);
  }
}

function isBlank(term: TermOrVariable): boolean {
  return !isVariable(term) && isBlankTerm(term);
}
