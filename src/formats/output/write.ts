import { excerpt } from '../../errors/describe.js';
import { SixfoldError } from '../../errors/error.js';
import { iriProblem } from '../../terms/grammar.js';
import { inAscii, isAscii } from './ascii.js';
import { resolveFormat } from '../format.js';
import { checkIriOption } from '../../terms/iri-option.js';
import { contextOfPrefixes, OutputContext } from '../jsonld/output-context.js';
import { JsonLdWriter } from '../jsonld/writer.js';
import { NQuadsWriter } from '../nquads/writer.js';
import { RdfXmlWriter } from '../rdfxml/writer.js';
import { Abbreviator, isPrefixName } from '../turtle/abbreviator.js';
import { PrettyTurtleWriter } from '../turtle/pretty-writer.js';
import { TurtleWriter } from '../turtle/writer.js';
import type { SerializerOptions } from './write-options.js';
import type { Prefix, QuadWriter } from './writer.js';

/**
 * Gives a function that makes a writer for each document. All options are checked and copied here, also those that
 * the format has no use for. Precondition: they passed `WRITE_RULES`.
 */
export function configureWriters(options: SerializerOptions): () => QuadWriter {
  const { baseIri, pretty, ascii = false } = options;
  const format = resolveFormat(options.format);
  const prefixes = checkedPrefixes(options.prefixes ?? {}).filter(([name]) => !ascii || isAscii(name));
  if (baseIri !== undefined) checkIriOption(baseIri, 'baseIri');
  const given = options.context && new OutputContext(options.context, baseIri);
  const encoded = (writer: QuadWriter, syntax: 'turtle' | 'json' | 'xml'): QuadWriter =>
    ascii ? inAscii(writer, syntax) : writer;
  switch (format) {
    case 'ntriples':
    case 'nquads':
      return () => encoded(new NQuadsWriter(format), 'turtle');
    case 'turtle':
    case 'trig': {
      const abbreviator = new Abbreviator(prefixes, baseIri, ascii);
      return () => encoded(new (pretty ? PrettyTurtleWriter : TurtleWriter)(format, abbreviator), 'turtle');
    }
    case 'jsonld': {
      const context = given ?? new OutputContext(contextOfPrefixes(prefixes), baseIri);
      return () => encoded(new JsonLdWriter(context), 'json');
    }
    case 'rdfxml':
      return () => encoded(new RdfXmlWriter(prefixes, baseIri, ascii), 'xml');
  }
}

export function createQuadWriter(options: SerializerOptions): QuadWriter {
  return configureWriters(options)();
}

/** Those of some documents' prefixes that the option `prefixes` accepts. */
export function writablePrefixes(prefixes: Record<string, string>): Record<string, string> {
  return Object.fromEntries(
    Object.entries(prefixes).filter(
      ([name, iri]) => isPrefixName(name) && !iriProblem(iri) && !/[\uFFFE\uFFFF]/.test(iri),
    ),
  );
}

function checkedPrefixes(prefixes: Record<string, string>): Prefix[] {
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
