import { BOOLEAN, type OptionRule, RECORD, STRING } from '../../errors/options.js';
import type { Prefixes } from '../../terms/objects/namespace.js';

/** How a document is written. An option that the format has no use for is checked, and has no effect. */
export interface SerializerOptions {
  /** A name such as `'turtle'`, a media type or an extension. */
  format: string;
  /** Shorten IRIs in Turtle, TriG and RDF/XML, and in JSON-LD unless `context` is given. `{}` gives none. */
  prefixes?: Prefixes;
  /** Is declared in the document, and makes the IRIs below it relative. N-Triples and N-Quads have none. */
  baseIri?: string;
  /**
   * Sorts Turtle and TriG, nests blank nodes and lists, and declares only the prefixes that are used. All quads are
   * held in memory until the end.
   */
  pretty?: boolean;
  /** Escapes every character outside ASCII. */
  ascii?: boolean;
  /** The JSON-LD context to write and to shorten by: an object, an array of them, or a document with `@context`. */
  context?: object;
}

/** The options as plain data. */
export type WriteOptions = SerializerOptions & { prefixes?: Record<string, string> };

/** A replacer for `JSON.stringify`, which by itself would leave out a function, and make `{}` of a promise. */
function onlyJson(_name: string, part: unknown): unknown {
  if (/ (Object|Array|String|Number|Boolean|Null|Undefined)]/.test(Object.prototype.toString.call(part)))
    return part;
  throw new TypeError();
}

const CONTEXT: OptionRule = {
  expected: 'a JSON-LD context as plain JSON data (fetch a remote one first)',
  accepts(value) {
    try {
      return (Array.isArray(value) || RECORD.accepts(value)) && !!JSON.stringify(value, onlyJson);
    } catch {
      return false;
    }
  },
};

export const WRITE_RULES: Record<keyof SerializerOptions, OptionRule> = {
  format: STRING,
  prefixes: RECORD,
  baseIri: STRING,
  pretty: BOOLEAN,
  ascii: BOOLEAN,
  context: CONTEXT,
};
