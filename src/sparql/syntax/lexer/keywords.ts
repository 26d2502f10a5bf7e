/** The keywords of the grammar, and the number of arguments of those that are functions. */
import { isAsciiLetter } from './terminals.js';

export type Arity = readonly [fewest: number, most: number];

const FUNCTIONS: readonly (readonly [Arity, names: string])[] = [
  [[0, 0], 'NOW RAND STRUUID UUID'],
  [[0, 1], 'BNODE'],
  [[0, Infinity], 'COALESCE CONCAT'],
  [[1, 1], 'ABS BOUND CEIL DATATYPE DAY ENCODE_FOR_URI FLOOR HASLANG HASLANGDIR HOURS IRI ISBLANK ISIRI'],
  [[1, 1], 'ISLITERAL ISNUMERIC ISTRIPLE ISURI LANG LANGDIR LCASE MD5 MINUTES MONTH OBJECT PREDICATE ROUND'],
  [[1, 1], 'SECONDS SHA1 SHA256 SHA384 SHA512 STR STRLEN SUBJECT TIMEZONE TZ UCASE URI YEAR'],
  [[2, 2], 'CONTAINS LANGMATCHES SAMETERM STRAFTER STRBEFORE STRDT STRENDS STRLANG STRSTARTS'],
  [[2, 3], 'REGEX SUBSTR'],
  [[3, 3], 'IF STRLANGDIR TRIPLE'],
  [[3, 4], 'REPLACE'],
];

const OTHER_KEYWORDS =
  'ADD ALL AS ASC ASK AVG BASE BIND BY CLEAR CONSTRUCT COPY COUNT CREATE DATA DEFAULT DELETE DESC DESCRIBE ' +
  'DISTINCT DROP EXISTS FALSE FILTER FROM GRAPH GROUP GROUP_CONCAT HAVING IN INSERT INTO LIMIT LOAD MAX MIN MINUS ' +
  'MOVE NAMED NOT OFFSET OPTIONAL ORDER PREFIX REDUCED SAMPLE SELECT SEPARATOR SERVICE SILENT SUM TO TRUE UNDEF ' +
  'UNION USING VALUES VERSION WHERE WITH';

const LONGEST_KEYWORD = 'ENCODE_FOR_URI'.length;
/** How many keywords without a space between them are looked at before the first is believed. */
const LOOKAHEAD = 8;

let table: Map<string, Arity | undefined> | undefined;

export function keywords(): ReadonlyMap<string, Arity | undefined> {
  if (!table) {
    table = new Map();
    for (const name of OTHER_KEYWORDS.split(' ')) table.set(name, undefined);
    for (const [arity, names] of FUNCTIONS) for (const name of names.split(' ')) table.set(name, arity);
  }
  return table;
}

/** Undefined for all but the built-in functions. Aggregates and EXISTS have a syntax of their own. */
export function arityOf(keyword: string): Arity | undefined {
  return keywords().get(keyword);
}

/**
 * The longest keyword at `start`, in upper case but for `a`. Keywords need no space between them, but letters that do
 * not split into keywords can be nothing else either. They give none, so that an error names `address`, not `ress`.
 */
export function keywordAt(text: string, start: number): string | undefined {
  const first = longestKeywordAt(text, start);
  // Inside a word, the look ahead has been done.
  if (isAsciiLetter(text.charCodeAt(start - 1))) return first;
  let at = start;
  for (let keyword = first, count = 1; keyword; count++) {
    at += keyword.length;
    if (count === LOOKAHEAD || (!isAsciiLetter(text.charCodeAt(at)) && text[at] !== '_')) return first;
    keyword = longestKeywordAt(text, at);
  }
  return undefined;
}

function longestKeywordAt(text: string, start: number): string | undefined {
  const word = /^\w*/.exec(text.slice(start, start + LONGEST_KEYWORD))![0].toUpperCase();
  for (let length = word.length; length > 1; length--) {
    const keyword = word.slice(0, length);
    if (keywords().has(keyword)) return keyword;
  }
  return text[start] === 'a' ? 'a' : undefined;
}
