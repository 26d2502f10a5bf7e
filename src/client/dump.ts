import { SixfoldError } from '../errors/error.js';
import { CHECKED_LATER, checkOptions, RECORD, SIGNAL, STRING } from '../errors/options.js';
import type { TermPattern } from '../matchers/matcher.js';
import { prepare } from './pattern-calls.js';
import { readCursor } from './read-cursor.js';
import type { Scope } from './scope.js';

export interface DumpOptions {
  /** A name, a media type or an extension. */
  format: string;
  /** The graphs to write; by default all. A format without graphs gets their triples, each once. */
  graph?: TermPattern;
  prefixes?: Record<string, string>;
  /** Makes IRIs relative to this one, where the format allows it. */
  baseIri?: string;
  signal?: AbortSignal;
}

const RULES = { format: STRING, graph: CHECKED_LATER, prefixes: RECORD, baseIri: STRING, signal: SIGNAL };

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
  for await (const part of parts) {
    try {
      text += part;
    } catch (cause) {
      throw new SixfoldError('LIMIT', 'The document is too long for one string. Use dump(), which streams.', {
        cause,
      });
    }
  }
  return text;
}
