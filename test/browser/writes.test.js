/* global sixfold, store, ex, outcomeOf */
import { expect, test } from 'vitest';
import { fromRoot } from '../../scripts/root.js';
import { callIn } from '../browsers/site.js';
import { useSite } from './use-site.js';

const { openTab, openTabWithStore, replace } = useSite({ '/fixture/': fromRoot('test/faults/fixture') });

test('pending puts all commit although the page is busy for 3 s', async () => {
  const tab = await openTabWithStore('busy');
  await tab.evaluate("import('/dist/layout.js').then((layouts) => void (window.layouts = layouts))");
  const count = await tab.evaluate(async () => {
    const { collection, layout, self } = window.layouts;
    const notes = collection(store, layout({ type: ex.Note }, { id: self() }));
    const puts = Array.from({ length: 100 }, (_, n) => notes.put({ id: `urn:note:${n}` }));
    await puts[0];
    for (const end = Date.now() + 3000; Date.now() < end;);
    await Promise.all(puts);
    return notes.all().count();
  });
  expect(count).toBe(100);
});

test("a subscription's callback inserts while a transaction awaits something for 3 s", async () => {
  const tab = await openTabWithStore('slow');
  const outcomes = await tab.evaluate(() =>
    store
      .transaction(async (tx) => {
        store.objects(ex.watched).subscribe(() => (window.inserted = outcomeOf(store.insert(ex.s, ex.p, 1))));
        while (!window.inserted) await tx.count();
        await new Promise((resolve) => setTimeout(resolve, 3000));
        return tx.insert(ex.s, ex.p, 2);
      })
      .then(async (own) => [own, await window.inserted]),
  );
  expect(outcomes).toEqual([true, { value: true }]);
});

test("a transaction's write is answered although the store's writes of that moment wait behind it", async () => {
  const tab = await openTabWithStore('shared-message');
  const results = await tab.evaluate(async () => {
    const outer = [];
    const inner = await store.transaction((tx) => {
      outer.push(store.insert(ex.s, ex.p, 1), store.insert(ex.s, ex.p, 2));
      return tx.insert(ex.s, ex.p, 2);
    });
    return [inner, ...(await Promise.all(outer))];
  });
  expect(results).toEqual([true, true, false]);
});

test('a backup that was made under Node is installed once', async () => {
  await callIn(await openTab(), 'contract/run.js', 'restoreFromNode');
});

test.each([
  'undoes and redoes, around what another connection wrote',
  'runs a migration once, and is replaced by its own backup',
])('a store in a worker %s', async (behaviour) => {
  await callIn(await openTab(), 'contract/run.js', 'runCase', behaviour);
});

test('a write in pagehide is kept when the tab is closed, and a tab that is open shows it', async () => {
  const [closing, staying] = [await openTabWithStore('closing'), await openTabWithStore('closing')];
  await closing.evaluate(() => addEventListener('pagehide', () => store.insert(ex.s, ex.p, 1)));
  await closing.close({ runBeforeUnload: true });
  await expect.poll(() => staying.evaluate(() => store.count())).toBe(1);
});

test('one to a store that was deleted does not reach the next store of that name', async () => {
  const tab = await openTabWithStore('deleted');
  await tab.evaluate(async () => {
    addEventListener('pagehide', () => outcomeOf(store.insert(ex.s, ex.p, 1)));
    await sixfold.deleteStore('deleted');
    // Pretended, so that the page lives long enough to connect again if it tries.
    dispatchEvent(new Event('pagehide'));
  });
  const next = await openTabWithStore('deleted');
  expect(await next.evaluate(() => store.transaction((tx) => tx.count()))).toBe(0);
});

test('a history whose code cannot be fetched holds up no write, says so, and starts anew', async () => {
  const tab = await openTabWithStore('history');
  const restore = replace('/dist/worker-history.js', 'missing');
  await tab.evaluate(
    "import('/dist/history.js').then((all) => void (window.edits = all.createHistory(store)))",
  );
  expect(await tab.evaluate(() => store.insert(ex.s, ex.p, 1))).toBe(true);
  restore();
  expect(await tab.evaluate(() => outcomeOf(window.edits.undo()))).toMatchObject({ code: 'NETWORK' });
  const undone = await tab.evaluate(() => store.insert(ex.s, ex.q, 2).then(() => window.edits.undo()));
  expect([undone, await tab.evaluate(() => store.count())]).toEqual([true, 1]);
});
