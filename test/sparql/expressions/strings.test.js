import { expect, it } from 'vitest';
import { MAX_TERM_LENGTH } from '../../../src/terms/grammar.js';
import { behaves, evaluate, overLimit, table } from './evaluate.js';

behaves(
  'lengths and positions count code points',
  table`
  STRLEN("a😀b"@en) => 3
  STRLEN(1) => error
  SUBSTR("a😀b😀", 2, 2) => "😀b"
  SUBSTR("foobar"@en--rtl, 4) => "bar"@en--rtl
  SUBSTR("12345", 0, 3) => "12"
  SUBSTR("12345", -3, 5) => "1"
  SUBSTR("12345", 5, -3) => ""
  SUBSTR("12345", 1.5, 2.6) => "234"
  SUBSTR("12345", "NaN"^^xsd:double) => ""
  SUBSTR("12345", 99999999999999999999) => ""
  SUBSTR("12345", "1") => error
`,
);

behaves(
  'a second string has no language or that of the first',
  table`
  CONTAINS("foobar"@en, "oba") => true
  STRSTARTS("foobar"@en, "foo"@en) => true
  STRENDS("foobar", "foo") => false
  STRENDS("foobar", "bar"@en) => error
  CONTAINS("foobar"@en, "foo"@en--ltr) => error
  CONTAINS(12, 1) => error
  STRBEFORE("abc"@en, "bc") => "a"@en
  STRBEFORE("abc"@en, "") => ""@en
  STRBEFORE("abc"@en, "z") => ""
  STRAFTER("abcb"@en, "b"@en) => "cb"@en
  STRAFTER("abc"@en, "z") => ""
`,
);

behaves(
  'a language stays where all arguments share it',
  table`
  UCASE("straße"@de) => "STRASSE"@de
  LCASE("ÀB") => "àb"
  CONCAT() => ""
  CONCAT("a"@en--ltr, "b"@en--ltr) => "ab"@en--ltr
  CONCAT("a"@en, "b"@en-gb) => "ab"
  CONCAT("a"@en, "b", "c"@en) => "abc"
  CONCAT("a", 1) => error
  ENCODE_FOR_URI("é (~*)/"@fr) => "%C3%A9%20%28~%2A%29%2F"
`,
);

behaves(
  'LANGMATCHES filters by subtags',
  table`
  LANGMATCHES("en-gb", "EN") => true
  LANGMATCHES("eng", "en") => false
  LANGMATCHES("", "*") => false
  LANGMATCHES("en"@en, "en") => error
`,
);

behaves(
  'hashes take plain strings as UTF-8',
  table`
  MD5("abc") => "900150983cd24fb0d6963f7d28e17f72"
  SHA1("abc") => "a9993e364706816aba3e25717850c26c9cd0d89d"
  SUBSTR(SHA256("abc"), 1, 16) => "ba7816bf8f01cfea"
  SUBSTR(SHA384("abc"), 1, 16) => "cb00753f45a35e8b"
  SUBSTR(SHA512("abc"), 1, 16) => "ddaf35a193617aba"
  MD5("abc"@en) => error
`,
);

it('refuses to make a string that is too long to store', () => {
  const half = { s: `"${'x'.repeat(MAX_TERM_LENGTH / 2)}` };
  expect(() => evaluate('CONCAT(?s, ?s)', half)).toThrow(overLimit);
  expect(() => evaluate(`REPLACE("${'a'.repeat(100)}", "a", ?s)`, half)).toThrow(overLimit);
});
