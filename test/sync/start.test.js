import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { Schedule } from '../../src/sync/client/schedule.js';
import { sleep } from '../../src/tasks/timers.js';
import { errorCodeOf, gate, openTestStore, times } from '../open-test-store.js';
import { connect, offline, p, s, until } from './connect.js';
import { answer, DocumentServer, GRAPH } from './mock-servers.js';

describe('start', () => {
  const QUIET = { intervalMs: Infinity, delayMs: 0, retryMs: 1 };
  const synced = (remote) =>
    until(() =>
      expect(remote.status).toMatchObject({ state: 'idle', pending: 0, syncedAt: expect.any(Number) }),
    );

  it("pushes another connection's edit, and nothing after stop", async () => {
    const { name, server, remote, agreeOn } = await connect(new DocumentServer());
    remote.start(QUIET);
    await synced(remote);
    const other = await openTestStore({ name });
    await other.insert(s, p, 'new', GRAPH);
    await until(() => agreeOn(':s :p "new".'));
    remote.stop();
    await other.insert(s, p, 'late', GRAPH);
    await sleep(30);
    expect(server.writes).toHaveLength(1);
  });

  it('pulls at the interval', async () => {
    const { server, remote, has } = await connect(new DocumentServer());
    remote.start({ intervalMs: 10 });
    await synced(remote);
    server.set(':s :p "new".');
    await until(() => has(':s :p "new".'));
  });

  it('tries again at once on coming online', async () => {
    const page = new EventTarget();
    vi.stubGlobal('addEventListener', page.addEventListener.bind(page));
    onTestFinished(() => vi.unstubAllGlobals());
    const { server, remote } = await connect(new DocumentServer());
    server.onNextRead(offline);
    remote.start({ ...QUIET, retryMs: 200_000 });
    await until(() => expect(remote.status.state).toBe('error'));
    page.dispatchEvent(new Event('online'));
    await synced(remote);
  });

  it('has one connection sync at a time, and send an edit once', async () => {
    const server = new DocumentServer();
    let [active, most] = [0, 0];
    server.intercept = async (_, serve) => {
      most = Math.max(most, ++active);
      await sleep(5);
      active--;
      return serve();
    };
    const first = await connect(server);
    const second = await connect(server, { name: first.name });
    for (const { remote } of [first, second]) remote.start(QUIET);
    await second.graph.insert(s, p, 'new');
    await until(() => first.agreeOn(':s :p "new".'));
    expect([most, server.writes.length]).toEqual([1, 1]);
  });

  it('obeys Retry-After in every connection, through edits and a new start', async () => {
    const server = new DocumentServer();
    const first = await connect(server);
    const second = await connect(server, { name: first.name });
    const { passed, open } = gate();
    server.onNextRead(() => passed.then(() => answer(429, { 'retry-after': '3600' })));
    for (const { remote } of [first, second]) remote.start(QUIET);
    await first.graph.insert(s, p, 'during the request');
    await until(() => expect(server.requests).toHaveLength(1));
    open();
    await until(() => expect(first.remote.status.error?.status).toBe(429));
    first.remote.start(QUIET);
    await first.graph.insert(s, p, 'after it');
    await sleep(50);
    expect(server.requests).toHaveLength(1);
    expect(second.remote.status.retryAt).toBeGreaterThan(Date.now() + 3_000_000);
  });

  it('gives up on a silent server, and tries again', async () => {
    const { server, remote } = await connect(new DocumentServer(), { timeoutMs: 20 });
    const errors = new Set();
    remote.onStatus(({ error }) => error && errors.add(error));
    server.onNextRead(() => gate().passed);
    server.onNextRead(() => new Response(new ReadableStream()));
    remote.start(QUIET);
    await synced(remote);
    expect([...errors].map(({ message }) => message)).toEqual(
      times(2, () => expect.stringContaining('within 20 ms')),
    );
  });

  it('backs off by doubling waits with jitter, up to five minutes', () => {
    vi.useFakeTimers();
    onTestFinished(() => vi.useRealTimers());
    const schedule = new Schedule(() => {});
    schedule.start({});
    const shares = times(40, (failures) => {
      schedule.failed();
      return (schedule.retryAt - Date.now()) / Math.min(300_000, 1000 * 2 ** failures);
    });
    expect(shares.filter((share) => share < 0.5 || share > 1)).toEqual([]);
    expect(new Set(shares).size).toBeGreaterThan(30);
  });

  it.each([401, 403])('stops on %i until it is started again', async (status) => {
    const { server, remote, graph, agreeOn } = await connect(new DocumentServer());
    await graph.insert(s, p, 'new');
    server.onNextWrite(async () => {
      await graph.insert(s, p, 'meanwhile');
      await sleep(30);
      return answer(status);
    });
    remote.start(QUIET);
    await until(() =>
      expect(remote.status).toMatchObject({ state: 'unauthorized', running: false, error: { status } }),
    );
    await sleep(30);
    expect(server.writes).toHaveLength(1);
    remote.start(QUIET);
    await until(() => agreeOn(':s :p "new", "meanwhile".'));
  });

  it('ends when another connection detaches the graph, or the store closes', async () => {
    const first = await connect(new DocumentServer());
    const second = await connect(first.server, { name: first.name });
    const third = await connect(new DocumentServer());
    for (const { remote } of [first, third]) {
      remote.start(QUIET);
      await synced(remote);
    }
    await second.remote.detach();
    await third.store.close();
    for (const { remote } of [first, second, third]) {
      await until(() => expect(remote.status).toMatchObject({ state: 'detached', running: false }));
      expect(await errorCodeOf(remote.sync())).toBe('CLOSED');
    }
  });
});
