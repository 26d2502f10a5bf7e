import { excerpt } from '../../errors/describe.js';
import { hasLoneSurrogate } from '../../terms/grammar.js';
import { errorAt, LOSSY_ADVICE, MAX_PENDING_LENGTH } from '../input/reader.js';
import { LongInteger } from './numbers.js';

/** Expansion recurses with large frames, and a worker's stack is small. */
const MAX_JSON_DEPTH = 200;
/** The whole document is held, since a context or a graph's name may come after what it applies to. */
const MAX_JSON_LENGTH = 2 ** 29;

/** The line on which an object starts. */
export const LINE = Symbol('line');

export type Json = null | boolean | number | string | LongInteger | Json[] | JsonObject;
export interface JsonObject {
  [key: string]: Json;
  [LINE]?: number;
}

const WORD = /[^\s,:[\]{}"]*/y;
const NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$/;
// eslint-disable-next-line no-control-regex
const NEEDS_DECODING = /[\\\x00-\x1f]/;
const CONSTANTS = new Map<string, Json>([
  ['true', true],
  ['false', false],
  ['null', null],
]);

const EXPECTED = {
  value: 'a value',
  firstValue: 'a value or "]"',
  key: 'a key in double quotes',
  firstKey: 'a key in double quotes or "}"',
  colon: '":"',
  comma: '"," or a closing bracket',
  end: 'the end of the document',
};

/**
 * Builds a JSON value from slices of text. `JSON.parse` would hold the thread, name no line, round long integers
 * and drop the first of two equal keys.
 */
export class JsonParser {
  value: Json = null;
  private readonly containers: (Json[] | JsonObject)[] = [];
  private expected: keyof typeof EXPECTED = 'value';
  private key = '';
  private line = 1;
  private length = 0;
  /** The start of a string or a word that the last slice ended in. */
  private pending = '';
  private isEscapeOpen = false;

  constructor(private readonly lossy: boolean) {}

  write(text: string): void {
    if ((this.length += text.length) > MAX_JSON_LENGTH) {
      throw errorAt('LIMIT', `JSON-LD may have ${MAX_JSON_LENGTH} characters at most`, this.line);
    }
    if (text === '') return;
    let at = !this.pending ? 0 : this.pending[0] === '"' ? this.string(text, 0, 0) : this.word(text, 0);
    while (at < text.length) {
      const char = text[at];
      if (char === ' ' || char === '\t') at++;
      else if (char === '"') at = this.string(text, at, at + 1);
      else if (this.punctuation(char, text[at + 1])) at++;
      else at = this.word(text, at);
    }
    if (this.pending.length > MAX_PENDING_LENGTH) {
      throw errorAt('LIMIT', `No token ends within ${MAX_PENDING_LENGTH} characters`, this.line);
    }
  }

  end(): void {
    if (this.containers.length === 0) this.write(' ');
    if (this.expected !== 'end' || this.pending) this.fail('The JSON ends early, and may be cut off');
  }

  /** Takes the character if it is a line break or a mark of JSON's own. */
  private punctuation(char: string, next: string | undefined): boolean {
    switch (char) {
      case '\n':
      case '\r':
        if (char === '\n' || next !== '\n') this.line++;
        return true;
      case '{':
      case '[': {
        const container = char === '[' ? [] : { [LINE]: this.line };
        this.add(container, char);
        if (this.containers.push(container) > MAX_JSON_DEPTH) {
          throw errorAt('LIMIT', `JSON may nest ${MAX_JSON_DEPTH} deep at most`, this.line);
        }
        this.expected = char === '[' ? 'firstValue' : 'firstKey';
        return true;
      }
      case '}':
      case ']': {
        const isEmpty = this.expected === (char === ']' ? 'firstValue' : 'firstKey');
        if (!isEmpty && this.expected !== 'comma') this.unexpected(char);
        if (Array.isArray(this.containers.pop()) !== (char === ']'))
          this.fail(`"${char}" is the wrong bracket`);
        this.expected = this.containers.length > 0 ? 'comma' : 'end';
        return true;
      }
      case ',':
        if (this.expected !== 'comma') this.unexpected(char);
        this.expected = Array.isArray(this.containers.at(-1)) ? 'value' : 'key';
        return true;
      case ':':
        if (this.expected !== 'colon') this.unexpected(char);
        this.expected = 'value';
        return true;
      default:
        return false;
    }
  }

  /** Reads on in a string, whose part in this slice starts at `start`, and returns where it stopped. */
  private string(text: string, start: number, from: number): number {
    const content = this.isEscapeOpen ? from + 1 : from;
    let end = text.indexOf('"', content);
    while (end >= 0 && isEscaped(text, content, end)) end = text.indexOf('"', end + 1);
    this.isEscapeOpen = end < 0 && isEscaped(text, content, text.length);
    if (end < 0) {
      this.pending += text.slice(start);
      return text.length;
    }
    const written = this.pending ? (this.pending + text.slice(0, end)).slice(1) : text.slice(from, end);
    this.pending = '';
    const value = NEEDS_DECODING.test(written) ? this.decode(written) : written;
    if (this.expected === 'key' || this.expected === 'firstKey') {
      this.key = value;
      this.expected = 'colon';
    } else {
      this.add(value, value);
    }
    return end + 1;
  }

  private decode(written: string): string {
    let value: string;
    try {
      value = JSON.parse(`"${written}"`) as string;
    } catch {
      this.fail(
        `The string ${excerpt(written)} holds a line break, a control character or an invalid escape`,
      );
    }
    if (hasLoneSurrogate(value)) this.fail(`The string ${excerpt(written)} holds a lone surrogate`);
    return value;
  }

  private word(text: string, start: number): number {
    WORD.lastIndex = start;
    const part = WORD.exec(text)![0];
    const word = this.pending + part;
    const end = start + part.length;
    this.pending = end === text.length ? word : '';
    if (this.pending) return end;
    if (NUMBER.test(word)) this.add(this.number(word), word);
    else if (CONSTANTS.has(word)) this.add(CONSTANTS.get(word)!, word);
    else this.unexpected(word || text[start]);
    return end;
  }

  private number(word: string): Json {
    const value = Number(word);
    if (!Number.isFinite(value)) this.fail(`The number ${excerpt(word)} is too large`);
    return /^-?\d{16,21}$/.test(word) && !Number.isSafeInteger(value) ? new LongInteger(word) : value;
  }

  private add(value: Json, written: string): void {
    if (this.expected !== 'value' && this.expected !== 'firstValue') this.unexpected(written);
    const container = this.containers.at(-1);
    this.expected = container ? 'comma' : 'end';
    if (!container) this.value = value;
    else if (Array.isArray(container)) container.push(value);
    else if (this.key in container) this.redefine(container, value);
    else container[this.key] = value;
  }

  /** For a key that is repeated, or that objects inherit, as they do `__proto__`. */
  private redefine(object: JsonObject, value: Json): void {
    const { key } = this;
    if (Object.hasOwn(object, key) && object[key] !== value && !this.lossy) {
      this.fail(`The key ${excerpt(key)} is repeated, which hides its first value. ${LOSSY_ADVICE}`);
    }
    Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true });
  }

  private unexpected(found: string): never {
    this.fail(`The JSON is malformed: expected ${EXPECTED[this.expected]} but found ${excerpt(found)}`);
  }

  private fail(problem: string): never {
    throw errorAt('SYNTAX', problem, this.line);
  }
}

/** Whether an odd number of backslashes, none before `from`, stands before `at`. */
function isEscaped(text: string, from: number, at: number): boolean {
  let start = at;
  while (start > from && text[start - 1] === '\\') start--;
  return (at - start) % 2 === 1;
}
