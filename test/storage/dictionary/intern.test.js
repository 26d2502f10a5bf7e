import { expect, it } from 'vitest';
import { intern } from '../../../src/storage/dictionary/intern.js';
import { lookUp } from '../../../src/storage/dictionary/look-up.js';
import { textKey } from '../../../src/storage/dictionary/term-key.js';
import { DEFAULT_GRAPH_ID, kindOfId, NO_ID, SERIAL_MASK } from '../../../src/storage/dictionary/ids.js';
import { compact } from '../../../src/storage/transaction/compact.js';
import { Task } from '../../../src/tasks/task.js';
import {
  add,
  checkpoint,
  contents,
  freshName,
  latest,
  lines,
  open,
  problemsOf,
  reading,
  remove,
  write,
} from '../rig.js';

const withObjects = (terms) => terms.map((term) => ['<urn:s', '<urn:p', term, '']);
const idsOf = (storage, terms) => reading(storage, async ({ tables }) => [...(await lookUp(tables, terms))]);

/** Two long literals with one text key, found by the birthday paradox. */
function collidingLiterals() {
  const byKey = new Map();
  for (let n = 1; ; n++) {
    const code = `"${'x'.repeat(64)}${Math.imul(n, 0x9e3779b1).toString(36)}`;
    const key = textKey(code);
    if (byKey.has(key)) return [byKey.get(key), code];
    byKey.set(key, code);
  }
}

it('numbers each kind of term from its own start, and knows the terms again', async () => {
  await write(await open(), async (draft) => {
    const ids = await intern(draft, ['"a', '', '<urn:a', '_a', '(_a <urn:a "a', '<urn:b']);
    expect(Array.from(ids, kindOfId)).toEqual([2, 0, 0, 1, 3, 0]);
    expect(Array.from(ids, (id) => id & SERIAL_MASK)).toEqual([0, 0, 1, 0, 0, 2]);
    expect([...(await intern(draft, ['<urn:b', '"a']))]).toEqual([ids[5], ids[0]]);
  });
});

it('looks up repeated and unknown terms without adding any', async () => {
  const storage = await open();
  await add(storage, withObjects(['"ox', '"oxen']));
  const [ox, unknown, again, graph] = await idsOf(storage, ['"ox', '"oxe', '"ox', '']);
  expect([unknown, again, graph]).toEqual([NO_ID, ox, DEFAULT_GRAPH_ID]);
  expect((await latest(storage)).tables.terms.size).toBe(4);
});

it('finds the default graph without reading a page', async () => {
  const storage = await open(freshName(), { cacheBytes: 0 });
  await add(storage, withObjects(['"a']));
  await checkpoint(storage);
  const before = storage.database.io.pagesRead;
  expect(await idsOf(storage, [''])).toEqual([DEFAULT_GRAPH_ID]);
  expect(storage.database.io.pagesRead).toBe(before);
});

it('keeps awkward and long terms through reopening and compaction', async () => {
  const terms = [
    ...['"', '"\0', '"\0"', '"*', '"\uFEFF', '"😀', '"😁', '@en--rtl ', '#short 07', '#integer 7'],
    ...[62, 63, 4093, 4094, 4095, 4096].map((length) => `"${'a'.repeat(length)}😀`),
    `<urn:${'😀'.repeat(5000)}`,
    `"${'0123456789'.repeat(100_000)}`,
  ];
  const name = freshName();
  const first = await open(name, { leafWeight: 8192, stageBytes: 2 ** 18 });
  await add(first, withObjects([`"${'gone'.repeat(2000)}`, ...terms]));
  await remove(first, withObjects([`"${'gone'.repeat(2000)}`]));
  await first.rewrite(new Task(), compact);
  await first.close();

  const second = await open(name);
  expect(await contents(second)).toEqual(lines(withObjects(terms)));
  expect(new Set([NO_ID, ...(await idsOf(second, terms))]).size).toBe(terms.length + 1);
  expect(await problemsOf(second)).toEqual([]);
});

it('tells apart two terms with the same key', async () => {
  const [a, b] = collidingLiterals();
  const storage = await open();
  await add(storage, withObjects([a]));
  expect(await idsOf(storage, [b])).toEqual([NO_ID]);
  await add(storage, withObjects([b]));
  expect(await contents(storage)).toEqual(lines(withObjects([a, b])));
  expect(await problemsOf(storage)).toEqual([]);

  const [, idOfB] = await idsOf(storage, [a, b]);
  await remove(storage, withObjects([a]));
  await checkpoint(storage);
  expect(await idsOf(storage, [a, b])).toEqual([NO_ID, idOfB]);
});

it('drops a term at the checkpoint after its last use', async () => {
  const storage = await open();
  const passing = withObjects(['#integer 1', `"${'long'.repeat(2000)}`, '_logged']);
  await add(storage, [...withObjects(['"kept']), ...passing.slice(0, 2)]);
  await add(storage, passing.slice(2));
  await remove(storage, passing);
  await checkpoint(storage);
  const { terms, keys, chunks } = (await latest(storage)).tables;
  expect([terms.size, keys.size, chunks.size]).toEqual([3, 3, 0]);
});

it('refuses a term when its kind has no id left', async () => {
  const exhaust = (draft) => {
    draft.nextSerials = draft.nextSerials.with(2, SERIAL_MASK);
    return intern(draft, ['"last', '"one too many']);
  };
  await expect(write(await open(), exhaust)).rejects.toMatchObject({ code: 'LIMIT' });
});
