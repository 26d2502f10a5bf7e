import { excerpt } from '../../errors/describe.js';
import { SixfoldError } from '../../errors/error.js';
import { iriProblem, isBlankLabel } from '../../terms/grammar.js';
import { checkIriOption } from '../../terms/iri-option.js';
import { type Format, resolveFormat } from '../format.js';
import { type SyntaxName, syntaxOf, type SyntaxWriting } from '../syntax.js';
import { isAscii } from './ascii.js';
import type { WriteOptions } from './write-options.js';
import type { Prefix, QuadWriter } from './writer.js';

/** The options of a writer, checked and copied. */
export interface WriterSettings {
  readonly format: Format;
  readonly prefixes: readonly Prefix[];
  readonly baseIri: string | undefined;
  readonly pretty: boolean;
  readonly ascii: boolean;
  readonly context: object | undefined;
}

/** The syntaxes that `configureWriters` needs for these options. */
export function syntaxesFor({ format, context }: WriteOptions): SyntaxName[] {
  return [syntaxOf(resolveFormat(format)), ...(context ? ['jsonld' as const] : [])];
}

/**
 * Gives a function that makes a writer for each document. All options are checked and copied here, also those that
 * the format has no use for. Precondition: they passed `WRITE_RULES`.
 */
export function configureWriters(
  options: WriteOptions,
  syntaxes: Partial<Record<SyntaxName, SyntaxWriting>>,
): () => QuadWriter {
  const { baseIri, context, pretty = false, ascii = false } = options;
  const format = resolveFormat(options.format);
  const prefixes = checkedPrefixes(options.prefixes ?? {}).filter(([name]) => !ascii || isAscii(name));
  if (baseIri !== undefined) checkIriOption(baseIri, 'baseIri');
  const settings = { format, prefixes, baseIri, pretty, ascii, context };
  // Only JSON-LD's writer can check a context.
  if (context && format !== 'jsonld') syntaxes.jsonld!.configureWriter(settings);
  return syntaxes[syntaxOf(format)]!.configureWriter(settings);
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

/** Turtle's PN_PREFIX, without the uses of a dot that common parsers misread. */
function isPrefixName(name: string): boolean {
  return name === '' || (isBlankLabel(name) && !/^[\d_]|\.\.|^(?:true|false)\./.test(name));
}
