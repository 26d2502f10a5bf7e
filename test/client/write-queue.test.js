import { fromTerm, oneOf, quad, toTerm } from 'sixfold';
import { collection, layout, required, self } from 'sixfold/layout';
import { describe, expect, it, onTestFinished } from 'vitest';
import { Random } from '../model/random.js';
import { errorCodeOf, ex, gate, openTestStore, times, TINY } from '../open-test-store.js';

const [s, p] = [ex('s'), ex('p')];
const Note = layout({ type: ex('Note') }, { id: self(), title: required(ex('title'), 'string') });
const note = (n, title = `Note ${n}`) => ({ id: `urn:note:${n}`, title });
const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
const recordsWritten = async (store) => (await store.stats()).io.recordsWritten;
const ENDLESS_UPDATE =
  'INSERT { ?s ?p 1 } WHERE { ?s ?p ?a. ?s ?p ?b. ?s ?p ?c. ?s ?p ?d FILTER(?a + ?b + ?c + ?d < 0) }';

function keepBusy(ms) {
  for (const end = performance.now() + ms; performance.now() < end;);
}

/** Starts a transaction that waits, and gives the function that ends it. */
async function holdLock(store) {
  const [begun, finish] = [gate(), gate()];
  const outcome = store.transaction((tx) =>
    tx.insert(s, p, 'held').then(() => (begun.open(), finish.passed)),
  );
  await begun.passed;
  return () => (finish.open(), outcome);
}

describe('small writes that are queued together', () => {
  it('share one record, and each is a change of its own in every tab', async () => {
    const store = await openTestStore();
    const other = await openTestStore({ name: store.name });
    const seen = [store, other].map((connection) => {
      const changes = [];
      const stop = connection.onChange(({ revision, origin, added, removed }) =>
        changes.push([revision, origin, added.length, removed.length]),
      );
      onTestFinished(stop);
      return changes;
    });
    await Promise.all([store.count(), other.count(), sleep(0)]);
    const results = await Promise.all([
      store.insert(s, p, 1),
      store.insert(s, p, 1),
      store.insertAll([1, 2, 3].map((n) => quad(s, p, toTerm(n)))),
      store.remove(s, p, 2),
      store.remove(s, p, 'absent'),
      collection(store, Note).put(note(1)),
      store.update('INSERT { ?s ?p 4 } WHERE { ?s ?p 3 }'),
      store.removeMatching(s),
    ]);
    expect([...results.slice(0, 5), results[7]]).toEqual([true, false, 2, true, false, 3]);
    expect(await recordsWritten(store)).toBe(1);
    const sizes = [
      [1, 0],
      [2, 0],
      [0, 1],
      [2, 0],
      [1, 0],
      [0, 3],
    ];
    const expected = (origin) => sizes.map((size, at) => [at + 1, origin, ...size]);
    await expect.poll(() => seen).toEqual([expected('local'), expected('other')]);
  });

  it('fail alone', async () => {
    const store = await openTestStore();
    const stop = new AbortController();
    const writes = [
      store.insert(s, p, 1),
      store.update('INSERT DATA { <http://e/s> <http://e/p> "half" }; LOAD <http://e/absent>'),
      store.insert(s, p, 2),
      store.update('INSERT DATA { <http://e/s> <http://e/p> "cancelled" }', { signal: stop.signal }),
      store.update('INSERT {'),
      store.insert(s, p, 3),
    ];
    stop.abort();
    const outcomes = await Promise.all(writes.map((write) => write.catch(({ code }) => code)));
    expect(outcomes).toEqual([true, 'NETWORK', true, 'ABORTED', 'SYNTAX', true]);
    expect((await store.objects().toArray()).map(fromTerm).sort()).toEqual([1, 2, 3]);
    expect((await store.verify()).problems).toEqual([]);
  });

  it('need a record for each hundred or fewer, however many they are', async () => {
    const store = await openTestStore({ tuning: { logRecords: Infinity } });
    await Promise.all(times(1000, (n) => store.insert(s, p, n)));
    expect(await recordsWritten(store)).toBeLessThanOrEqual(10);
    expect((await store.stats()).revision).toBe(1000);
  });

  it('are not held up by an update behind them that runs without end', async () => {
    const store = await openTestStore();
    await store.insertAll(times(500, (n) => quad(s, ex('n'), toTerm(n))));
    const stop = new AbortController();
    const small = store.insert(s, p, 1);
    const endless = store.update(ENDLESS_UPDATE, { signal: stop.signal });
    expect([await store.contains(s, p, 1), await small]).toEqual([true, true]);
    stop.abort();
    expect(await errorCodeOf(endless)).toBe('ABORTED');
  });
});

describe('a small write is answered while another in its message still waits', () => {
  // The first write of a moment is sent at once, and those after it share a message.
  it.each(['before', 'after'])("in a transaction, with the store's own writes %s it", async (side) => {
    const store = await openTestStore();
    const outer = [];
    await store.transaction(async (tx) => {
      outer.push(store.insert(s, p, 1));
      if (side === 'before') outer.push(store.insert(s, p, 2));
      const inner = tx.insert(s, p, 3);
      if (side === 'after') outer.push(store.insert(s, p, 2));
      await inner;
    });
    expect(await Promise.all(outer)).toEqual([true, true]);
    expect(await store.count()).toBe(3);
  });

  it('before an update that runs without end', async () => {
    const store = await openTestStore();
    await store.insertAll(times(500, (n) => quad(s, ex('n'), toTerm(n))));
    const stop = new AbortController();
    onTestFinished(() => stop.abort());
    const small = [store.insert(s, p, 1), store.insert(s, p, 2)];
    const endless = store.update(ENDLESS_UPDATE, { signal: stop.signal });
    expect(await Promise.all(small)).toEqual([true, true]);
    stop.abort();
    expect(await errorCodeOf(endless)).toBe('ABORTED');
  });

  it('when it is cancelled behind a transaction', async () => {
    const store = await openTestStore();
    const finish = await holdLock(store);
    const stop = new AbortController();
    const waiting = [store.insert(s, p, 1), store.insert(s, p, 2)];
    const cancelled = store.update('CLEAR ALL', { signal: stop.signal });
    stop.abort();
    expect(await errorCodeOf(cancelled)).toBe('ABORTED');
    await Promise.all([finish(), ...waiting]);
    expect(await store.count()).toBe(3);
  });
});

describe('a write that is not awaited', () => {
  it('is seen by the reads after it, and by none before it', async () => {
    const store = await openTestStore();
    const notes = collection(store, Note);
    const reads = [notes.get(note(1).id)];
    void notes.put(note(1));
    reads.push(notes.get(note(1).id));
    void notes.update(note(1).id, { title: 'Renamed' });
    reads.push(
      store.ask('ASK { ?s ?p "Renamed" }'),
      store.snapshot().then((snapshot) => snapshot.count()),
    );
    void store.update('CLEAR ALL');
    reads.push(store.count());
    expect(await Promise.all(reads)).toEqual([undefined, note(1), true, 2, 0]);
  });

  it.each(['this', 'another'])(
    "keeps no read waiting while it is behind %s tab's transaction",
    async (which) => {
      const store = await openTestStore();
      const finish = await holdLock(which === 'this' ? store : await openTestStore({ name: store.name }));
      const queued = store.insert(s, p, 'queued');
      expect(await store.count()).toBe(0);
      await Promise.all([finish(), queued]);
      expect(await store.count()).toBe(2);
    },
  );

  it('commits although the store is closed at once', async () => {
    const store = await openTestStore();
    const notes = collection(store, Note);
    const writes = [
      notes.putAll([note(1), note(2), note(3)]),
      notes.put(note(4)),
      notes.update(note(1).id, { title: 'Renamed' }),
      notes.delete(note(2).id),
      store.update('DELETE WHERE { <urn:note:3> ?p ?o }'),
    ];
    await Promise.all([store.close(), ...writes]);
    const reopened = await openTestStore({ name: store.name });
    expect(await collection(reopened, Note).all().orderBy('title').toArray()).toEqual([
      note(4),
      note(1, 'Renamed'),
    ]);
  });
});

describe('no write is refused', () => {
  it('when the page is busy for longer than a transaction may be idle', async () => {
    const store = await openTestStore({ tuning: { stallMs: 150 } });
    const finish = await holdLock(store);
    const puts = times(100, (n) => collection(store, Note).put(note(n)));
    await sleep(0);
    keepBusy(400);
    await sleep(0);
    await Promise.all([finish(), ...puts]);
    expect(await store.count()).toBe(201);
  });

  it.each([1, 2, 3])(
    'or lost among busy pages, timers, callbacks and slow transactions (seed %i)',
    async (seed) => {
      const random = new Random(seed);
      const tuning = seed === 1 ? {} : TINY;
      const store = await openTestStore({ tuning });
      const tabs = [store, await openTestStore({ name: store.name, tuning })];
      const [pending, made] = [[], []];
      const write = (target) => {
        const n = made.push(made.length) - 1;
        return random.pick([
          () => target.insert(ex(`s${n}`), p, n),
          () => target.insertAll([quad(ex(`s${n}`), p, toTerm(n))]),
          () => target.update(`INSERT DATA { <http://e/s${n}> <http://e/p> ${n} }`),
          () => collection(target, Note).put(note(n, String(n))),
        ])();
      };
      const start = (tab) => void pending.push(write(tab));
      let callbacks = 40;
      const stops = tabs.flatMap((tab) => {
        const callback = () => callbacks-- > 0 && start(tab);
        return [tab.objects().subscribe(callback), tab.onChange(callback)];
      });
      const slowly = (tab) =>
        tab.transaction(async (tx) => {
          await write(tx);
          start(tab);
          await sleep(random.below(25));
          keepBusy(random.below(5));
          await write(tx);
        });
      for (let round = 0; round < 70; round++) {
        const tab = random.pick(tabs);
        await random.pick([
          () => times(random.below(12), () => start(tab)),
          () => pending.push(sleep(random.below(20)).then(() => write(tab))),
          () => pending.push(slowly(tab)),
          () => keepBusy(random.below(20)),
          () => sleep(random.below(10)),
          () => tab.count(),
        ])();
      }
      stops.forEach((stop) => stop());
      while (pending.length > 0) await Promise.all(pending.splice(0));

      const stored = await store.transaction((tx) => tx.quadsMatching(null, oneOf(p, ex('title'))).toArray());
      expect(stored.map(({ object }) => Number(object.value)).sort((a, b) => a - b)).toEqual(made);
      expect(callbacks).toBeLessThan(40);
      expect((await store.verify()).problems).toEqual([]);
    },
  );
});
