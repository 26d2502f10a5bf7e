import type { Caller } from '../../client/caller.js';
import { prepare } from '../../client/pattern-calls.js';
import { readCursor } from '../../client/read-cursor.js';
import { CHECKED_LATER, checkOptions, SIGNAL } from '../../errors/options.js';
import type { TermPattern } from '../../matchers/matcher.js';
import { irisOfPrefixes } from '../../terms/objects/namespace.js';
import { appendText } from '../output/append-text.js';
import { type SerializerOptions, WRITE_RULES } from '../output/write-options.js';
import { formats } from './operations.js';

/** The options of `dump`. `prefixes` are by default those that were met while loading. */
export interface DumpOptions extends SerializerOptions {
  /** The graphs to write; by default all. A format without graphs gets their triples, each once. */
  graph?: TermPattern;
  /** Cancels the dump with `ABORTED`. */
  signal?: AbortSignal;
}

const RULES = { ...WRITE_RULES, graph: CHECKED_LATER, signal: SIGNAL };

export function dumpText(caller: Caller, options: DumpOptions): AsyncGenerator<string, void> {
  return readCursor(
    () => {
      checkOptions('dump', options, RULES);
      const { graph, signal, prefixes, ...rest } = options;
      const plain = { ...rest, prefixes: prefixes && irisOfPrefixes(prefixes) };
      // A copy, since the app's may be behind a proxy, which no message can carry.
      plain.context &&= JSON.parse(JSON.stringify(plain.context)) as object;
      const [pattern, callOptions] = graph === undefined ? [] : prepare({ parts: [null, null, null, graph] });
      return caller.cursor(formats.read('dump'), { options: plain, pattern }, { ...callOptions, signal });
    },
    (text) => text,
  );
}

export async function joinText(parts: AsyncIterable<string>): Promise<string> {
  let text = '';
  for await (const part of parts) text = appendText(text, part, 'dump()');
  return text;
}
