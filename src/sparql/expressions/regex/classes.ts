/** XML Schema's character classes, as text to go between the brackets of a JavaScript class. */

/** First and last code points in pairs, ascending. */
type CodePointRanges = readonly number[];

const SPACE: CodePointRanges = [0x09, 0x0a, 0x0d, 0x0d, 0x20, 0x20];

// prettier-ignore
const NAME_START: CodePointRanges = [
  0x3a, 0x3a, 0x41, 0x5a, 0x5f, 0x5f, 0x61, 0x7a, 0xc0, 0xd6, 0xd8, 0xf6, 0xf8, 0x2ff, 0x370, 0x37d, 0x37f, 0x1fff,
  0x200c, 0x200d, 0x2070, 0x218f, 0x2c00, 0x2fef, 0x3001, 0xd7ff, 0xf900, 0xfdcf, 0xfdf0, 0xfffd, 0x10000, 0xeffff,
];

const NAME: CodePointRanges = [
  ...NAME_START,
  0x2d,
  0x2e,
  0x30,
  0x39,
  0xb7,
  0xb7,
  0x300,
  0x36f,
  0x203f,
  0x2040,
].sort((a, b) => a - b);

/** JavaScript knows no Unicode blocks, so these are the ones that `\p{Is…}` can name. */
const BLOCKS = new Map<string, CodePointRanges>(
  Object.entries({
    IsBasicLatin: [0, 0x7f],
    'IsLatin-1Supplement': [0x80, 0xff],
    'IsLatinExtended-A': [0x100, 0x17f],
    'IsLatinExtended-B': [0x180, 0x24f],
    IsCombiningDiacriticalMarks: [0x300, 0x36f],
    IsGreek: [0x370, 0x3ff],
    IsGreekandCoptic: [0x370, 0x3ff],
    IsCyrillic: [0x400, 0x4ff],
    IsArmenian: [0x530, 0x58f],
    IsHebrew: [0x590, 0x5ff],
    IsArabic: [0x600, 0x6ff],
    IsDevanagari: [0x900, 0x97f],
    IsThai: [0xe00, 0xe7f],
    IsGeneralPunctuation: [0x2000, 0x206f],
    IsHiragana: [0x3040, 0x309f],
    IsKatakana: [0x30a0, 0x30ff],
    IsCJKUnifiedIdeographs: [0x4e00, 0x9fff],
    IsHangulSyllables: [0xac00, 0xd7af],
  }),
);

const CATEGORY = /^(?:L[ultmo]?|M[nce]?|N[dlo]?|P[cdseifo]?|Z[slp]?|S[mcko]?|C[cfon]?)$/;

export function escapeCodePoint(codePoint: number): string {
  return `\\u{${codePoint.toString(16)}}`;
}

function inside(ranges: CodePointRanges): string {
  let source = '';
  for (let at = 0; at < ranges.length; at += 2) {
    if (ranges[at] <= ranges[at + 1])
      source += `${escapeCodePoint(ranges[at])}-${escapeCodePoint(ranges[at + 1])}`;
  }
  return source;
}

function outside(ranges: CodePointRanges): string {
  return inside([0, ...ranges.map((bound, at) => (at % 2 === 0 ? bound - 1 : bound + 1)), 0x10ffff]);
}

/** By the letter after the backslash. */
export const CLASS_ESCAPES = new Map(
  Object.entries({
    s: inside(SPACE),
    S: outside(SPACE),
    i: inside(NAME_START),
    I: outside(NAME_START),
    c: inside(NAME),
    C: outside(NAME),
    d: '\\p{Nd}',
    D: '\\P{Nd}',
    w: '\\p{L}\\p{M}\\p{N}\\p{S}',
    W: '\\p{P}\\p{Z}\\p{C}',
  }),
);

/** The class of `\p{name}`, or of `\P{name}`. Undefined for an unknown name. */
export function propertyClass(name: string, negated: boolean): string | undefined {
  if (CATEGORY.test(name)) return `\\${negated ? 'P' : 'p'}{${name}}`;
  const block = BLOCKS.get(name);
  return block && (negated ? outside(block) : inside(block));
}
