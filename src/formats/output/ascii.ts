/** Documents in ASCII alone. */
import {
  encodeBlank,
  type EncodedTerm,
  encodeTriple,
  isBlankTerm,
  isTripleTerm,
  partsOfTriple,
  valueOfTerm,
} from '../../terms/encoded-term.js';
import type { QuadWriter } from './writer.js';

const NOT_ASCII = /[^\0-\x7F]/gu;
const RENAMED = 'esc-';

const hex = (point: number, digits = 1): string => point.toString(16).toUpperCase().padStart(digits, '0');

export function isAscii(text: string): boolean {
  return text.search(NOT_ASCII) < 0;
}

/**
 * The label if it `fits`, or else one in ASCII that is also an XML name. A label that looks renamed is renamed too,
 * so distinct labels stay distinct without a table of them.
 */
export function fittingLabel(label: string, fits: boolean): string {
  if (fits && !label.startsWith(RENAMED)) return label;
  return RENAMED + label.replace(/[^A-Za-z0-9.-]/gu, (char) => `_${hex(char.codePointAt(0)!)}_`);
}

function withAsciiLabels(term: EncodedTerm): EncodedTerm {
  if (isBlankTerm(term)) return encodeBlank(fittingLabel(valueOfTerm(term), isAscii(term)));
  if (!isTripleTerm(term)) return term;
  const [subject, predicate, object] = partsOfTriple(term);
  return encodeTriple(withAsciiLabels(subject), predicate, withAsciiLabels(object));
}

const ESCAPES = {
  turtle(char: string): string {
    const point = char.codePointAt(0)!;
    return point > 0xffff ? `\\U${hex(point, 8)}` : `\\u${hex(point, 4)}`;
  },
  json: (char: string): string => char.replace(/[^]/g, (unit) => `\\u${hex(unit.charCodeAt(0), 4)}`),
  xml: (char: string): string => `&#x${hex(char.codePointAt(0)!)};`,
};

/** Escapes all that a writer writes. Precondition: its names, which have no escapes, are in ASCII. */
export function inAscii(writer: QuadWriter, syntax: keyof typeof ESCAPES): QuadWriter {
  function* escaped(pieces: Iterable<string>): Generator<string, void> {
    for (const piece of pieces) yield piece.replace(NOT_ASCII, ESCAPES[syntax]);
  }
  return {
    check: (term, position) => writer.check(term, position),
    // JSON can escape a label, and the writer of XML renames them anyway.
    write: ({ terms, cells }) =>
      escaped(writer.write({ terms: syntax === 'turtle' ? terms.map(withAsciiLabels) : terms, cells })),
    finish: () => escaped(writer.finish()),
  };
}
