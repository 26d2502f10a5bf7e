import { SixfoldError } from 'sixfold';
import { expect, test } from 'vitest';
import { queryService, readAnswer } from '../../../src/sparql/service/query-service.js';

const ENDPOINT = 'http://service.invalid/sparql';
const XSD = 'http://www.w3.org/2001/XMLSchema#';
const LANG_STRING = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#langString';

const uri = (value) => ({ type: 'uri', value });
const text = (value, more) => ({ type: 'literal', value, ...more });
const bnode = (value) => ({ type: 'bnode', value });
const triple = (subject, predicate, object) => ({ type: 'triple', value: { subject, predicate, object } });
const results = (vars, bindings) => JSON.stringify({ head: { vars }, results: { bindings } });
const oneTerm = (x) => results(['x'], [{ x }]);

const QUERY = { prologue: 'PREFIX : <e:>', where: '?s :p ?x' };

const answering = (chunks) => async () => ({ url: ENDPOINT, headers: {}, chunks });
const ask = (chunks, charge = () => {}) => queryService(answering(chunks), ENDPOINT, QUERY, charge);
const failureOf = (promise) => promise.catch((error) => error);

test('the query is sent as a form that asks for JSON results', async () => {
  const requests = [];
  const fetcher = (request) => (requests.push(request), answering([results([], [{}])])());
  expect(await queryService(fetcher, ENDPOINT, QUERY, () => {})).toEqual({
    leftOut: 0,
    variables: [],
    rows: [[]],
  });
  expect(requests).toEqual([
    {
      url: ENDPOINT,
      accept: expect.stringContaining('sparql-results+json'),
      form: { query: 'PREFIX : <e:> SELECT * WHERE { ?s :p ?x }' },
    },
  ]);
});

test.each([
  [uri('http://e/a'), '<http://e/a'],
  [text(''), '"'],
  [text('a', { datatype: `${XSD}string` }), '"a'],
  [text('a', { 'xml:lang': 'en-GB' }), '@en-gb a'],
  [text('a', { 'xml:lang': 'ar', 'its:dir': 'rtl' }), '@ar--rtl a'],
  [{ type: 'typed-literal', value: '07', datatype: `${XSD}short` }, '#short 07'],
  [triple(uri('e:s'), uri('e:p'), triple(uri('e:a'), uri('e:b'), text('c'))), '(<e:s <e:p (<e:a <e:b "c'],
])('%j is read as its term', async (term, code) => {
  expect((await ask([oneTerm(term)])).rows).toEqual([[code]]);
});

test('the table is the same wherever the body is cut, also with the head last', async () => {
  const awkward = 'é😀 "],{"bindings":[\\';
  const document = {
    extra: { bindings: [1, 2] },
    results: {
      other: [1, 2],
      bindings: [{ b: text(awkward) }, {}, { ['__proto__']: uri('e:p'), b: text('2') }],
      after: [3, 4],
    },
    head: { link: [], vars: ['a', '__proto__', 'b'] },
  };
  const bytes = new TextEncoder().encode(`\uFEFF${JSON.stringify(document, null, 1)}`);
  for (let size = 1; size <= bytes.length; size += size < 20 ? 1 : 37) {
    const chunks = [];
    for (let at = 0; at < bytes.length; at += size) chunks.push(bytes.subarray(at, at + size));
    expect(await ask(chunks)).toStrictEqual({
      leftOut: 0,
      variables: ['a', '__proto__', 'b'],
      rows: [
        [undefined, undefined, `"${awkward}`],
        [undefined, undefined, undefined],
        [undefined, '<e:p', '"2'],
      ],
    });
  }
});

test('a blank node keeps its identity within one answer only, whatever its label', async () => {
  const body = results(
    ['x'],
    ['nodeID://b1', 'b 2', 'nodeID://b1'].map((label) => ({ x: bnode(label) })),
  );
  const [first, second] = [(await ask([body])).rows.flat(), (await ask([body])).rows.flat()];
  expect(first[0]).toMatch(/^_\w+$/);
  expect(first[2]).toBe(first[0]);
  expect(new Set([...first, ...second]).size).toBe(4);
});

const tooDeep = Array.from({ length: 129 }).reduce((o) => triple(uri('e:s'), uri('e:p'), o), text(''));

test.each([
  ['nothing', '', /is empty/],
  ['a web page', '<!DOCTYPE html><p>Sign in', /found an HTML page/],
  ['XML results', '<?xml version="1.0"?><sparql/>', /found XML/],
  ['plain text', 'Query timed out', /found "Query timed out"/],
  ['half a document', results(['x'], [{}, {}, {}]).slice(0, -4), /cut off/],
  ['text after the end', `${results([], [])} timeout`, /malformed/],
  ['a broken row', results(['x'], [{}, {}]).replace('{},', '{x},'), /malformed/],
  ['other bytes than UTF-8', Uint8Array.of(0x7b, 0xff, 0x7d), /UTF-8/],
  ['other JSON', '{"error":"busy"}', /"head"/],
  ['the answer to an ASK', '{"head":{},"boolean":true}', /"results"/],
  ['names that are no strings', results([1], []), /"vars"/],
  ['rows that are no array', results([], {}), /"bindings"/],
  ['a row that is no object', results([], [null]), /A row must be an object/],
  ['an unknown type of term', oneTerm({ type: 'iri', value: 'e:a' }), /not the string "iri"/],
  ['a number as a value', oneTerm(text(1)), /"value"/],
  ['triple terms nested too deeply', oneTerm(tooDeep), /128 deep/],
])('%s is a NETWORK error that names the cause', async (_, body, cause) => {
  const error = await failureOf(ask([body]));
  expect(error).toBeInstanceOf(SixfoldError);
  expect(error).toMatchObject({ code: 'NETWORK', message: expect.stringMatching(cause) });
  expect(error.message).toContain(ENDPOINT);
});

test.each([
  ['a language string without a tag', text('a', { datatype: LANG_STRING }), /needs a language tag/],
  ['a space in an IRI', uri('e:a b'), /percent-encoded/],
  ['a relative IRI', uri('a'), /is relative/],
  ['a lone surrogate', text('\uD800'), /lone surrogate/],
  ['a bad language tag', text('a', { 'xml:lang': 'e n' }), /not a language tag/],
  ['a direction alone', text('a', { 'its:dir': 'ltr' }), /needs a language tag/],
  ['a literal subject', triple(text('s'), uri('e:p'), uri('e:o')), /cannot be the subject/],
])('a row with %s is left out for SERVICE, and is an error for sync', async (_, term, cause) => {
  const body = results(['x', 'y'], [{ x: text('1') }, { y: text('lost'), x: term }, { x: text('3') }]);
  expect(await ask([body])).toMatchObject({
    rows: [
      ['"1', undefined],
      ['"3', undefined],
    ],
    leftOut: 1,
  });
  expect(await failureOf(readAnswer(answering([body]), ENDPOINT, '', () => {}))).toMatchObject({
    code: 'NETWORK',
    message: expect.stringMatching(cause),
  });
});

test('a message leaves out the credentials in a URL', async () => {
  const endpoint = 'http://me:secret@service.invalid/sparql?key=secret';
  const { message } = await failureOf(queryService(answering([]), endpoint, QUERY, () => {}));
  expect(message).toContain(`The answer of ${ENDPOINT} is`);
});

test('a body that fails is a NETWORK error, unless its failure has a code', async () => {
  async function* failingWith(error) {
    yield '{"head":';
    throw error;
  }
  expect(await failureOf(ask(failingWith(new TypeError('reset'))))).toMatchObject({
    code: 'NETWORK',
    message: expect.stringContaining('broke off: reset'),
  });
  const aborted = new SixfoldError('ABORTED', 'Stopped.');
  expect(await failureOf(ask(failingWith(aborted)))).toBe(aborted);
});

test.each([
  ['rows', `${JSON.stringify({ x: text('a'.repeat(1000)) })},`],
  ['ill-formed rows', `${JSON.stringify({ x: uri('a') })},`.repeat(100)],
  ['empty rows', '{},'.repeat(100)],
  ['white space', ' '.repeat(1000)],
])('an endless answer of %s ends at the budget, and its body is closed', async (_, piece) => {
  const limit = new SixfoldError('LIMIT', 'Over the budget.');
  let [pieces, charged, isClosed] = [0, 0, false];
  async function* endless() {
    try {
      yield '{"results":{"bindings":[';
      for (; ; pieces++) yield piece;
    } finally {
      isClosed = true;
    }
  }
  const charge = (bytes) => {
    if ((charged += bytes) > 100_000) throw limit;
  };
  expect(await failureOf(ask(endless(), charge))).toBe(limit);
  expect(pieces).toBeLessThan(100);
  expect(isClosed).toBe(true);
});

/** Has five rows, one of them ill-formed, and answers a count with `count`, or else fails. */
function fiveRows({ count, ...head }) {
  const rows = results(
    ['x'],
    ['e:1', 'e:2', 'e:3', 'e:4', '5'].map((iri) => ({ x: uri(iri) })),
  );
  return async ({ form }) => {
    const isCount = form.query.includes('COUNT(*)');
    if (isCount && !count) throw new SixfoldError('NETWORK', 'No count.');
    const chunks = [isCount ? results(['__count'], [{ __count: text(count) }]) : rows];
    return { url: ENDPOINT, headers: {}, chunks, ...head };
  };
}

test.each([
  [{ headers: { 'x-sparql-maxrows': '5' } }, /cut it at 5 rows/],
  [{ headers: { 'x-sql-state': 'S1TAT' } }, /ran out of time/],
  [{ type: 'cors', count: '6' }, /cut it at 5 rows/],
  [{ type: 'basic', count: '6' }, /cut it at 5 rows/],
])('an answer with %j is incomplete', async (endpoint, reason) => {
  const { incomplete } = await queryService(fiveRows(endpoint), ENDPOINT, QUERY, () => {});
  expect(incomplete).toMatchObject({ code: 'NETWORK', message: expect.stringMatching(reason) });
});

test.each([{ headers: { 'x-sparql-maxrows': '6' } }, { type: 'cors', count: '5' }, { type: 'basic' }])(
  'an answer with %j is whole',
  async (endpoint) => {
    const { rows, incomplete } = await queryService(fiveRows(endpoint), ENDPOINT, QUERY, () => {});
    expect([rows.length, incomplete]).toEqual([4, undefined]);
  },
);

test('across origins, an answer that may be capped is refused if it cannot be counted', async () => {
  await expect(queryService(fiveRows({ type: 'cors' }), ENDPOINT, QUERY, () => {})).rejects.toThrow(
    'No count.',
  );
});

test.each([
  [
    'the same host gets the form',
    'http://service.invalid/new',
    { url: 'http://service.invalid/new', form: { query: 'Q' } },
  ],
  ['another host is reached through the first', 'http://other.invalid/new', { url: `${ENDPOINT}?query=Q` }],
])('after a redirect that has dropped the query, %s', async (_, url, second) => {
  const requests = [];
  const fetcher = async (request) =>
    requests.push(request) === 1
      ? { url, redirected: true, status: 400, headers: {}, chunks: [] }
      : { url, headers: {}, chunks: [oneTerm(text('a'))] };
  expect((await readAnswer(fetcher, ENDPOINT, 'Q', () => {})).table.rows).toEqual([['"a']]);
  expect(requests[1]).toEqual({ ...second, accept: requests[0].accept });
});
