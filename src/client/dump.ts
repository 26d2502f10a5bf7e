import { CHECKED_LATER, checkOptions, SIGNAL } from '../errors/options.js';
import { appendText } from '../formats/append-text.js';
import { type SerializerOptions, WRITE_RULES } from '../formats/write-options.js';
import type { TermPattern } from '../matchers/matcher.js';
import { prepare } from './pattern-calls.js';
import { readCursor } from './read-cursor.js';
import type { Scope } from './scope.js';

/** The options of `dump`. `prefixes` are by default those that were met while loading. */
export interface DumpOptions extends SerializerOptions {
  /** The graphs to write; by default all. A format without graphs gets their triples, each once. */
  graph?: TermPattern;
  signal?: AbortSignal;
}

const RULES = { ...WRITE_RULES, graph: CHECKED_LATER, signal: SIGNAL };

export function dumpText(scope: Scope, options: DumpOptions): AsyncGenerator<string, void> {
  return readCursor(
    () => {
      checkOptions('dump', options, RULES);
      const { graph, signal, ...rest } = options;
      const [pattern, callOptions] = graph === undefined ? [] : prepare({ parts: [null, null, null, graph] });
      return scope.cursor('dump', { options: rest, pattern }, { ...callOptions, signal });
    },
    (text) => text,
  );
}

export async function joinText(parts: AsyncIterable<string>): Promise<string> {
  let text = '';
  for await (const part of parts) text = appendText(text, part, 'dump()');
  return text;
}
