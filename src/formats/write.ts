import { describe, excerpt } from '../errors/describe.js';
import { SixfoldError } from '../errors/error.js';
import { resolveFormat } from './format.js';
import { checkIriOption } from './iri-option.js';
import { NQuadsWriter } from './nquads/writer.js';
import { Abbreviator, isPrefixName, type Prefix } from './turtle/abbreviator.js';
import { TurtleWriter } from './turtle/writer.js';
import type { QuadWriter } from './writer.js';

export interface WriteOptions {
  format: string;
  prefixes?: Record<string, string>;
  baseIri?: string;
}

/** A writer for one document. All options are checked here, also those that the format has no use for. */
export function createQuadWriter(options: WriteOptions): QuadWriter {
  const format = resolveFormat(options.format);
  const prefixes = checkedPrefixes(options.prefixes ?? {});
  if (options.baseIri !== undefined) checkIriOption(options.baseIri, 'baseIri');
  switch (format) {
    case 'ntriples':
    case 'nquads':
      return new NQuadsWriter(format);
    case 'turtle':
    case 'trig':
      return new TurtleWriter(format, new Abbreviator(prefixes, options.baseIri));
  }
}

function checkedPrefixes(prefixes: Record<string, string>): Prefix[] {
  // An array or a Map has no entries of the kind that is meant, and would be ignored without a word.
  if (typeof prefixes !== 'object' || Symbol.iterator in prefixes) {
    throw new SixfoldError(
      'INVALID_ARGUMENT',
      `prefixes must be a plain object such as { ex: 'http://example.org/' }, not ${describe(prefixes)}.`,
    );
  }
  const entries = Object.entries(prefixes);
  for (const [name, iri] of entries) {
    if (!isPrefixName(name)) {
      throw new SixfoldError(
        'INVALID_ARGUMENT',
        `${excerpt(name)} is not a prefix name: start with a letter, then use letters, digits, "_" and "-".`,
      );
    }
    checkIriOption(iri, `The IRI of the prefix ${excerpt(name)}`);
  }
  return entries;
}
