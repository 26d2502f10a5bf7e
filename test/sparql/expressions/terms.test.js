import { expect, it } from 'vitest';
import { MAX_TRIPLE_DEPTH } from '../../../src/terms/grammar.js';
import { behaves, evaluate, newEnvironment, table } from './evaluate.js';

behaves(
  'terms are tested and taken apart as they were written',
  table`
  isIRI(:a) && isURI(:a) && isBLANK(BNODE()) && isLITERAL(1 + 1) && isTRIPLE(<<( :a :b :c )>>) => true
  isIRI("urn:a") || isBLANK(:a) || isLITERAL(<<( :a :b 1 )>>) || isTRIPLE(1) => false
  isNUMERIC("12"^^xsd:byte) => true
  isNUMERIC("1200"^^xsd:byte) => false
  hasLANG("a"@en--ltr) && hasLANGDIR("a"@en--ltr) => true
  hasLANG(:a) || hasLANGDIR("a"@en) => false
  STR(007) => "007"
  STR(:a) => "urn:x:a"
  STR(BNODE()) => error
  STR(<<( :a :b :c )>>) => error
  LANG("a"@en-GB--rtl) => "en-gb"
  LANG(1) => ""
  LANG(:a) => error
  LANGDIR("a"@ar--rtl) => "rtl"
  LANGDIR("a"@ar) => ""
  DATATYPE("7"^^xsd:short) => xsd:short
  DATATYPE("a"@en) => rdf:langString
  DATATYPE("a"@en--ltr) => rdf:dirLangString
  SUBJECT(<<( :a :b :c )>>) => :a
  PREDICATE(<<( :a :b :c )>>) => :b
  OBJECT(<<( :a :b <<( :c :d "e f" )>> )>>) => <<( :c :d "e f" )>>
  OBJECT(:a) => error
`,
);

behaves(
  'only terms that can be stored are made',
  table`
  IRI("../c") => <http://example.org/c>
  STR(URI("http://example.org/a/../b")) => "http://example.org/a/../b"
  IRI(:a) => :a
  IRI("a b") => error
  IRI("urn:a"@en) => error
  STRDT("07", xsd:integer) => 07
  STRDT("a", xsd:string) => "a"
  STRDT("a", rdf:langString) => error
  STRDT("a"@en, :type) => error
  STRLANG("a", "en-GB") => "a"@en-gb
  STRLANG("a", "") => error
  STRLANG("a", "en--ltr") => error
  STRLANGDIR("a", "ar", "rtl") => "a"@ar--rtl
  STRLANGDIR("a", "ar", "RTL") => error
  TRIPLE(:a, :b, 1 + 1) => <<( :a :b 2 )>>
  TRIPLE(1, :b, :c) => error
  TRIPLE(<<( :a :b :c )>>, :b, :c) => error
  TRIPLE(:a, BNODE(), :c) => error
`,
);

it('makes no IRI of a relative reference without a base', () => {
  expect(evaluate('IRI("a")', {}, { ...newEnvironment(), baseIri: undefined })).toBeUndefined();
});

it('nests triple terms no deeper than the store does', () => {
  const wrap = (depth) => evaluate('TRIPLE(:a, :b, ?o)', { o: `${'(<urn:s <urn:p '.repeat(depth)}"o` });
  expect(wrap(MAX_TRIPLE_DEPTH - 1).type).toBe('triple');
  expect(wrap(MAX_TRIPLE_DEPTH)).toBeUndefined();
});
