/** Joins solutions with those of a pattern at one endpoint, which is asked about them a batch at a time. */
import { excerpt } from '../../../errors/describe.js';
import { hasCode, SixfoldError } from '../../../errors/error.js';
import { type EncodedTerm, isIriTerm, valueOfTerm } from '../../../terms/encoded-term.js';
import { groupBy } from '../../../terms/group-by.js';
import type { Operation } from '../../algebra.js';
import { termsText } from '../../plan/plan-text.js';
import type { Context } from '../../runtime/context.js';
import { gather, type Solutions, UNIT } from '../../runtime/solutions.js';
import { HashedSolutions } from '../joins/hash-join.js';
import { solutionsOf } from '../values.js';
import { joinedWith, nextRequest, type SentRow, sentRowsOf, STRING_FORMS } from './sent-values.js';

type Feature = typeof import('../../service/feature.js');

/** No multiple of five, so that an answer with a row for each is not suspected of being capped. */
const MAX_ROWS = 128;
/** The characters of one VALUES clause. The second limit holds after a failure, and fits in a URL. */
const MAX_LENGTH = 32_000;
const SHORT_LENGTH = 2000;

/** After so many rows have been sent, a pattern with at most `FEW_SOLUTIONS` of its own is fetched whole. */
const MANY_ROWS = 16 * MAX_ROWS;
const FEW_SOLUTIONS = 10_000;

const KEY_BYTES = 64;

/** Whether the endpoint, not the query's own run, is at fault. */
const isFailure = (error: unknown): boolean =>
  hasCode(error, 'NETWORK') || hasCode(error, 'INVALID_ARGUMENT');

function ignoreFailure(error: unknown): undefined {
  if (!isFailure(error)) throw error;
}

export class RemoteJoin {
  /** How many rows of its answers had a term that RDF does not allow. */
  leftOut = 0;
  /** By the key of a row that was sent. No row is sent twice, so the blank nodes in its answer stay the same. */
  private readonly answers = new Map<string, HashedSolutions>();
  /** Answers all other rows: the whole pattern's solutions, or after a SILENT failure the one that binds nothing. */
  private rest: HashedSolutions | undefined;
  private hasAnswered = false;
  private hasTriedWhole = false;
  private stringForms: number | undefined;
  private received = 0;
  private maxRows = MAX_ROWS;
  private maxLength = MAX_LENGTH;

  constructor(
    private readonly context: Context,
    private readonly operation: Operation<'service'>,
    private readonly endpoint: EncodedTerm | undefined,
  ) {}

  async *join(solutions: Solutions): AsyncGenerator<Solutions> {
    const { rows, unmatched } = await sentRowsOf(this.context, this.operation, solutions, () =>
      this.hasTwoStringForms(),
    );
    const joinWith = (answer: HashedSolutions, some: readonly SentRow[]): AsyncGenerator<Solutions> =>
      answer.join(
        gather(
          solutions,
          some.flatMap((row) => row.solutions),
        ),
      );

    const byAnswer = groupBy(rows, ({ key }) => [this.answers.get(key)]);
    for (const [answer, known] of byAnswer) if (answer) yield* joinWith(answer, known);

    const waiting = new Set(byAnswer.get(undefined));
    while (waiting.size > 0 && !this.rest) {
      const sent = nextRequest(waiting, this.maxRows, this.maxLength);
      const answer = await this.unlessSilenced(() => this.ask(sent));
      if (!answer) continue;
      for (const row of sent) waiting.delete(row);
      yield* joinWith(answer, sent);
    }

    // SILENT keeps even these if the endpoint fails, so it has to be asked something.
    if (unmatched.length > 0 && this.operation.silent && !this.hasAnswered && !this.rest)
      await this.unlessSilenced(() => this.select(this.limited(0)));
    if (this.rest)
      yield* this.rest.join(
        gather(solutions, [...waiting].flatMap((row) => row.solutions).concat(unmatched)),
      );
  }

  private async unlessSilenced<T>(work: () => Promise<T>): Promise<T | undefined> {
    try {
      return await work();
    } catch (error) {
      if (!this.operation.silent || !isFailure(error)) throw error;
      this.rest = await HashedSolutions.of(this.context, [UNIT]);
      return undefined;
    }
  }

  /** Undefined if it has lowered a limit or set `rest` instead. */
  private async ask(rows: readonly SentRow[]): Promise<HashedSolutions | undefined> {
    if (this.answers.size >= MANY_ROWS && (await this.tryWhole())) return undefined;
    const { pattern } = this.operation;
    const where = joinedWith(rows, pattern);
    let outcome: HashedSolutions | SixfoldError;
    try {
      outcome = await this.select(where);
    } catch (error) {
      // Across origins a refusal may have no status to go by. The request may be too long, or hold a term or a
      // VALUES that the endpoint cannot parse.
      if (!hasCode(error, 'NETWORK') || where === pattern) throw error;
      if (this.maxLength > SHORT_LENGTH && where.length - pattern.length > SHORT_LENGTH)
        this.maxLength = SHORT_LENGTH;
      else if (!(await this.tryWhole())) throw error;
      return undefined;
    }
    if (outcome instanceof SixfoldError) {
      if (rows.length === 1) throw outcome;
      this.maxRows = rows.length >> 1;
      return undefined;
    }
    this.maxRows = Math.min(MAX_ROWS, Math.ceil(1.1 * this.maxRows));
    this.received += outcome.all.length;
    for (const { key } of rows) {
      this.context.budget.charge(KEY_BYTES + 2 * key.length);
      this.answers.set(key, outcome);
    }
    return outcome;
  }

  /** Sets `rest` to all of the pattern's solutions, if they are few and the endpoint gives them. It tries only once. */
  private async tryWhole(): Promise<boolean> {
    if (this.hasTriedWhole || this.received > FEW_SOLUTIONS) return false;
    this.hasTriedWhole = true;
    const count = await this.count(this.limited(FEW_SOLUTIONS + 1));
    // With none, or fewer than have come already, it may answer only for given values, as a label service does.
    if (!count || count > FEW_SOLUTIONS || count < this.received) return false;
    const answer = await this.select(this.operation.pattern, count).catch(ignoreFailure);
    if (answer instanceof HashedSolutions) this.rest = answer;
    return this.rest !== undefined;
  }

  private async hasTwoStringForms(): Promise<boolean> {
    if (!this.rest) this.stringForms ??= (await this.count(STRING_FORMS)) ?? 1;
    return this.stringForms === 2;
  }

  /** Undefined if the endpoint does not say. */
  private count(where: string): Promise<number | undefined> {
    return this.request(where, ({ countSolutions }, ...request) => countSolutions(...request)).catch(
      ignoreFailure,
    );
  }

  private limited(limit: number): string {
    return `SELECT * WHERE { ${this.operation.pattern} } LIMIT ${limit}`;
  }

  /** The solutions, or the error that says that the endpoint gave only some. */
  private async select(where: string, count?: number): Promise<HashedSolutions | SixfoldError> {
    const {
      context,
      operation: { variables },
    } = this;
    const answer = await this.request(where, ({ queryService }, ...request) =>
      queryService(...request, count),
    );
    this.hasAnswered = true;
    if (answer.incomplete) return answer.incomplete;
    this.leftOut += answer.leftOut;
    const places = variables.map((variable) => answer.variables.indexOf(variable.slice(1)));
    const rows = answer.rows.map((row) => places.map((place) => row[place]));
    return HashedSolutions.of(context, solutionsOf(context, { variables, rows }));
  }

  /** The text of an answer counts against the query's memory while it is read. */
  private async request<T>(
    where: string,
    send: (feature: Feature, ...request: Parameters<Feature['countSolutions']>) => Promise<T>,
  ): Promise<T> {
    const { context, endpoint, operation } = this;
    if (endpoint === undefined || !isIriTerm(endpoint)) {
      const name = excerpt(termsText([operation.endpoint]));
      throw new SixfoldError('INVALID_ARGUMENT', `The endpoint ${name} of SERVICE is not an IRI.`);
    }
    const feature = await context.settings.feature<Feature>('service');
    const query = { prologue: operation.prologue, where };
    const hold = context.budget.share();
    let held = 0;
    try {
      return await send(feature, context.settings.fetcher, valueOfTerm(endpoint), query, (bytes) =>
        hold((held += bytes)),
      );
    } finally {
      hold(0);
    }
  }
}
