import type { Tables } from '../storage/index.js';
import { isVariable, type QuadTemplate, type TermOrVariable, type Where } from './algebra.js';
import { needsHashes } from './expressions/functions/hashes.js';
import type { Operator } from './operators/operator.js';
import { comparedVariables } from './plan/compared-variables.js';
import { Planner } from './plan/planner.js';
import { Context, type Settings } from './runtime/context.js';
import { type Solutions, UNIT } from './runtime/solutions.js';
import { Templates } from './templates.js';
import { allOperations, expressionsOf } from './walk.js';

/** One run of a WHERE clause on one revision. */
export class Execution {
  readonly context: Context;
  readonly root: Operator;
  private readonly needsHashes: boolean;

  /** `outputs` are the terms that will be used as ids after the clause. */
  constructor(tables: Tables, settings: Settings, clause: Where, outputs: readonly TermOrVariable[] = []) {
    this.context = new Context(
      tables,
      settings,
      clause,
      comparedVariables(clause.where, outputs.filter(isVariable)),
    );
    this.root = new Planner(this.context).planClause(clause.where);
    this.needsHashes = allOperations(clause.where).flatMap(expressionsOf).some(needsHashes);
  }

  /** Precondition: `solutions` was not called yet. */
  templates(templates: readonly QuadTemplate[]): Templates {
    return new Templates(this.context, templates);
  }

  async *solutions(): AsyncGenerator<Solutions> {
    const { environment, settings, terms } = this.context;
    if (this.needsHashes)
      environment.hashes = await settings.feature<typeof import('./hashes/feature.js')>('hashes');
    await terms.resolveConstants();
    yield* this.root.run([UNIT]);
  }
}
