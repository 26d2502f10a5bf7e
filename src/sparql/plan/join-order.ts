/**
 * Orders the parts of a join as the query runs. It takes a sample of the solutions so far, asks the indexes exactly
 * how many quads each remaining part has for them, and goes on with the part that has fewest.
 */
import type { Variable } from '../algebra.js';
import { type Operator, operator } from '../operators/operator.js';
import type { Context } from '../runtime/context.js';
import { gather, type Solutions, type Stream } from '../runtime/solutions.js';
import type { Variables } from '../variables.js';

export interface JoinPart {
  readonly operator: Operator;
  /** The variables that it can join on, and those that all of its solutions bind. */
  readonly variables: Variables;
  readonly binds: Variables;
  /** Whether it can run once other parts have bound these. By default always. */
  isReady?(bound: Variables): boolean;
  /** It comes after any other part that may bind one of these. */
  readonly awaits?: Variables;
  /** Makes it a mere offer: a short list of the terms that a condition allows for this variable. */
  readonly narrows?: Variable;
}

interface JoinCondition {
  readonly operator: Operator;
  isDecidedBy(bound: Variables): boolean;
}

const SAMPLE_ROWS = 24;
/** How many connected parts are measured at each step, which keeps planning linear in a very long join. */
const MAX_CANDIDATES = 12;
/** A cross product multiplies all later work, so it is chosen only when it is this much smaller. */
const CROSS_PRODUCT_PENALTY = 100;
/** The share of solutions that a condition is taken to keep. */
const SELECTIVITY = 0.5;

export function orderedJoin(
  context: Context,
  parts: readonly JoinPart[],
  conditions: readonly JoinCondition[],
): Operator {
  const order = new JoinOrder(context, parts, conditions);
  return operator(context, 'join', {
    run: (input) => order.run(input),
    async fanout(sample) {
      const ready = readyParts(parts, new Set());
      return ready.length === 0 ? 1 : (await cheapest(ready, sample)).fanout;
    },
    describe: () => ({
      children: order.steps.map(({ operator, rows }) => ({
        ...operator.explain(),
        estimatedRows: Math.ceil(rows),
      })),
    }),
  });
}

class JoinOrder {
  /** The order as far as it is chosen. Later runs keep it. */
  readonly steps: { operator: Operator; rows: number }[] = [];
  private readonly bound = new Set<Variable>();
  private rows: number | undefined;

  constructor(
    private readonly context: Context,
    private parts: readonly JoinPart[],
    private conditions: readonly JoinCondition[],
  ) {}

  async *run(input: Stream): AsyncGenerator<Solutions> {
    const { optimizes, explains } = this.context.settings;
    let stream = input;
    for (let at = 0; at < this.steps.length || this.parts.length > 0 || this.conditions.length > 0; at++) {
      if (at === this.steps.length && !this.addCondition()) {
        const ready = readyParts(this.parts, this.bound);
        if (optimizes && (ready.length > 1 || explains)) {
          const peeked = await peek(stream);
          if (!peeked) return;
          stream = peeked.stream;
          const { columns, length } = peeked.first;
          this.rows ??= length;
          const useful = ready.filter(({ narrows }) => !narrows || !columns.has(narrows));
          const { part, fanout } = await cheapest(useful, sampleOf(peeked.first));
          this.addPart(part, fanout);
        } else {
          this.addPart(ready[0], 1);
        }
      }
      stream = this.steps[at].operator.run(stream);
    }
    yield* stream;
  }

  private addCondition(): boolean {
    const next = this.conditions.find(
      (condition) => this.parts.length === 0 || condition.isDecidedBy(this.bound),
    );
    if (!next) return false;
    this.conditions = this.conditions.filter((condition) => condition !== next);
    this.steps.push({ operator: next.operator, rows: (this.rows ?? 1) * SELECTIVITY });
    this.rows &&= this.rows * SELECTIVITY;
    return true;
  }

  private addPart(part: JoinPart, fanout: number): void {
    for (const variable of part.binds) this.bound.add(variable);
    this.parts = this.parts.filter(
      (other) => other !== part && !(other.narrows && this.bound.has(other.narrows)),
    );
    this.steps.push({ operator: part.operator, rows: (this.rows = (this.rows ?? 1) * fanout) });
  }
}

/** If all parts are waiting, only the input can have what they wait for. */
function readyParts(parts: readonly JoinPart[], bound: Variables): readonly JoinPart[] {
  const isToCome = (variable: Variable): boolean =>
    !bound.has(variable) && parts.some(({ variables }) => variables.has(variable));
  const ready = parts.filter(
    ({ isReady, awaits }) => (isReady?.(bound) ?? true) && !(awaits?.size && [...awaits].some(isToCome)),
  );
  return ready.length > 0 ? ready : parts;
}

async function cheapest(
  parts: readonly JoinPart[],
  sample: Solutions,
): Promise<{ part: JoinPart; fanout: number }> {
  let best = { part: parts[0], fanout: 1, cost: Infinity };
  let measured = 0;
  for (const part of parts) {
    const isConnected = [...part.variables].some((variable) => sample.columns.has(variable));
    if (isConnected && ++measured > MAX_CANDIDATES) continue;
    const fanout = await part.operator.fanout(sample);
    const cost = isConnected || fanout <= 1 ? fanout : fanout * CROSS_PRODUCT_PENALTY;
    if (cost < best.cost) best = { part, fanout, cost };
  }
  return best;
}

function sampleOf(solutions: Solutions): Solutions {
  const stride = solutions.length / SAMPLE_ROWS;
  return stride <= 1
    ? solutions
    : gather(
        solutions,
        Array.from({ length: SAMPLE_ROWS }, (_, at) => Math.floor(at * stride)),
      );
}

/** A stream's first batch, and the whole stream again; undefined if it is empty. */
async function peek(source: Stream): Promise<{ first: Solutions; stream: Stream } | undefined> {
  if (Array.isArray(source)) return source[0] && { first: source[0], stream: source };
  const iterator =
    Symbol.asyncIterator in source ? source[Symbol.asyncIterator]() : source[Symbol.iterator]();
  const first = await iterator.next();
  if (first.done) return undefined;
  return { first: first.value, stream: resumed(first, iterator) };
}

async function* resumed(
  first: IteratorResult<Solutions>,
  rest: AsyncIterator<Solutions> | Iterator<Solutions>,
): AsyncGenerator<Solutions> {
  try {
    for (let step = first; !step.done; step = await rest.next()) yield step.value;
  } finally {
    await rest.return?.();
  }
}
