/** The operations that take SPARQL. */
import { countRows } from '../dataset/match.js';
import { inBatches } from '../engine/batches.js';
import type { Call } from '../engine/call.js';
import { watch } from '../engine/live/operations.js';
import { SixfoldError } from '../errors/error.js';
import type { Draft } from '../storage/index.js';
import type { Batch } from '../terms/batch.js';
import type { EncodedTerm } from '../terms/encoded-term.js';
import type { Query, Update, Variable } from './algebra.js';
import { bindVariables } from './bind.js';
import { dependenciesOf } from './dependencies.js';
import type { QueryPlan } from './operators/operator.js';
import { answer } from './query.js';
import type { Settings } from './runtime/context.js';
import { parseRequest } from './syntax/parse.js';
import { applyUpdate, type UpdateSettings } from './update.js';

export type Form = (Query | Update)['form'];

export interface SparqlRequest {
  readonly text: string;
  /** The forms that the client's method takes. */
  readonly forms: readonly Form[];
  readonly baseIri?: string;
  readonly prefixes?: Record<string, string>;
  readonly bindings?: ReadonlyMap<Variable, EncodedTerm>;
  readonly unionDefaultGraph?: boolean;
}

export interface QueryHead {
  readonly form: Query['form'];
  /** The names of a SELECT's variables, without the question mark. */
  readonly variables: string[];
}

const METHODS: Record<Form, string> = {
  select: 'select',
  ask: 'ask',
  construct: 'construct',
  describe: 'construct',
  update: 'update',
};

export function parseAs({ text, forms, baseIri, prefixes, bindings }: SparqlRequest): Query | Update {
  const request = parseRequest(text, { baseIri, prefixes });
  if (forms.includes(request.form)) return bindings?.size ? bindVariables(request, bindings) : request;
  if (request.form === 'update' && request.steps.length === 0) {
    throw new SixfoldError('SYNTAX', 'Line 1, column 1: The text has no query.', { line: 1, column: 1 });
  }
  const what = request.form === 'update' ? 'an update' : `a query of the form ${request.form.toUpperCase()}`;
  throw new SixfoldError('INVALID_ARGUMENT', `This is ${what}. Pass it to ${METHODS[request.form]}().`);
}

export function settingsOf(call: Call, { unionDefaultGraph = false }: Partial<SparqlRequest>): Settings {
  const { settings, storage } = call.session;
  const { queryBytes } = settings.limits;
  return {
    task: call.task,
    fetcher: async (request) => {
      const { fetcherOf } = await call.feature<typeof import('./service/feature.js')>('service');
      return fetcherOf(call)(request);
    },
    feature: (name) => call.feature(name),
    queryBytes,
    unionDefaultGraph,
    optimizes: storage.tuning.optimizesQueries,
  };
}

function headOf(query: Query): QueryHead {
  return {
    form: query.form,
    variables: query.form === 'select' ? query.variables.map((variable) => variable.slice(1)) : [],
  };
}

async function queryHead(_: Call, request: SparqlRequest): Promise<QueryHead> {
  return headOf(parseAs(request) as Query);
}

function query(
  call: Call,
  request: SparqlRequest & { limit?: number },
): AsyncGenerator<Batch & QueryHead, Batch & QueryHead> {
  return call.stream(async (tables) => {
    const parsed = parseAs(request) as Query;
    const { execution, rows, width } = answer(tables, settingsOf(call, request), parsed);
    const head = headOf(parsed);
    return inBatches(
      async (ids) => ({ ...(await execution.context.terms.read(ids)), ...head }),
      rows,
      width,
      request.limit,
    );
  });
}

function count(call: Call, request: SparqlRequest & { limit?: number }): Promise<number> {
  return call.read((tables) => {
    const { rows, width } = answer(tables, settingsOf(call, request), parseAs(request) as Query);
    return countRows(rows, width, request.limit);
  });
}

/** Runs the query to its end, without reading its terms. */
function explainQuery(call: Call, request: SparqlRequest): Promise<QueryPlan> {
  return call.read(async (tables) => {
    const { execution, rows } = answer(
      tables,
      { ...settingsOf(call, request), explains: true },
      parseAs(request) as Query,
    );
    const steps = rows[Symbol.asyncIterator]();
    while (!(await steps.next()).done) await call.task.pace();
    return execution.root.explain();
  });
}

function update(call: Call, request: SparqlRequest): Promise<void> {
  const settings = settingsOf(call, request);
  const load: UpdateSettings['load'] = async (draft, source, graph) => {
    const { ACCEPT_RDF, fetcherOf, loadInto } =
      await call.feature<typeof import('../formats/feature.js')>('formats');
    const { url, contentType, headers, chunks } = await fetcherOf(call)({ url: source, accept: ACCEPT_RDF });
    return loadInto(call, draft, chunks, {
      url,
      baseIri: url,
      fileName: url,
      contentType,
      link: headers.link,
      graph,
    });
  };
  // Parsed under the write lock, so that it keeps its place among the app's other writes.
  const work = async (draft: Draft): Promise<void> =>
    applyUpdate(draft, { ...settings, load }, parseAs(request) as Update);
  return call.scope.write(call, true, work, { isUnbounded: true });
}

async function* watchQuery(call: Call, request: SparqlRequest): AsyncGenerator<boolean, void> {
  yield* watch(call, dependenciesOf(parseAs(request) as Query, request.unionDefaultGraph));
}

export const reads = { query, count, queryHead, explainQuery, watchQuery };

export const writes = { update };
