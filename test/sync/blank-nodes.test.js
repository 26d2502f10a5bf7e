import { describe, expect, it } from 'vitest';
import { errorCodeOf, times } from '../open-test-store.js';
import { numbered, offline, pulled } from './connect.js';
import { DocumentServer, Endpoint } from './mock-servers.js';

describe('blank nodes', () => {
  const cycle = (name, length) =>
    times(length, (at) => `_:${name}${at} :next _:${name}${(at + 1) % length}.`).join(' ');

  it.each([
    ['lists', `:s :p ("a" "b" ("c") "a"), (${'"same" '.repeat(80)}).`],
    ['identical siblings', ':s :p [ :q [ :r "1" ], [ :r "1" ] ], [ :q [ :r "1" ], [ :r "1" ] ], [], [].'],
    ['cycles', [cycle('a', 6), cycle('b', 3), cycle('c', 3), cycle('d', 1), cycle('e', 2)].join(' ')],
    ['triple terms', '_:a :p <<( _:a :q _:b )>>. _:b :p "1".'],
  ])('change nothing in an unchanged document with %s', async (_, turtle) => {
    const { store, remote } = await pulled(new DocumentServer({ hasEtags: false }), turtle);
    const before = await store.stats();
    for (let again = 0; again < 4; again++)
      expect((await remote.pull()).pulled).toEqual({ added: 0, removed: 0 });
    expect(await store.stats()).toMatchObject({ revision: before.revision, terms: before.terms });
  });

  it('keep their labels when the server changes one of their values', async () => {
    const { server, remote, update, agreeOn } = await pulled(
      new DocumentServer(),
      ':s :p [ :id "a"; :q "1" ].',
    );
    await update('INSERT { ?x :note "mine" } WHERE { ?x :id "a" }');
    server.set(':s :p [ :id "a"; :q "2" ].');
    expect((await remote.sync()).pulled).toEqual({ added: 1, removed: 1 });
    await agreeOn(':s :p [ :id "a"; :q "2"; :note "mine" ].');
  });

  it("of a request that never arrived are not fused with someone else's", async () => {
    const { server, remote, update, agreeOn } = await pulled(new DocumentServer(), '');
    await update('INSERT DATA { :s :p [ a :Note; :text "mine" ] }');
    server.onNextWrite(offline);
    await errorCodeOf(remote.sync());
    server.set(':s :p [ a :Note; :text "theirs" ].');
    await remote.sync();
    await agreeOn(':s :p [ a :Note; :text "mine" ], [ a :Note; :text "theirs" ].');
  });

  describe('of a push without an answer, that show with another value,', () => {
    async function afterPush(turtle, arrives) {
      const client = await pulled(new DocumentServer(), ':s a :List.');
      await client.update(`INSERT DATA { :s :p [ :text "milk"; :litres 1 ]. ${turtle} }`);
      if (arrives) client.server.loseNextResponse();
      else client.server.onNextWrite(offline);
      await errorCodeOf(client.remote.sync());
      client.server.set(`:s a :List; :p [ :text "milk"; :litres 2 ]. ${arrives ? turtle : ''}`);
      expect((await client.remote.sync()).conflicts).toBe(1);
      return client;
    }

    it('count as edited since if the rest of it shows, with a conflict that can take that back', async () => {
      const { remote, agreeOn } = await afterPush(':t :p 1.', true);
      await agreeOn(':s a :List; :p [ :text "milk"; :litres 2 ]. :t :p 1.');
      await remote.resolve((await remote.conflicts())[0], 'local');
      await remote.sync();
      await agreeOn(':s a :List; :p [ :text "milk"; :litres 1 ]. :t :p 1.');
    });

    it('keep both values if the rest of it does not show', async () => {
      const { agreeOn } = await afterPush(':t :p 1.', false);
      await agreeOn(':s a :List; :p [ :text "milk"; :litres 1, 2 ]. :t :p 1.');
    });
  });

  it("that are removed here take nothing from the server's new ones", async () => {
    const { server, remote, graph, agreeOn } = await pulled(
      new DocumentServer(),
      ':s :p [ a :Note; :text "old" ].',
    );
    await graph.removeMatching();
    server.set(':s :p [ a :Note; :text "new" ].');
    await remote.sync();
    await agreeOn(':s :p [ a :Note; :text "new" ].');
  });

  it('are read from an endpoint that numbers them by answer, if they fit in one', async () => {
    const turtle = `${numbered(12)} :a :p [ :q "1" ], [ :q "2" ].`;
    const { server, remote, has } = await pulled(new Endpoint({ cap: 5, countsLabels: true }), turtle);
    await has(turtle);
    expect((await remote.pull()).pulled).toEqual({ added: 0, removed: 0 });
    server.set(`${turtle} :b :p [ :q "3" ].`);
    expect(await errorCodeOf(remote.pull())).toBe('NETWORK');
    await has(turtle);
  });
});
