import assert from 'node:assert/strict';
import { setTimeout } from 'node:timers/promises';
import type * as RDF from '@rdfjs/types';
import { type ErrorCode, namespace, openStore, SixfoldError, type Store, type StoreOptions } from 'sixfold';

export const ex = namespace('http://e/');
export const PREFIX = 'PREFIX : <http://e/>\n';

/** Whether `A` and `B` are assignable to each other, and `A` is not `any`. */
export type Same<A, B> = 0 extends 1 & A ? false : [A, B] extends [B, A] ? true : false;
/** Whether `A` is assignable to `B`, and is not `any`. For types that may gain members. */
export type Fits<A, B> = 0 extends 1 & A ? false : [A] extends [B] ? true : false;
/** Compiles only if every claim is true. */
export type Holds<Claims extends true[]> = Claims;

/** Makes an assertion of a value, which compiles only if the value's inferred type is `T`. */
export const is =
  <T>() =>
  <Actual>(actual: Actual, expected: Same<Actual, T> extends true ? T : never): void =>
    assert.deepEqual(actual, expected);

export const isNumber = is<number>();
export const isBoolean = is<boolean>();
export const isString = is<string>();

/** A term as short text, made without Sixfold's serializers. */
export function show(term: RDF.Term): string {
  switch (term.termType) {
    case 'NamedNode':
      return term.value.replace('http://e/', ':').replace('http://www.w3.org/2001/XMLSchema#', 'xsd:');
    case 'Literal': {
      const text = JSON.stringify(term.value);
      if (term.language) return `${text}@${term.language}${term.direction ? `--${term.direction}` : ''}`;
      return show(term.datatype) === 'xsd:string' ? text : `${text}^^${show(term.datatype)}`;
    }
    case 'Quad': {
      const graph = term.graph.termType === 'DefaultGraph' ? [] : [term.graph];
      return `(${[term.subject, term.predicate, term.object, ...graph].map(show).join(' ')})`;
    }
    case 'BlankNode':
      return `_:${term.value}`;
    case 'Variable':
      return `?${term.value}`;
    case 'DefaultGraph':
      return 'DEFAULT';
  }
}

export async function collect<T>(items: Iterable<T> | AsyncIterable<T>): Promise<T[]> {
  const all: T[] = [];
  for await (const item of items) all.push(item);
  return all;
}

/** Asserts which terms or quads there are, in any order. */
export async function has(terms: Iterable<RDF.Term> | AsyncIterable<RDF.Term>, ...expected: string[]) {
  assert.deepEqual((await collect(terms)).map(show).sort(), expected.sort());
}

/** Asserts that `work` throws or rejects with this code, and returns the error. */
export async function fails(code: ErrorCode, work: () => unknown): Promise<SixfoldError> {
  try {
    await work();
  } catch (error) {
    if (!(error instanceof SixfoldError)) throw error;
    assert.equal(error.code, code, error.message);
    return error;
  }
  assert.fail(`Expected the error ${code}.`);
}

export async function until(condition: () => unknown): Promise<void> {
  const deadline = Date.now() + 20_000;
  while (!(await condition())) {
    assert.ok(Date.now() < deadline, `Timed out waiting for ${condition}`);
    await setTimeout(5);
  }
}

/** A new store that holds a TriG document, in which `:` is declared. */
export async function storeWith(trig = '', options?: StoreOptions): Promise<Store> {
  const store = await openStore(crypto.randomUUID(), options);
  if (trig) await store.load(PREFIX + trig, { format: 'trig', blankNodes: 'keep' });
  return store;
}

export const textOf = (stream: ReadableStream<Uint8Array<ArrayBuffer>>) => new Response(stream).text();
