/** The update language. All steps of a request change one draft, and each sees those before it. */
import { insertBatch, removeBatch, removeRows } from '../dataset/change-rows.js';
import { countMatches, matchRows } from '../dataset/match.js';
import { builtInMatching, EVERY_QUAD, type Pattern } from '../dataset/pattern.js';
import { planPattern } from '../dataset/plan.js';
import { RowBuffer } from '../dataset/row-buffer.js';
import { GRAPH } from '../dataset/select-index.js';
import { hasCode, SixfoldError } from '../errors/error.js';
import type { Filter } from '../matchers/filter.js';
import type { Draft } from '../storage/index.js';
import { DEFAULT_GRAPH, type EncodedTerm } from '../terms/encoded-term.js';
import { termText } from '../terms/term-text.js';
import type { Update, UpdateStep } from './algebra.js';
import { Execution } from './execution.js';
import type { Settings } from './runtime/context.js';
import { templateTerms } from './templates.js';

export interface UpdateSettings extends Settings {
  /** Fetches a document into a graph of the draft. */
  load(draft: Draft, url: string, graph: EncodedTerm): Promise<unknown>;
}

type UpdateStepOf<Type extends UpdateStep['type']> = UpdateStep & { type: Type };

/** How many quads of a step are turned into terms at a time. */
const CHUNK_QUADS = 65_536;

export async function applyUpdate(draft: Draft, settings: UpdateSettings, { steps }: Update): Promise<void> {
  for (const step of steps) {
    try {
      await draft.step(settings.task, () => applyStep(draft, settings, step));
    } catch (error) {
      // SILENT covers what is wrong with a graph or a document, never a failure of the store itself.
      const isCovered = (['NETWORK', 'SYNTAX', 'INVALID_ARGUMENT'] as const).some((code) =>
        hasCode(error, code),
      );
      if (!('silent' in step && step.silent && isCovered)) throw error;
    }
    await settings.task.pace();
  }
}

async function applyStep(draft: Draft, settings: UpdateSettings, step: UpdateStep): Promise<unknown> {
  switch (step.type) {
    case 'modify':
      return modify(draft, settings, step);
    case 'load':
      return settings.load(draft, step.source, step.graph);
    case 'clear':
      if (typeof step.graphs === 'object') return clear(draft, inGraph(step.graphs.name));
      return clear(
        draft,
        step.graphs === 'all' ? EVERY_QUAD : inGraphs({ op: 'not', part: only(DEFAULT_GRAPH) }),
      );
    case 'create':
      if ((await countMatches(builtInMatching(draft), inGraph(step.graph))) === 0) return;
      throw new SixfoldError('INVALID_ARGUMENT', `The graph ${termText(step.graph)} exists already.`);
    default:
      return transfer(draft, settings, step);
  }
}

const only = (term: EncodedTerm): Filter => ({ op: 'terms', terms: [term] });
const inGraphs = (filter: Filter): Pattern => ({ filters: EVERY_QUAD.filters.with(GRAPH, filter) });
const inGraph = (graph: EncodedTerm): Pattern => inGraphs(only(graph));

async function clear(draft: Draft, pattern: Pattern): Promise<void> {
  await removeRows(draft, matchRows(builtInMatching(draft), await planPattern(draft.tables, pattern)));
}

/** All solutions are found first, then all deletions are made, then all insertions. */
async function modify(draft: Draft, settings: Settings, step: UpdateStepOf<'modify'>): Promise<void> {
  const execution = new Execution(
    draft.tables,
    settings,
    step,
    templateTerms([...step.delete, ...step.insert]),
  );
  const { budget, terms } = execution.context;
  const changes = [
    { templates: execution.templates(step.delete), rows: new RowBuffer(), apply: removeBatch },
    { templates: execution.templates(step.insert), rows: new RowBuffer(), apply: insertBatch },
  ];
  for await (const solutions of execution.solutions()) {
    for (const { templates, rows } of changes) {
      for await (const filled of templates.fill(solutions)) {
        budget.charge(filled.byteLength);
        rows.push(filled);
      }
    }
  }
  for (const { rows, apply } of changes) {
    while (rows.cellCount > 0) await apply(draft, await terms.read(rows.take(4 * CHUNK_QUADS)));
  }
}

/** ADD, COPY and MOVE. An empty source is an error, unless it is the default graph: a typo must not wipe the target. */
async function transfer(
  draft: Draft,
  settings: Settings,
  { type, from, to }: UpdateStepOf<'add' | 'copy' | 'move'>,
): Promise<void> {
  if (from === to) return;
  if (from !== DEFAULT_GRAPH && (await countMatches(builtInMatching(draft), inGraph(from))) === 0) {
    throw new SixfoldError('INVALID_ARGUMENT', `The graph ${termText(from)} does not exist.`);
  }
  if (type !== 'add') await draft.step(settings.task, () => clear(draft, inGraph(to)));
  await draft.step(settings.task, () =>
    modify(draft, settings, {
      type: 'modify',
      dataset: { default: [from] },
      where: { type: 'triple', terms: ['?s', '?p', '?o'] },
      delete: type === 'move' ? [['?s', '?p', '?o', from]] : [],
      insert: [['?s', '?p', '?o', to]],
    }),
  );
}
