import assert from 'node:assert/strict';
import { test } from 'node:test';
import { deleteStore, type ErrorCode, namedNode, SixfoldError } from 'sixfold';
import { ex, fails, is, isNumber, storeWith } from '../support/check.js';

const CODES: ErrorCode[] = [
  'SYNTAX',
  'INVALID_TERM',
  'INVALID_ARGUMENT',
  'LIMIT',
  'QUOTA',
  'CORRUPT',
  'FORMAT_VERSION',
  'CLOSED',
  'ABORTED',
  'WORKER',
  'STORAGE',
  'NETWORK',
  'CONFLICT',
  'DEADLOCK',
  'NO_INDEX',
  'LAYOUT',
  'INTERNAL',
];

test('an app can make an error with any code', () => {
  for (const code of CODES) {
    const error = new SixfoldError(code, 'Text');
    assert.ok(error instanceof Error);
    assert.equal(error.name satisfies 'SixfoldError', 'SixfoldError');
    is<ErrorCode>()(error.code, code);
    assert.equal(error.message, 'Text');
  }
  const error = new SixfoldError('SYNTAX', 'Text', {
    line: 1,
    column: 2,
    subject: 's',
    field: 'f',
    status: 3,
    cause: 4,
  });
  assert.deepEqual(
    [error.line, error.column, error.subject, error.field, error.status, error.cause],
    [1, 2, 's', 'f', 3, 4],
  );
});

test('wrong input has its code, and changes nothing', async () => {
  await using store = await storeWith(':a :p 1.');
  is<number | undefined>()(
    (await fails('SYNTAX', () => store.load('<urn:a> <urn:b> 1.\n<urn:a> ] 2.'))).line,
    2,
  );
  const inQuery = await fails('SYNTAX', () => store.ask('ASK {\n  ] }'));
  assert.deepEqual([inQuery.line, inQuery.column], [2, 3]);
  await fails('INVALID_TERM', () => store.insert(namedNode('relative'), ex('p'), 1));
  await fails('INVALID_ARGUMENT', () => store.dumpToString({ format: 'no-such-format' }));
  await fails('INVALID_ARGUMENT', () => store.quadsMatching().limit(-1));
  await fails('NETWORK', () => store.load(new Response('', { status: 500 })));
  const aborted = await fails('ABORTED', () =>
    store.load('<urn:a> <urn:b> 1.', { signal: AbortSignal.abort('why') }),
  );
  assert.equal(aborted.cause, 'why');
  isNumber(await store.count(), 1);
  await deleteStore(store.name);
  await fails('CLOSED', () => store.insert(ex('a'), ex('p'), 2));
});

test('a query beyond queryBytes is LIMIT', async () => {
  const numbers = Array.from({ length: 300 }, (_, n) => n).join(', ');
  await using store = await storeWith(`:a :p ${numbers}.`, { limits: { queryBytes: 65_536 } });
  await fails('LIMIT', () => store.select('SELECT * { ?s ?p ?x, ?y } ORDER BY ?y ?x').toArray());
});

test('a failing IndexedDB is QUOTA or STORAGE', async (t) => {
  for (const [name, code] of [
    ['QuotaExceededError', 'QUOTA'],
    ['UnknownError', 'STORAGE'],
  ] as const) {
    await using store = await storeWith(':a :p 1.');
    const refuse = () => {
      throw new DOMException('Refused.', name);
    };
    t.mock.method(IDBObjectStore.prototype, 'put', refuse);
    t.mock.method(IDBObjectStore.prototype, 'add', refuse);
    await fails(code, () => store.insert(ex('a'), ex('p'), 2));
    t.mock.restoreAll();
  }
});
