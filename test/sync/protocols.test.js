import { literal, quad } from 'sixfold';
import { listRemotes } from 'sixfold/sync';
import { describe, expect, it } from 'vitest';
import { errorCodeOf } from '../open-test-store.js';
import { connect, numbered, offline, p, PROTOCOLS, pulled, s } from './connect.js';
import { answer, cutOff, GRAPH, PREFIX } from './mock-servers.js';

describe.each(PROTOCOLS)('%s', (_, create) => {
  it('is pulled as one commit of the difference', async () => {
    const { store, server, remote, has } = await pulled(create(), `${numbered(12)} :s :p "old".`);
    const { revision } = await store.stats();
    server.set(`${numbered(12)} :s :p "new".`);
    expect((await remote.pull()).pulled).toEqual({ added: 1, removed: 1 });
    expect((await store.stats()).revision).toBe(revision + 1);
    await has(`${numbered(12)} :s :p "new".`);
  });

  it('merges the edits of both sides', async () => {
    const { server, remote, update, agreeOn } = await pulled(
      create(),
      ':a :p "1". :b :p "1". :c :p [ :q "1" ].',
    );
    await update('DELETE DATA { :a :p "1" }; INSERT DATA { :a :p "a \\"quote\\" \\u002E\\n" }');
    await update('DELETE { ?x :q "1" } INSERT { ?x :q "2" } WHERE { ?x :q "1" }');
    server.set(':a :p "1". :b :p "2". :c :p [ :q "1" ].');
    expect(await remote.sync()).toMatchObject({ pushed: { added: 2, removed: 2 }, conflicts: 0 });
    await agreeOn(':a :p "a \\"quote\\" .\\n". :b :p "2". :c :p [ :q "2" ].');
  });

  it('deletes nothing on an answer that fails or is cut off', async () => {
    const { server, remote, has } = await pulled(create(), numbered(8));
    server.set(numbered(9));
    const html = () => new Response('<html></html>', { headers: { 'content-type': 'text/html' } });
    const failures = [offline, html, () => answer(500), () => answer(204), () => answer(206)];
    failures.push((serve) => cutOff(serve()));
    failures.push((serve) => cutOff(serve(), { isSilent: true }));
    for (const failure of failures) {
      server.onNextRead(failure);
      expect(await errorCodeOf(remote.pull())).toBe('NETWORK');
      await has(numbered(8));
    }
  });

  it('keeps pending what is edited during a push', async () => {
    const { server, remote, graph, pending, agreeOn } = await pulled(create(), ':s :p "old", "kept".');
    await graph.insert(s, p, 'undone');
    await graph.remove(s, p, 'old');
    server.onNextWrite(async (serve) => {
      await graph.insertAll([quad(s, p, literal('later')), quad(s, p, literal('old'))]);
      await graph.remove(s, p, 'undone');
      return serve();
    });
    await remote.push();
    expect(await pending()).toEqual([['later', 'old'], ['undone']]);
    await remote.push();
    await agreeOn(':s :p "old", "kept", "later".');
  });

  it('sends an edit once, and then its undoing, although the response was lost', async () => {
    const first = await pulled(create(), ':s :p "kept".');
    for (const object of ['[ :q "once" ]', '"undone"']) {
      await first.update(`INSERT DATA { :s :p ${object} }`);
      first.server.loseNextResponse();
      expect(await errorCodeOf(first.remote.push())).toBe('NETWORK');
    }
    await first.graph.remove(s, p, 'undone');
    await first.store.close();
    const { remote, agreeOn } = await connect(first.server, { name: first.name });
    expect(await remote.sync()).toMatchObject({ pushed: { added: 0, removed: 1 }, conflicts: 0 });
    await agreeOn(':s :p "kept", [ :q "once" ].');
  });

  it('does not take a sign-in page that a write was redirected to for success', async () => {
    const { server, remote, graph, agreeOn } = await pulled(create(), ':s :p "old".');
    await graph.insert(s, p, 'new');
    server.onNextWrite(() => Object.defineProperty(new Response('Sign in'), 'redirected', { value: true }));
    await remote.sync();
    await agreeOn(':s :p "old", "new".');
  });

  it('loses no local data on attaching, even where the server wins conflicts', async () => {
    const server = create();
    server.set(':s :p "theirs". :both :p [ :q "same" ].');
    const { store, remote: first, name } = await connect(server);
    await first.detach();
    await store.graph(GRAPH).load(`${PREFIX} :s :p "mine". :both :p [ :q "same" ].`);
    const { remote, agreeOn } = await connect(server, { name, onConflict: 'remote' });
    expect(remote.status.pending).toBe(3);
    await remote.sync();
    await agreeOn(':s :p "mine", "theirs". :both :p [ :q "same" ].');
    expect(await remote.conflicts()).toHaveLength(1);
  });

  it('is created by the first push, and can be emptied and filled again', async () => {
    const { remote, graph, agreeOn } = await connect(create());
    for (const method of ['insert', 'remove', 'insert']) {
      await graph[method](s, p, 'only');
      await remote.sync();
      await remote.sync();
      await agreeOn(method === 'insert' ? ':s :p "only".' : '');
    }
  });

  it('is reported when deleted, and is neither wiped nor recreated unasked', async () => {
    const { store, server, remote, graph, has, agreeOn } = await pulled(create(), ':s :p "old".');
    expect(await errorCodeOf(remote.recreate())).toBe('INVALID_ARGUMENT');
    server.delete();
    await graph.insert(s, p, 'new');
    for (const method of ['pull', 'push', 'sync'])
      expect(await errorCodeOf(remote[method]())).toBe('NETWORK');
    expect(remote.status.state).toBe('deleted');
    expect(await listRemotes(store)).toMatchObject([{ deleted: true }]);
    expect(server.writes).toEqual([]);
    await has(':s :p "old", "new".');
    await remote.recreate();
    expect(remote.status.state).toBe('idle');
    await agreeOn(':s :p "old", "new".');
  });
});
