/** REGEX and REPLACE. */
import { type FunctionDefinition, type Family, variadic } from '../evaluator.js';
import { compileRegex, type Regex } from '../regex/regex.js';
import { replaceAll } from '../regex/replace.js';
import { textLike } from '../text.js';
import { booleanValue, isText, type Value } from '../value.js';

/** How many patterns one call keeps compiled, where its pattern comes from the data. */
const CACHED_PATTERNS = 16;

type RegexSource = (pattern: Value, flags: Value | undefined) => Regex | undefined;

/** A constant is the same object in every row, so it is found without a look-up. */
function cachingSource(isConstant = false): RegexSource {
  const cache = new Map<string, Regex | undefined>();
  let last: { pattern: Value; flags: Value | undefined; regex: Regex | undefined } | undefined;
  return (pattern, flags) => {
    if (last?.pattern === pattern && last.flags === flags) return last.regex;
    if (pattern.type !== 'string' || (flags && flags.type !== 'string')) return undefined;
    const letters = flags?.text ?? '';
    const key = `${letters.length} ${letters}${pattern.text}`;
    if (!cache.has(key)) {
      if (cache.size === CACHED_PATTERNS) cache.clear();
      cache.set(key, compileRegex(pattern.text, letters, isConstant));
    }
    last = { pattern, flags, regex: cache.get(key) };
    return last.regex;
  };
}

const regex: FunctionDefinition = (args, environment, areConstant) => {
  const regexOf = cachingSource(areConstant?.[1] && (areConstant[2] ?? true));
  return variadic(2, 3, ([input, pattern, flags]) =>
    isText(input.type) ? booleanValue(regexOf(pattern, flags)?.test(input.text)) : undefined,
  )(args, environment);
};

const replace: FunctionDefinition = (args, environment, areConstant) => {
  const regexOf = cachingSource(areConstant?.[1] && (areConstant[3] ?? true));
  return variadic(3, 4, ([input, pattern, replacement, flags]) => {
    const compiled =
      isText(input.type) && replacement.type === 'string' ? regexOf(pattern, flags) : undefined;
    const text = compiled && replaceAll(input.text, compiled, replacement.text);
    return text === undefined ? undefined : textLike(input, text);
  })(args, environment);
};

export const PATTERNS: Family = { regex, replace };
