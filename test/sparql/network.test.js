import { describe, expect, it, vi } from 'vitest';
import { errorCodeOf, gate, times, TINY } from '../open-test-store.js';
import { E, quadsIn, rowsOf, storeOf } from './ask-store.js';

const turtle = (text) => new Response(text, { headers: { 'content-type': 'text/turtle' } });

/** An endpoint's answer, in which ?s is a local name under `:` and ?n a string. */
function answerOf(...rows) {
  const bindings = rows.map(([s, n]) => ({
    s: { type: 'uri', value: `http://e/${s}` },
    n: { type: 'literal', value: n },
  }));
  return Response.json({ head: { vars: ['s', 'n'] }, results: { bindings } });
}

const MANY_TRIPLES = times(200, (n) => `<s${n}> <p> ${n}.`).join('\n');
const brokenStream = () => new ReadableStream({ pull: (stream) => stream.error(new Error('Reset.')) });

const FAILURES = [
  ['the store has no fetch', undefined],
  ['fetch rejects', () => Promise.reject(new TypeError('Offline.'))],
  ['the status is an error', async () => new Response('', { status: 500 })],
  ['the body breaks off', async () => new Response(brokenStream())],
];

describe('LOAD', () => {
  it('keeps credentials out of its message, although fetch quotes them', async () => {
    const store = await storeOf('', { fetch: (url) => Promise.reject(new TypeError(`Refused ${url}`)) });
    await expect(store.update('LOAD <http://ada:secret@e/a?key=secret>')).rejects.toMatchObject({
      code: 'NETWORK',
      message: 'http://e/a could not be reached: Refused http://e/a',
    });
  });

  it('reads a document into a graph, with its URL as the base', async () => {
    const fetch = vi.fn(async () => turtle('<a> <p> 1.'));
    const store = await storeOf('', { fetch });
    await store.update('LOAD :document INTO GRAPH :g; LOAD :document', E);
    expect(await quadsIn(store.quadsMatching())).toEqual([':a :p 1', ':a :p 1 :g']);
    expect(fetch.mock.calls[0]).toMatchObject([
      'http://e/document',
      { headers: { accept: expect.stringContaining('text/turtle') } },
    ]);
  });

  it.each([
    ...FAILURES.map((failure) => [...failure, 'NETWORK']),
    ['the end of the document is malformed', async () => turtle(`${MANY_TRIPLES} ]`), 'SYNTAX'],
  ])('fails the request if %s, or with SILENT does nothing', async (_name, fetch, code) => {
    const store = await storeOf('', { fetch, tuning: TINY });
    expect(await errorCodeOf(store.update('INSERT DATA { :a :p 1 }; LOAD :document', E))).toBe(code);
    await store.update('INSERT DATA { :a :p 2 }; LOAD SILENT :document; INSERT DATA { :a :p 3 }', E);
    expect(await quadsIn(store.quadsMatching())).toEqual([':a :p 2', ':a :p 3']);
    expect(await store.verify()).toEqual({ ok: true, problems: [] });
  });
});

describe('SERVICE', () => {
  it('asks an endpoint once, and joins its rows with local ones', async () => {
    const fetch = vi.fn(async () => answerOf(['a', 'A'], ['c', 'C']));
    const store = await storeOf(':a :p 1. :b :p 2.', { fetch });
    const query = 'SELECT ?o ?n { ?s :p ?o OPTIONAL { SERVICE :endpoint { ?s :name ?n } } }';
    expect(await rowsOf(store, query)).toEqual(['1 A', '2']);
    expect(fetch.mock.calls).toMatchObject([['http://e/endpoint', { method: 'POST' }]]);
    expect(fetch.mock.calls[0][1].body.get('query')).toMatch(/PREFIX : <http:\/\/e\/>.*\?s :name \?n/s);
  });

  it('asks each endpoint that a variable names', async () => {
    const fetch = vi.fn(async (url) => answerOf(['a', url.slice(-3)], ['b', url.slice(-3)]));
    const store = await storeOf(':a :at :one, :two. :b :at :two.', { fetch });
    const rows = await rowsOf(store, 'SELECT ?s ?n { SERVICE ?at { ?s :name ?n } ?s :at ?at }');
    expect(rows).toEqual([':a one', ':a two', ':b two']);
    expect(fetch).toHaveBeenCalledTimes(2);
  });

  it('waits for the pattern that binds its variable, even without the planner', async () => {
    const store = await storeOf(':a :at :one.', {
      fetch: async () => answerOf(['a', 'A']),
      tuning: { optimizesQueries: false },
    });
    expect(await rowsOf(store, 'SELECT ?n { SERVICE ?at { ?s :name ?n } ?s :at ?at }')).toEqual(['A']);
  });

  it.each([...FAILURES, ['the answer is no result', async () => new Response('<html>')]])(
    'fails the query if %s, or with SILENT binds nothing',
    async (_name, fetch) => {
      const store = await storeOf(':a :p 1.', { fetch });
      const query = (silent) => `SELECT * { ?s :p ?o SERVICE ${silent} :endpoint { ?s :name ?n } }`;
      expect(await errorCodeOf(rowsOf(store, query('')))).toBe('NETWORK');
      expect(await rowsOf(store, query('SILENT'))).toEqual([':a 1']);
    },
  );

  it('counts an answer against the budget, even with SILENT', async () => {
    const fetch = async () => answerOf(...times(2000, (n) => [`s${n}`, 'name']));
    const store = await storeOf('', { fetch, limits: { queryBytes: 50_000 } });
    expect(await errorCodeOf(store.ask('ASK { SERVICE SILENT :endpoint { ?s :name ?n } }', E))).toBe('LIMIT');
  });
});

describe.each([
  ['update', 'INSERT DATA { :a :p 1 }; LOAD SILENT :document'],
  ['ask', 'ASK { SERVICE SILENT :endpoint { ?s ?p ?o } }'],
])('a signal ends a waiting %s and its request', (method, text) => {
  const never = () => new Promise(() => {});

  it.each([
    ['before the response', (wait) => wait()],
    [
      'during the body',
      async (wait) => new Response(new ReadableStream({ pull: wait }, { highWaterMark: 0 })),
    ],
  ])('%s', async (_name, respond) => {
    const waiting = gate();
    const fetch = vi.fn(() => respond(() => (waiting.open(), never())));
    const store = await storeOf('', { fetch });
    const controller = new AbortController();
    const outcome = errorCodeOf(store[method](text, { ...E, signal: controller.signal }));
    await waiting.passed;
    controller.abort();
    expect(await outcome).toBe('ABORTED');
    expect(fetch.mock.calls[0][1].signal.aborted).toBe(true);
    await store.update('INSERT DATA { :a :p 2 }', E);
    expect(await quadsIn(store.quadsMatching())).toEqual([':a :p 2']);
  });
});
