import type * as RDF from '@rdfjs/types';
import type { Caller } from '../client/caller.js';
import { core } from '../client/operations.js';
import { prepare } from '../client/pattern-calls.js';
import { readCursor } from '../client/read-cursor.js';
import { byRerunning, Results } from '../client/results.js';
import { describe } from '../errors/describe.js';
import { SixfoldError } from '../errors/error.js';
import { BOOLEAN, CHECKED_LATER, checkOptions, type OptionRule } from '../errors/options.js';
import { hasLanguage } from '../matchers/built-in.js';
import type { TermPattern } from '../matchers/matcher.js';
import { operationsOf } from '../rpc/operations.js';
import { decodeQuads } from '../terms/objects/decode.js';
import { encodeTerm } from '../terms/objects/encode.js';
import { keyOfTerm } from '../terms/objects/key.js';
import type { HitBatch } from './feature.js';

/** The options of `createTextIndex`. */
export interface TextIndexOptions {
  /** The predicates whose literals are indexed. By default all. */
  predicates?: readonly RDF.NamedNode[];
}

/** The options of `search`. */
export interface SearchOptions {
  /** Keeps the quads whose predicate matches: a list, or any other matcher. */
  predicates?: TermPattern;
  /** Keeps the quads whose graph matches. By default all graphs are searched. */
  graph?: TermPattern;
  /** Keeps the literals of a language, as `hasLanguage` does: `'en'` takes `en-GB` too, and `'*'` any that has a tag. */
  language?: string;
  /** Lets the last word be the start of a longer one, for search as you type. */
  prefix?: boolean;
}

/** A quad whose literal has all the words. The higher its score, the better it fits. */
export interface SearchHit {
  /** The quad that was found. */
  readonly quad: RDF.Quad;
  /** Its literal's BM25 score. */
  readonly score: number;
}

const LIST: OptionRule = { expected: 'an array of IRIs', accepts: Array.isArray };
const LANGUAGE: OptionRule = {
  expected: 'a language range such as "en" or "*"',
  accepts: (value) => typeof value === 'string' && value !== '',
};
const SEARCH_RULES = { predicates: CHECKED_LATER, graph: CHECKED_LATER, language: LANGUAGE, prefix: BOOLEAN };

const textSearch = operationsOf<typeof import('./feature.js')>('search');

export async function createTextIndex(caller: Caller, options: TextIndexOptions = {}): Promise<void> {
  checkOptions('createTextIndex', options, { predicates: LIST });
  const predicates =
    options.predicates && Array.from(options.predicates, (term) => encodeTerm(term, 'predicate'));
  return caller.call(textSearch.write('createTextIndex'), { predicates });
}

export function dropTextIndex(caller: Caller): Promise<void> {
  return caller.call(textSearch.write('dropTextIndex'), {});
}

export function search(caller: Caller, text: string, options: SearchOptions = {}): Results<SearchHit> {
  const callFor = (limit: number | undefined, signal?: AbortSignal) => {
    if (typeof text !== 'string') {
      throw new SixfoldError('INVALID_ARGUMENT', `search takes a string, not ${describe(text)}.`);
    }
    checkOptions('search', options, SEARCH_RULES);
    const { predicates, graph, language, prefix = false } = options;
    const [pattern, callOptions] = prepare({
      parts: [null, predicates, language && hasLanguage(language), graph],
    });
    return [
      { text, prefix, pattern, limit },
      { ...callOptions, signal },
    ] as const;
  };
  return new Results<SearchHit>({
    caller,
    // Any indexed quad bears on the scores, and only the engine knows which those are. Each change to one of them
    // changes the index's totals, which are the setting `text/totals`.
    watch: (watching) => {
      // Only to check the arguments.
      callFor(undefined);
      return caller.cursor(core.read('watch'), { patterns: [], settings: 'text', isOrdered: true }, watching);
    },
    follow: byRerunning(({ quad, score }) => `${score} ${keyOfTerm(quad)}`),
    run: (limit, signal) =>
      readCursor(() => caller.cursor(textSearch.read('search'), ...callFor(limit, signal)), decodeHits),
    count: (limit, signal) => caller.call(textSearch.read('count'), ...callFor(limit, signal)),
  });
}

function decodeHits(batch: HitBatch): SearchHit[] {
  return decodeQuads(batch).map((quad, at) => ({ quad, score: batch.scores[at] }));
}
