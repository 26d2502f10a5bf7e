import { literal, quad } from 'sixfold';
import { describe, expect, it } from 'vitest';
import { ex, openTestStore, TINY } from '../open-test-store.js';
import { connect, offline, p, pulled, s } from './connect.js';
import { DocumentServer, GRAPH, PREFIX } from './mock-servers.js';

describe('pending edits', () => {
  it('come from every method and connection, and last through compaction and reopening', async () => {
    const server = new DocumentServer();
    const { name, store, graph, update } = await pulled(server, ':s :p "a", "b", "c", "d".', {
      tuning: TINY,
    });
    const other = await openTestStore({ name, tuning: TINY });
    await other.insert(s, p, '1', GRAPH);
    await other.insert(s, p, 'elsewhere');
    await other.removeMatching(null, null, 'a');
    await other.close();
    await graph.load(`${PREFIX} :s :p "2".`);
    await update('DELETE DATA { :s :p "b" }; INSERT DATA { :s :p "3" }');
    await store.transaction((tx) => tx.insertAll([quad(s, p, literal('4'), GRAPH)]));
    await store.retainMatching(null, null, (term) => term.value !== 'c');
    await store.transaction((tx) => tx.removeMatching().then(offline)).catch(() => {});
    await graph.insert(s, p, 'undone');
    await graph.remove(s, p, 'undone');
    await store.compact();
    await store.close();

    const again = await connect(server, { name });
    expect(await again.pending()).toEqual([
      ['1', '2', '3', '4'],
      ['a', 'b', 'c'],
    ]);
    expect(await again.store.count()).toBe(6);
    expect(await again.store.dumpToString({ format: 'nquads' })).not.toMatch(/"[abc]"/);
    await again.remote.push();
    await again.agreeOn(':s :p "d", "1", "2", "3", "4".');
  });

  it("go as a patch where the server takes one, and again after another client's write", async () => {
    const server = new DocumentServer({ patch: 'application/sparql-update' });
    const { remote, graph, agreeOn } = await pulled(server, ':s :p "old".');
    await graph.insert(s, ex('q'), 'mine');
    server.onNextWrite((serve) => (server.set(':s :p "theirs".'), serve()));
    await remote.push();
    expect(server.writes.map(({ method }) => method)).toEqual(['PATCH', 'PATCH']);
    await agreeOn(':s :p "theirs"; :q "mine".');
  });

  it('cost no request when there are none', async () => {
    const { remote, server } = await connect(new DocumentServer());
    await remote.push();
    expect(server.requests).toEqual([]);
  });
});
