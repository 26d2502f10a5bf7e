/** The calls that take SPARQL. */
import type * as RDF from '@rdfjs/types';
import type { Caller } from '../../client/caller.js';
import { readCursor } from '../../client/read-cursor.js';
import { byRerunning, Results, type Source } from '../../client/results.js';
import { describe, excerpt } from '../../errors/describe.js';
import { hasCode, SixfoldError } from '../../errors/error.js';
import { BOOLEAN, checkOptions, RECORD, SIGNAL, STRING } from '../../errors/options.js';
import { downloads } from '../../formats/client/downloads.js';
import type { CallOptions } from '../../rpc/channel.js';
import { operationsOf } from '../../rpc/operations.js';
import type { Batch } from '../../terms/batch.js';
import type { EncodedTerm } from '../../terms/encoded-term.js';
import { decodeQuads } from '../../terms/objects/decode.js';
import { encodeTerm } from '../../terms/objects/encode.js';
import { keyOfTerm } from '../../terms/objects/key.js';
import { irisOfPrefixes, type Prefixes } from '../../terms/objects/namespace.js';
import type { NativeValue } from '../../terms/objects/native.js';
import type { Variable } from '../algebra.js';
import type { Form, QueryHead, SparqlRequest } from '../feature.js';
import type { QueryPlan } from '../operators/operator.js';
import { overBudget } from '../runtime/budget.js';
import { decodeRows, keyOfRow, SelectResults } from './select-results.js';

/** The options of a SPARQL query or update. */
export interface QueryOptions {
  /** What relative IRIs are resolved against. `BASE` overrides it. */
  baseIri?: string;
  /** IRIs or namespaces that the text may use without declaring them. `PREFIX` overrides them. */
  prefixes?: Prefixes;
  /** Values for variables, by name. Pass users' input here, so that it never becomes part of the text. */
  bindings?: Record<string, RDF.Term | NativeValue>;
  /** Makes the default graph the union of all graphs, unless the text has `FROM`, `USING` or `WITH`. */
  unionDefaultGraph?: boolean;
  /** Cancels the call with `ABORTED`. */
  signal?: AbortSignal;
}

/** What a query of any form gives. */
export type QueryResult =
  | { form: 'select'; rows: SelectResults }
  | { form: 'ask'; answer: boolean }
  | { form: 'construct' | 'describe'; quads: Results<RDF.Quad> };

const sparql = operationsOf<typeof import('../feature.js')>('sparql');

const RULES = {
  baseIri: STRING,
  prefixes: RECORD,
  bindings: RECORD,
  unionDefaultGraph: BOOLEAN,
  signal: SIGNAL,
};
const QUERY_FORMS: Form[] = ['select', 'ask', 'construct', 'describe'];

/** About what a row or a quad takes on the calling thread, and each of its fields. */
const ITEM_BYTES = 32;
const FIELD_BYTES = 16;

function prepare(
  caller: Caller,
  text: string,
  forms: Form[],
  options: QueryOptions = {},
): [SparqlRequest, CallOptions] {
  if (typeof text !== 'string')
    throw new SixfoldError('INVALID_ARGUMENT', `SPARQL must be a string, not ${describe(text)}.`);
  checkOptions('a query', options, RULES);
  const { signal, bindings: values, prefixes, ...rest } = options;
  const bindings =
    values &&
    new Map(
      Object.entries(values).map(([name, value]) => [
        `?${name.replace(/^[?$]/, '')}` as Variable,
        encodeBinding(name, value),
      ]),
    );
  return [
    { ...rest, text, forms, bindings, prefixes: prefixes && irisOfPrefixes(prefixes) },
    { ...downloads(caller.channel.settings.fetch), signal },
  ];
}

function encodeBinding(name: string, value: unknown): EncodedTerm {
  try {
    return encodeTerm(value, 'object');
  } catch (error) {
    if (!hasCode(error, 'INVALID_TERM')) throw error;
    throw new SixfoldError(
      'INVALID_TERM',
      `The binding ${excerpt(name)} must be one valid term. ${error.message}`,
    );
  }
}

function sourceOf<T extends object>(
  caller: Caller,
  text: string,
  forms: Form[],
  options: QueryOptions | undefined,
  decode: (batch: Batch & QueryHead) => T[],
  keyOf: (item: T) => string,
): Source<T> {
  const { queryBytes } = caller.channel.settings.limits;
  return {
    caller,
    follow: byRerunning(keyOf),
    watch: (watching) =>
      caller.cursor(sparql.read('watchQuery'), prepare(caller, text, forms, options)[0], watching),
    run: (limit, signal = options?.signal) =>
      readCursor(() => {
        const [request, callOptions] = prepare(caller, text, forms, options);
        return caller.cursor(sparql.read('query'), { ...request, limit }, { ...callOptions, signal });
      }, decode),
    count(limit, signal = options?.signal) {
      const [request, callOptions] = prepare(caller, text, forms, options);
      return caller.call(sparql.read('count'), { ...request, limit }, { ...callOptions, signal });
    },
    checkSize(items) {
      if (items.length * (ITEM_BYTES + FIELD_BYTES * Object.keys(items[0]).length) > queryBytes)
        throw overBudget(queryBytes);
    },
    signal: options?.signal,
  };
}

export function select<Name extends string>(
  caller: Caller,
  text: string,
  options?: QueryOptions,
): SelectResults<Name> {
  return new SelectResults<Name>({
    ...sourceOf(caller, text, ['select'], options, decodeRows, keyOfRow),
    variables: async () =>
      (await caller.call(sparql.read('queryHead'), ...prepare(caller, text, ['select'], options))).variables,
  });
}

export async function ask(caller: Caller, text: string, options?: QueryOptions): Promise<boolean> {
  return (
    (await new Results(sourceOf(caller, text, ['ask'], options, decodeRows, keyOfRow)).first()) !== undefined
  );
}

export function construct(caller: Caller, text: string, options?: QueryOptions): Results<RDF.Quad> {
  return new Results(sourceOf(caller, text, ['construct', 'describe'], options, decodeQuads, keyOfTerm));
}

export async function runAnyQuery(
  caller: Caller,
  text: string,
  options?: QueryOptions,
): Promise<QueryResult> {
  const { form } = await caller.call(
    sparql.read('queryHead'),
    ...prepare(caller, text, QUERY_FORMS, options),
  );
  if (form === 'select') return { form, rows: select(caller, text, options) };
  return form === 'ask'
    ? { form, answer: await ask(caller, text, options) }
    : { form, quads: construct(caller, text, options) };
}

export async function explainQuery(caller: Caller, text: string, options?: QueryOptions): Promise<QueryPlan> {
  return caller.call(sparql.read('explainQuery'), ...prepare(caller, text, QUERY_FORMS, options));
}

export function update(caller: Caller, text: string, options?: QueryOptions): Promise<void> {
  return caller.write(async () => {
    const [request, callOptions] = prepare(caller, text, ['update'], options);
    const mayFetch = caller.channel.settings.fetch !== undefined && /load|service/i.test(text);
    return caller.call(sparql.write('update'), { ...request, isSmall: true, mayFetch }, callOptions);
  });
}
