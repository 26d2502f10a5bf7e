import { excerpt } from '../../errors/describe.js';
import type { SixfoldError } from '../../errors/error.js';
import { errorAt, LOSSY_ADVICE, MAX_PENDING_LENGTH } from '../input/reader.js';
import { type Json, JsonArray, JsonObject } from './json.js';
import { LongInteger } from './numbers.js';

/** Expansion recurses, and a worker's stack is small. */
const MAX_JSON_DEPTH = 200;

/** The memory that held JSON may take, and what its parts are taken to cost. These bytes are on the safe side. */
export const MAX_HELD_BYTES = 384 * 2 ** 20;
const CONTAINER_BYTES = 96;
const VALUE_BYTES = 48;
const KEY_BYTES = 48;
/** Each key of a large object also has a place in a map, and an entry while the object is read. */
const MANY_KEYS_BYTES = 224;
const CHARACTER_BYTES = 2;

/** From this many keys on, an object's repeated keys are found through a map. */
const MANY_KEYS = 16;

/** An array or an object that has not ended yet. It joins the container around it when it does. */
export interface OpenContainer {
  readonly container: JsonArray | JsonObject;
  readonly line: number;
  /** In an object: the key whose value is being read, and its line. */
  key: string;
  keyLine: number;
  places?: Map<string, number>;
  /** What its finished values cost. */
  bytes: number;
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
  /** The document, once it has ended, and the line on which it starts. */
  value: Json = null;
  valueLine = 1;
  /** Outermost first. */
  readonly open: OpenContainer[] = [];
  private expected: keyof typeof EXPECTED = 'value';
  private line = 1;
  /** The start of a string or a word that the last slice ended in. */
  private pending = '';
  private isEscapeOpen = false;

  /** `onRepeatedKey` returns if the later value is to replace the earlier one. */
  constructor(private readonly onRepeatedKey: (error: SixfoldError) => void) {}

  get heldBytes(): number {
    return this.open.reduce((sum, { bytes }) => sum + bytes, 0);
  }

  /** Hands over the finished items of an open array. */
  takeItems(array: OpenContainer): JsonArray {
    const items = new JsonArray();
    items.cells = array.container.cells.splice(0);
    array.bytes = 0;
    return items;
  }

  checkMemory(): void {
    if (this.heldBytes <= MAX_HELD_BYTES) return;
    const problem =
      `This part of the JSON-LD would take over ${MAX_HELD_BYTES / 2 ** 20} MiB of memory. ` +
      'Make its nodes the items of a top-level array or @graph, with @context and @id before that';
    throw errorAt('LIMIT', problem, this.line);
  }

  write(text: string): void {
    if (text === '') return;
    let at = !this.pending ? 0 : this.pending[0] === '"' ? this.string(text, 0, 0) : this.word(text, 0);
    while (at < text.length) {
      const char = text[at];
      if (char === ' ' || char === '\t') at++;
      else if (char === '"') at = this.string(text, at, at + 1);
      else if (this.punctuation(char, text[at + 1])) at++;
      else at = this.word(text, at);
    }
    // Strings are views on the slice, and keep all of it alive.
    const innermost = this.open.at(-1);
    if (innermost) innermost.bytes += CHARACTER_BYTES * text.length;
    if (this.pending.length > MAX_PENDING_LENGTH) {
      throw errorAt('LIMIT', `No token ends within ${MAX_PENDING_LENGTH} characters`, this.line);
    }
  }

  end(): void {
    if (this.open.length === 0) this.write(' ');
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
        this.expectValue(char);
        const container = char === '[' ? new JsonArray() : new JsonObject();
        if (this.open.push({ container, line: this.line, key: '', keyLine: 0, bytes: 0 }) > MAX_JSON_DEPTH) {
          throw errorAt('LIMIT', `JSON may nest ${MAX_JSON_DEPTH} deep at most`, this.line);
        }
        this.expected = char === '[' ? 'firstValue' : 'firstKey';
        return true;
      }
      case '}':
      case ']': {
        const isEmpty = this.expected === (char === ']' ? 'firstValue' : 'firstKey');
        if (!isEmpty && this.expected !== 'comma') this.unexpected(char);
        const { container, line, bytes } = this.open.pop()!;
        if (container instanceof JsonArray !== (char === ']')) this.fail(`"${char}" is the wrong bracket`);
        // An array that has grown keeps room to spare.
        if (!isEmpty) container.cells = container.cells.slice();
        this.add(container, line, bytes + CONTAINER_BYTES);
        return true;
      }
      case ',':
        if (this.expected !== 'comma') this.unexpected(char);
        this.expected = this.open.at(-1)!.container instanceof JsonArray ? 'value' : 'key';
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
      const object = this.open[this.open.length - 1];
      object.key = value;
      object.keyLine = this.line;
      this.expected = 'colon';
    } else {
      this.addScalar(value, value);
    }
    return end + 1;
  }

  private decode(written: string): string {
    try {
      return JSON.parse(`"${written}"`) as string;
    } catch {
      this.fail(
        `The string ${excerpt(written)} holds a line break, a control character or an invalid escape`,
      );
    }
  }

  private word(text: string, start: number): number {
    WORD.lastIndex = start;
    const part = WORD.exec(text)![0];
    const word = this.pending + part;
    const end = start + part.length;
    this.pending = end === text.length ? word : '';
    if (this.pending) return end;
    if (NUMBER.test(word)) this.addScalar(numberOf(word), word);
    else if (CONSTANTS.has(word)) this.addScalar(CONSTANTS.get(word)!, word);
    else this.unexpected(word || text[start]);
    return end;
  }

  private expectValue(written: string): void {
    if (this.expected !== 'value' && this.expected !== 'firstValue') this.unexpected(written);
  }

  private addScalar(value: Json, written: string): void {
    this.expectValue(written);
    this.add(value, this.line, 0);
  }

  private add(value: Json, line: number, bytes: number): void {
    const outer = this.open.at(-1);
    this.expected = outer ? 'comma' : 'end';
    if (!outer) {
      this.value = value;
      this.valueLine = line;
    } else if (outer.container instanceof JsonArray) {
      outer.bytes += bytes + VALUE_BYTES;
      outer.container.cells.push(value, line);
    } else {
      outer.bytes += bytes + VALUE_BYTES + (outer.places ? MANY_KEYS_BYTES : KEY_BYTES);
      this.define(outer, outer.container, value, line);
    }
  }

  private define(open: OpenContainer, object: JsonObject, value: Json, line: number): void {
    const { key, keyLine } = open;
    if (object.length === MANY_KEYS)
      open.places ??= new Map(Array.from({ length: MANY_KEYS }, (_, at) => [object.key(at), at]));
    const earlier = open.places ? (open.places.get(key) ?? -1) : object.indexOf(key);
    if (earlier < 0) {
      open.places?.set(key, object.length);
      object.set(object.length, key, value, keyLine, line);
    } else if (object.value(earlier) !== value) {
      const problem = `The key ${excerpt(key)} is repeated, which hides its value on line ${object.line(earlier)}`;
      this.onRepeatedKey(errorAt('SYNTAX', `${problem}. ${LOSSY_ADVICE}`, keyLine));
      object.set(earlier, key, value, keyLine, line);
    }
  }

  private unexpected(found: string): never {
    this.fail(`The JSON is malformed: expected ${EXPECTED[this.expected]} but found ${excerpt(found)}`);
  }

  private fail(problem: string): never {
    throw errorAt('SYNTAX', problem, this.line);
  }
}

function numberOf(word: string): Json {
  const value = Number(word);
  return /^-?\d{16,21}$/.test(word) && !Number.isSafeInteger(value) ? new LongInteger(word) : value;
}

/** Whether an odd number of backslashes, none before `from`, stands before `at`. */
function isEscaped(text: string, from: number, at: number): boolean {
  let start = at;
  while (start > from && text[start - 1] === '\\') start--;
  return (at - start) % 2 === 1;
}
