/** The four forms of query. */
import { DEFAULT_GRAPH_ID, type Tables } from '../storage/index.js';
import { BLANK, type EncodedTerm } from '../terms/encoded-term.js';
import { isVariable, type Query, type TermOrVariable, type Variable } from './algebra.js';
import { Execution } from './execution.js';
import { indexJoin } from './operators/joins/index-join.js';
import type { Settings } from './runtime/context.js';
import { KeyTable } from './runtime/key-table.js';
import { columnOf, inSlices, toCells, UNBOUND } from './runtime/solutions.js';
import { type Templates, templateTerms } from './templates.js';

interface Answer {
  readonly execution: Execution;
  /** The number of ids in a row: four for quads, and one at least, so that empty solutions can be counted. */
  readonly width: number;
  /** ASK has one row, or none. */
  readonly rows: AsyncIterable<Int32Array>;
}

const NOTHING: Variable = '?.nothing';

export function answer(tables: Tables, settings: Settings, query: Query): Answer {
  switch (query.form) {
    case 'select': {
      const execution = new Execution(tables, settings, query);
      const variables = query.variables.length > 0 ? query.variables : [NOTHING];
      return { execution, width: variables.length, rows: select(execution, variables) };
    }
    case 'ask':
      return answer(tables, settings, {
        ...query,
        form: 'select',
        variables: [],
        where: { type: 'slice', input: query.where, offset: 0, limit: 1 },
      });
    case 'construct': {
      const execution = new Execution(tables, settings, query, templateTerms(query.template));
      return { execution, width: 4, rows: construct(execution, execution.templates(query.template)) };
    }
    case 'describe': {
      const execution = new Execution(tables, settings, query, query.terms);
      return { execution, width: 4, rows: describe(execution, query.terms) };
    }
  }
}

async function* select(execution: Execution, variables: readonly Variable[]): AsyncGenerator<Int32Array> {
  for await (const solutions of execution.solutions()) yield toCells(solutions, variables);
}

/** The result is a graph, so each triple comes once. */
async function* construct(execution: Execution, templates: Templates): AsyncGenerator<Int32Array> {
  const seen = new KeyTable(3);
  const hold = execution.context.budget.share();
  for await (const solutions of execution.solutions()) {
    for await (const rows of templates.fill(solutions)) {
      const columns = [rows, rows.subarray(1), rows.subarray(2)];
      let kept = 0;
      for (let at = 0; at < rows.length; at += 4) {
        if (!seen.addIsNew(columns, at)) continue;
        for (let cell = at; cell < at + 4; cell++) rows[kept++] = rows[cell];
      }
      hold(seen.bytes);
      yield rows.subarray(0, kept);
    }
  }
}

/** The triples that have a resource as their subject, and those of the blank nodes that they lead to. */
async function* describe(
  execution: Execution,
  resources: readonly TermOrVariable[],
): AsyncGenerator<Int32Array> {
  const { context } = execution;
  const [s, p, o, g] = ['subject', 'predicate', 'object', 'graph'].map((position) =>
    context.freshVariable(position),
  );
  const triples = indexJoin(context, [s, p, o], context.defaultGraph);
  const seen = new KeyTable(1);
  const hold = context.budget.share();

  async function* about(ids: Int32Array): AsyncGenerator<Int32Array> {
    for (let next = Array.from(ids); next.length > 0;) {
      const level = next;
      const fresh = new Int32Array(level.filter((id, at) => id !== UNBOUND && seen.addIsNew([level], at)));
      hold(seen.bytes);
      next = [];
      for await (const found of triples.run(
        inSlices({ length: fresh.length, columns: new Map([[s, fresh]]) }),
      )) {
        for (const id of columnOf(found, o)) if (context.terms.kindOf(id) === BLANK) next.push(id);
        yield toCells(found, [s, p, o, g]).map((id) => (id === UNBOUND ? DEFAULT_GRAPH_ID : id));
      }
    }
  }

  for await (const solutions of execution.solutions()) {
    for (const variable of resources.filter(isVariable)) yield* about(columnOf(solutions, variable));
  }
  yield* about(await context.terms.idsOf(resources.filter((term): term is EncodedTerm => !isVariable(term))));
}
