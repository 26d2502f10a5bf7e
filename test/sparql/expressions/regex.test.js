import { expect, it } from 'vitest';
import { BoundedSearch } from '../../../src/sparql/expressions/regex/bounded.js';
import { NativeMatcher } from '../../../src/sparql/expressions/regex/native.js';
import { parsePattern } from '../../../src/sparql/expressions/regex/parse.js';
import { Program } from '../../../src/sparql/expressions/regex/program.js';
import { compileRegex } from '../../../src/sparql/expressions/regex/regex.js';
import { Random } from '../../model/random.js';
import { behaves, evaluate, overLimit, table } from './evaluate.js';

behaves(
  'patterns mean what XPath says',
  table`
  REGEX("Alice"@en, "^ali", "i") => true
  REGEX("😀", "^.$") => true
  REGEX("a\rc", "a.c") => false
  REGEX("a\nc", "a.c", "s") => true
  REGEX("a\nb\n", "^b$") => false
  REGEX("a\nb\n", "^b$", "m") => true
  REGEX("a\n", "^$", "m") => false
  REGEX("a b", " a [ ] b ", "x") => true
  REGEX("A.(", "a.(", "qi") => true
  REGEX("ab", "a.", "q") => false
  REGEX("٣é", "^\\d\\w$") => true
  REGEX("_", "\\w") => false
  REGEX("a", "^[^\\S]$") => false
  REGEX("x:y-1", "^\\i\\c*$") => true
  REGEX("1", "^\\I$") => true
  REGEX("e", "[a-z-[aeiou]]") => false
  REGEX("e", "[a-z-[aeiou-[e]]]") => true
  REGEX("-", "[a-]") => true
  REGEX("Яa", "^\\p{IsCyrillic}\\P{Lu}$") => true
  REGEX("abab", "^(ab)\\1$") => true
  REGEX("aA0", "^(a)\\10$", "i") => true
  REGEX("b", "^(a*)*b\\1$") => true
  REGEX("un café", "\\bcaf\\b") => false
  REGEX("a/b", "a\\/b") => true
  REGEX("A", "(?i)a") => true
  REGEX("x\nA\nb", "(?is)^a.b", "m") => true
  REGEX("A", "(?i)a", "q") => false
  REPLACE("Aa", "(?i)(a)", "[$1]") => "[A][a]"
`,
);

behaves(
  'a malformed pattern is an error',
  table`
  REGEX("a", "(a") => error
  REGEX("a", "a)") => error
  REGEX("a", "a**") => error
  REGEX("a", "a{2,1}") => error
  REGEX("a", "[z-a]") => error
  REGEX("a", "(a\\1)") => error
  REGEX("a", "a\\") => error
  REGEX("a", "a", "z") => error
  REGEX("a", "a"@en) => error
  REGEX(:a, "a") => error
`,
);

it.each([
  ['a(?=b)', '', 'look-ahead'],
  ['(?<!a)b', '', 'look-behind'],
  ['(?<name>a)', '', 'named groups'],
  ['a(?i)b', '', '"(?i)"'],
  ['(?i:a)', '', '"(?i:"'],
  ['a++', '', 'possessive'],
  ['\\x41', '', 'escape \\x'],
  ['\\Aa', '', 'escape \\A'],
  ['\\pL', '', 'without braces'],
  ['\\p{IsTamil}', '', '"IsTamil"'],
  ['[[:alpha:]]', '', 'POSIX'],
  ['a{,3}', '', 'no quantifier'],
  ['{name}', '', 'no quantifier'],
  ['a', 'gi', 'flag "g"'],
])('refuses the constant %s of another dialect, and names what it lacks', (source, flags, cause) => {
  const [pattern, letters] = [source, flags].map((text) => JSON.stringify(text));
  const refusal = expect.objectContaining({
    code: 'INVALID_ARGUMENT',
    message: expect.stringContaining(cause),
  });
  expect(() => evaluate(`REGEX(?text, ${pattern}, ${letters})`, { text: '"ab' })).toThrow(refusal);
  expect(() => evaluate(`REPLACE("ab", CONCAT(${pattern}), "", ${letters})`)).toThrow(pattern);
  expect(evaluate(`REGEX("ab", ?fromData, ${letters})`, { fromData: `"${source}` })).toBeUndefined();
});

it('takes an unusable flag from the data for a type error', () => {
  expect(evaluate('REGEX("ab", "a", ?flags)', { flags: '"g' })).toBeUndefined();
  expect(evaluate('REPLACE("ab", "a", "", ?flags)', { flags: '"g' })).toBeUndefined();
});

behaves(
  'REPLACE fills in groups',
  table`
  REPLACE("abracadabra"@en, "a.*?a", "*") => "*c*bra"@en
  REPLACE("abcd", "(ab)|(a)", "[1=$1][2=$2]") => "[1=ab][2=]cd"
  REPLACE("ab", "(a)", "$0$12$5") => "aa2b"
  REPLACE("ab", "a", "\\$\\\\&") => "$\\&b"
  REPLACE("a.b", ".", "$1\\", "q") => "a$1\\b"
  REPLACE("abc", "(?:(a)|b)+", "[$1]") => "[a]c"
  REPLACE("a😀", "[^a]", "-") => "a-"
  REPLACE("a b", "\\b", "|") => "|a| |b|"
  REPLACE("ab", "a", "$") => error
  REPLACE("ab", "a", "\\n") => error
  REPLACE("ab", "x*", "-") => error
`,
);

it.each(['(a+)+$', '^(a|a)*$', '(a*)*b', 'a*a*a*a*a*a*b', '(a?){30}a{30}b', '(.*a){12}$'])(
  'answers %s, on which plain backtracking would not end',
  (source) => {
    const regex = compileRegex(source, '');
    for (const length of [15, 60, 5000]) expect(regex.test(`${'a'.repeat(length)}!`)).toBe(false);
  },
);

it('stops a runaway search with a back-reference', () => {
  expect(() => compileRegex('^(a+)+\\1$', '').test(`${'a'.repeat(60)}!`)).toThrow(overLimit);
});

it.each([
  ['long', 'a'.repeat(100_001)],
  ['deep', '('.repeat(101) + ')'.repeat(101)],
  ['repetitive', '((a?){1000}){1000}'],
])('refuses a pattern that is too %s', (_, source) => {
  expect(() => compileRegex(source, '').test('a')).toThrow(overLimit);
});

it('leaves everyday patterns on everyday texts to the native engine', () => {
  const safeLength = (source) => new NativeMatcher(parsePattern(source, 'i')).safeLength;
  expect(safeLength('^(person|agent)s?$')).toBe(Infinity);
  expect(safeLength('^[a-z]+ing$')).toBeGreaterThan(100_000);
  expect(safeLength('has.*name')).toBeGreaterThan(500);
});

it('finds the same matches and groups with both engines', () => {
  const random = new Random(2);
  const atom = (depth) =>
    depth > 0 && random.chance(35)
      ? `${random.pick(['(', '(?:'])}${choice(depth - 1)})`
      : random.pick(['a', 'b', 'A', '.', '[^a]', '\\w', '😀', '^', '$', '\\b']);
  const piece = (depth) =>
    atom(depth) + random.pick(['', '', '', '', '*', '+', '?', '*?', '+?', '??', '{2}', '{1,2}']);
  const sequence = (depth) => random.some(3, () => piece(depth)).join('');
  const choice = (depth) => [sequence(depth), ...random.some(1, () => sequence(depth))].join('|');
  const listed = (matches) => [...matches].map(({ start, groups }) => [start, ...groups]);

  let compared = 0;
  for (let round = 0; round < 500; round++) {
    const [source, flags] = [choice(2), random.pick(['', 'i', 'm', 's'])];
    const pattern = parsePattern(source, flags);
    const [native, program] = [new NativeMatcher(pattern), new Program(pattern)];
    const text = random.some(6, () => random.pick(['a', 'a', 'b', '\n', '😀'])).join('');
    const message = JSON.stringify({ source, flags, text });
    expect(new BoundedSearch(program, text).find(), message).toBe(native.test(text));
    if (text.length > native.safeLength) continue;
    expect(listed(new BoundedSearch(program, text).matches()), message).toEqual(listed(native.matches(text)));
    compared++;
  }
  expect(compared).toBeGreaterThan(150);
});
