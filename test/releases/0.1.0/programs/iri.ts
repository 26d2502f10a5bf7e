import { test } from 'node:test';
import {
  buildIri,
  type IriComponent,
  type IriParts,
  type IriPartsInput,
  iriSuffix,
  iriToUri,
  isAbsoluteIri,
  isIri,
  isIriReference,
  isUri,
  maskPassword,
  normalizeIri,
  parseIri,
  pathSegments,
  percentDecode,
  percentEncode,
  relativizeIri,
  resolveIri,
  withFragment,
} from 'sixfold/iri';
import { fails, is, isBoolean, isString } from '../support/check.js';

const isOptional = is<string | undefined>();

test('IRIs are checked', () => {
  const cases: [unknown, iri: boolean, reference: boolean, absolute: boolean, uri: boolean][] = [
    ['http://e/a', true, true, true, true],
    ['http://e/é#b', true, true, false, false],
    ['../a', false, true, false, false],
    ['http://e/a b', false, false, false, false],
    [7, false, false, false, false],
  ];
  for (const [value, iri, reference, absolute, uri] of cases) {
    isBoolean(isIri(value), iri);
    isBoolean(isIriReference(value), reference);
    isBoolean(isAbsoluteIri(value), absolute);
    isBoolean(isUri(value), uri);
  }
});

test('IRIs are split and built', async () => {
  const iri = 'https://ada@example.org:8080/a/b/?c#d';
  const parts: IriParts = parseIri(iri);
  isOptional(parts.scheme, 'https');
  isOptional(parts.userinfo, 'ada');
  isOptional(parts.host, 'example.org');
  isOptional(parts.port, '8080');
  isString(parts.path, '/a/b/');
  isOptional(parts.query, 'c');
  isOptional(parts.fragment, 'd');
  isString(buildIri(parts), iri);
  const input: IriPartsInput = {
    scheme: 'https',
    userinfo: 'u',
    host: '::1',
    port: 81,
    path: '/why?',
    query: '#1',
    fragment: 'f',
  };
  isString(buildIri(input), 'https://u@[::1]:81/why%3F?%231#f');
  isString(withFragment('http://e/a#b', 'c d'), 'http://e/a#c%20d');
  isString(withFragment('http://e/a#b'), 'http://e/a');
  is<string[]>()(pathSegments(iri), ['a', 'b', '']);
  isOptional(iriSuffix('http://e/name', 'http://e/'), 'name');
  isOptional(iriSuffix('http://e/name', 'http://e/na'), undefined);
  isString(maskPassword('https://ada:secret@e/'), 'https://ada:***@e/');
  is<number | undefined>()((await fails('SYNTAX', () => parseIri('http://e/a b'))).column, 11);
});

test('IRIs are resolved, made relative and normalised', () => {
  isString(resolveIri('../ada#me', 'http://e/people/all/'), 'http://e/people/ada#me');
  isString(relativizeIri('http://e/people/ada', 'http://e/people/all/'), '../ada');
  isString(normalizeIri('HTTP://E:80/./b/../%63/%7bd'), 'http://e/c/%7Bd');
});

test('text is percent-encoded for each component', () => {
  const cases: [IriComponent | undefined, string][] = [
    [undefined, '%C3%A9%26%3A%40%2F%3F%EE%80%80'],
    ['data', '%C3%A9%26%3A%40%2F%3F%EE%80%80'],
    ['host', 'é&%3A%40%2F%3F%EE%80%80'],
    ['userinfo', 'é&:%40%2F%3F%EE%80%80'],
    ['segment', 'é&:@%2F%3F%EE%80%80'],
    ['path', 'é&:@/%3F%EE%80%80'],
    ['fragment', 'é&:@/?%EE%80%80'],
    ['query', 'é&:@/?\uE000'],
  ];
  for (const [component, encoded] of cases) {
    isString(percentEncode('é&:@/?\uE000', component), encoded);
    isString(percentDecode(encoded), 'é&:@/?\uE000');
  }
  isString(iriToUri('http://e/café'), 'http://e/caf%C3%A9');
});
