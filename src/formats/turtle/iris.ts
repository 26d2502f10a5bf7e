import { excerpt } from '../../errors/describe.js';
import { resolveUnchecked } from '../../iri/resolve.js';
import { asEncodedTerm, type EncodedTerm, encodeIri } from '../../terms/encoded-term.js';
import { hasScheme, iriProblem } from '../../terms/grammar.js';
import { NO_BASE } from '../input/quad-sink.js';
import { unescape } from '../nquads/unescape.js';
import type { Cursor } from './cursor.js';
import { decodeLocal, endOfLocal } from './names.js';

const COLON_IN_FIRST_SEGMENT = /^[^/?#]*:/;

/** Reads IRIs in brackets and prefixed names, under the base and the prefixes that are in force. */
export class IriReader {
  /** The encoded IRI of each prefix. */
  readonly namespaces = new Map<string, EncodedTerm>();

  constructor(
    private readonly cursor: Cursor,
    public base: string | undefined,
  ) {}

  /**
   * Reads `<iri>` and returns it unchecked, without the `>`. For an absolute, valid IRI without escapes that is its
   * encoded term, and otherwise it equals no valid encoded term.
   */
  raw(): string {
    const { cursor } = this;
    const { text, at } = cursor;
    const end = cursor.endOfIri(at);
    if (end < 0) throw cursor.error(`An IRI has no closing ">" before ${cursor.nameOfEnd(at)}`);
    cursor.at = end + 1;
    return text.slice(at, end);
  }

  /** The encoded term for what `raw` has just returned. */
  resolve(raw: string): EncodedTerm {
    const written = raw.slice(1);
    if (!iriProblem(written)) return asEncodedTerm(raw);
    const { cursor, base } = this;
    const start = cursor.at - raw.length - 1;
    const reference = unescape(written, 'iri', (offset, escape) => {
      throw cursor.error(`${escape} is not a valid escape`, start + 1 + offset);
    });
    let problem = iriProblem(hasScheme(reference) ? reference : `a:${reference}`);
    if (!problem) {
      if (hasScheme(reference)) return encodeIri(reference);
      if (COLON_IN_FIRST_SEGMENT.test(reference)) problem = 'has no valid scheme';
      else if (base === undefined) problem = NO_BASE;
      else return encodeIri(resolveUnchecked(reference, base));
    }
    throw cursor.error(`The IRI ${excerpt(reference)} ${problem}`, start);
  }

  /** Reads the prefixed name at the cursor, whose first colon is known, and returns it as it is written. */
  name(colon: number): string {
    const { cursor } = this;
    const { text, at } = cursor;
    return text.slice(at, (cursor.at = endOfLocal(cursor, colon + 1)));
  }

  /** The encoded term for what `name` has just returned. */
  expand(name: string): EncodedTerm {
    const { cursor } = this;
    const start = cursor.at - name.length;
    const colon = name.indexOf(':');
    const namespace = this.namespaces.get(name.slice(0, colon));
    if (namespace === undefined)
      throw cursor.error(`The prefix ${excerpt(name.slice(0, colon + 1))} is not declared`, start);
    const local = decodeLocal(name.slice(colon + 1));
    if (local === undefined) throw cursor.error(`${excerpt(name)} is not a valid prefixed name`, start);
    return asEncodedTerm([namespace, local].join(''));
  }
}
