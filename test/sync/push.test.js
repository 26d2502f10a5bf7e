import { attachRemote } from 'sixfold/sync';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { Driver } from '../../src/sync/client/driver.js';
import { errorCodeOf } from '../open-test-store.js';
import { connect, numbered, p, PROTOCOLS, pulled, s } from './connect.js';
import { answer, DocumentServer, Endpoint, GraphStore, PREFIX, withPage } from './mock-servers.js';

afterEach(() => vi.restoreAllMocks());

describe('a push', () => {
  it.each(PROTOCOLS)('to %s stays pending while a web page answers in its place', async (_, create) => {
    const { server, remote, graph, pending, agreeOn } = await connect(create());
    await graph.insert(s, p, 'new');
    server.onNextWrite(() => withPage(answer(200)));
    await remote.sync();
    await agreeOn(':s :p "new".');

    await graph.insert(s, p, 'newer');
    server.intercept = ({ isWrite }, serve) => (isWrite ? withPage(answer(200)) : serve());
    // No pauses between the attempts.
    vi.spyOn(Math, 'random').mockReturnValue(0);
    await expect(remote.sync()).rejects.toThrow(/does not show them/);
    await remote.pull();
    expect(await pending()).toEqual([['newer'], []]);
  });

  it('ends once a pull confirms it, although the app goes on editing', async () => {
    const { server, remote, graph, pending } = await pulled(new Endpoint(), ':s :p "old".');
    await graph.insert(s, p, 'first');
    server.intercept = async ({ isWrite }, serve) => {
      if (!isWrite) return serve();
      await graph.insert(s, p, `during push ${server.writes.length}`);
      return withPage(serve());
    };
    expect((await remote.sync()).pushed).toEqual({ added: 1, removed: 0 });
    expect(await pending()).toEqual([['during push 1'], []]);
  });

  it.each([
    ['patch', () => new DocumentServer({ patch: 'text/n3' })],
    ['POST', () => new GraphStore()],
  ])('loses nothing when its %s creates a resource that was just deleted', async (_, create) => {
    const { server, remote, graph, agreeOn } = await pulled(create(), ':s :p "old".');
    await graph.insert(s, p, 'new');
    server.onNextWrite(() => (server.set(':s :p "new".'), answer(201)));
    await remote.sync();
    await agreeOn(':s :p "old", "new".');
  });

  it.each([409, 415, 422])(
    'sends the whole document if a patch of the current one gets %i',
    async (status) => {
      const server = new DocumentServer({ patch: 'text/n3' });
      const { remote, graph, agreeOn } = await pulled(server, ':s :p "old", "kept".');
      await graph.remove(s, p, 'old');
      server.intercept = ({ method }, serve) => (method === 'PATCH' ? answer(status) : serve());
      await remote.sync();
      expect(server.writes.map(({ method }) => method)).toEqual(['PATCH', 'PUT']);
      await agreeOn(':s :p "kept".');
    },
  );

  describe('of several requests', () => {
    const turtle = `${numbered(501)} :s :p [ :q "once" ].`;

    it('sends no more of them after detaching', async () => {
      const { server, remote, graph } = await connect(new Endpoint());
      await graph.load(PREFIX + turtle);
      server.onNextWrite((serve) => remote.detach().then(serve));
      expect(await errorCodeOf(remote.sync())).toBe('CLOSED');
      expect(server.writes).toHaveLength(1);
    });

    it('leaves the rest to a tab that took the sync lock while it was frozen', async () => {
      const { store, server, remote, graph, agreeOn } = await connect(new Endpoint());
      await graph.load(PREFIX + turtle);
      const other = await attachRemote(store, server.options);
      server.onNextWrite(async (serve) => {
        const response = serve();
        vi.spyOn(Driver.prototype, 'withSyncLock').mockImplementationOnce((work) => work());
        await other.sync();
        return response;
      });
      await remote.sync();
      await agreeOn(turtle);
    });
  });
});
