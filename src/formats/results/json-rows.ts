import { excerpt, messageOf } from '../../errors/describe.js';
import { SixfoldError } from '../../errors/error.js';
import { foreignSyntax, HEAD_LENGTH } from '../input/foreign.js';

/** Inside the document, its `results` and their `bindings`. */
const ROWS_DEPTH = 3;
const KEY_LENGTH = '"bindings"'.length;

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (cause) {
    throw new SixfoldError('SYNTAX', `The JSON is malformed: ${messageOf(cause)}`, { cause });
  }
}

/**
 * Takes the rows out of SPARQL JSON results as their text comes in, so that a large document is neither held nor
 * parsed at once. It follows only brackets and strings; `JSON.parse` sees every part, and judges it.
 */
export class JsonRows {
  /** The text up to the bracket that opens the rows, once that has come. */
  private opening = '';
  /** The later text, less the rows that were taken out. */
  private rest = '';
  private depth = 0;
  private isInRows = false;
  private isEscaped = false;
  /** The start of the string that is being read, with its opening quote. Empty outside strings. */
  private string = '';
  /** The latest string at each of the outer depths. Where a bracket opens, that is its key. */
  private readonly keys: string[] = [];

  get heldLength(): number {
    return this.opening.length + this.rest.length;
  }

  /** The rows that are known to be complete after this text. */
  push(text: string): unknown[] {
    let start = 0;
    let lastComma = -1;
    for (let at = 0; at < text.length; at++) {
      const char = text[at];
      if (this.string) this.readInString(char);
      else if (char === '"') this.string = char;
      else if (char === ',' && this.isInRows && this.depth === ROWS_DEPTH) lastComma = at;
      else if (char === '}' || char === ']') this.isInRows = --this.depth >= ROWS_DEPTH && this.isInRows;
      else if ((char === '{' || char === '[') && ++this.depth === ROWS_DEPTH && this.opensRows(char)) {
        start = at + 1;
        this.opening = this.rest + text.slice(0, start);
        this.rest = '';
        this.isInRows = true;
      }
    }
    if (lastComma < 0) {
      this.rest += text.slice(start);
      return [];
    }
    const rows = parse(`[${this.rest}${text.slice(start, lastComma)}]`) as unknown[];
    this.rest = text.slice(lastComma + 1);
    return rows;
  }

  /** The document, with only those rows that `push` has not returned. */
  finish(): unknown {
    const text = this.opening + this.rest;
    const head = text.trimStart().slice(0, HEAD_LENGTH);
    if (head === '') throw new SixfoldError('SYNTAX', 'The document is empty.');
    if (head[0] !== '{') {
      const found = head[0] === '<' ? foreignSyntax(head) : undefined;
      throw new SixfoldError('SYNTAX', `Expected a JSON object, but found ${found ?? excerpt(head)}.`);
    }
    if (this.depth > 0) throw new SixfoldError('SYNTAX', 'The JSON is cut off before its end.');
    return parse(text);
  }

  private readInString(char: string): void {
    if (this.depth < ROWS_DEPTH && this.string.length <= KEY_LENGTH) this.string += char;
    if (char === '"' && !this.isEscaped) {
      if (this.depth < ROWS_DEPTH) this.keys[this.depth] = this.string;
      this.string = '';
    }
    this.isEscaped = char === '\\' && !this.isEscaped;
  }

  private opensRows(bracket: string): boolean {
    return bracket === '[' && !this.opening && this.keys[1] === '"results"' && this.keys[2] === '"bindings"';
  }
}
