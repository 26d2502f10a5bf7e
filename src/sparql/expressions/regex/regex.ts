/** XPath regular expressions that cannot hang: each text goes to the engine that is safe for its length. */
import { BoundedSearch } from './bounded.js';
import { NativeMatcher } from './native.js';
import { parsePattern } from './parse.js';
import { Program } from './program.js';
import type { Match } from './syntax.js';

/** A search throws `LIMIT` if it takes too many steps. */
export interface Regex {
  readonly groupCount: number;
  /** The flag `q`: no character of the pattern or of a replacement is special. */
  readonly quoted: boolean;
  test(text: string): boolean;
  /** From left to right, without overlaps. */
  matches(text: string): Iterable<Match>;
}

/** Undefined if the pattern or the flags are malformed. See `parsePattern` for `isConstant`. */
export function compileRegex(source: string, flags: string, isConstant = false): Regex | undefined {
  const pattern = parsePattern(source, flags, isConstant);
  if (!pattern) return undefined;
  const native = new NativeMatcher(pattern);
  let program: Program | undefined;
  const search = (text: string) => new BoundedSearch((program ??= new Program(pattern)), text);
  return {
    groupCount: pattern.groupCount,
    quoted: flags.includes('q'),
    test: (text) => (text.length <= native.safeLength ? native.test(text) : search(text).find()),
    matches: (text) => (text.length <= native.safeLength ? native.matches(text) : search(text).matches()),
  };
}
