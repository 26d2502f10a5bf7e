// The mock servers store values, as most triple stores do: they give 007 back as 7, and 1.50 as 1.5.
import { describe, expect, it } from 'vitest';
import { errorCodeOf } from '../open-test-store.js';
import { offline, p, PROTOCOLS, pulled, s } from './connect.js';
import { answer, Endpoint, PREFIX, withPage } from './mock-servers.js';

describe.each(PROTOCOLS)('%s that canonicalises literals', (_, createServer) => {
  /** A server that changes what it is sent gives no ETag for it. */
  const create = () =>
    Object.assign(createServer(), {
      intercept: ({ isWrite }, serve) => (isWrite ? answer(serve().status) : serve()),
    });

  it('sees no conflict between its lexical form of a value and the next edit of that value', async () => {
    const { remote, graph, agreeOn } = await pulled(create(), ':s :q 0.');
    for (const day of [1, 2, 3]) {
      await graph.removeMatching(s, p);
      await graph.insert(s, p, new Date(Date.UTC(2020, 0, day)));
      expect((await remote.sync()).conflicts).toBe(0);
    }
    await remote.sync();
    await agreeOn(':s :q 0; :p "2020-01-03T00:00:00Z"^^<http://www.w3.org/2001/XMLSchema#dateTime>.');
  });

  it('loses a value that is removed in the lexical form that it was sent in', async () => {
    const { remote, graph, agreeOn } = await pulled(create(), ':s :q 0.');
    await graph.load(`${PREFIX} :s :p 007.`);
    await remote.sync();
    await graph.removeMatching(s, p);
    await remote.sync();
    await agreeOn(':s :q 0.');
  });

  it.each([
    [':s :p 007.', ':s :p 7.'],
    ['[ :p 1.50; :r 007 ].', '[ :p 1.5; :r 7 ].'],
  ])('gets %s once when the response is lost', async (sent, stored) => {
    const { server, remote, graph, agreeOn } = await pulled(create(), ':s :q 0.');
    await graph.load(PREFIX + sent);
    server.loseNextResponse();
    expect(await errorCodeOf(remote.sync())).toBe('NETWORK');
    expect((await remote.sync()).conflicts).toBe(0);
    expect(server.writes).toHaveLength(1);
    await agreeOn(`:s :q 0. ${stored}`);
  });

  it('keeps a value that is replaced by another lexical form of it', async () => {
    const { server, remote, graph, agreeOn } = await pulled(create(), ':s :p 7; :q 0.');
    await graph.removeMatching(s, p);
    await graph.load(`${PREFIX} :s :p 007.`);
    server.onNextWrite((serve) => withPage(serve()));
    await remote.sync();
    expect(server.writes).toHaveLength(1);
    await agreeOn(':s :p 7; :q 0.');
  });

  it("does not take someone else's value for a lost one", async () => {
    const { server, remote, graph, agreeOn } = await pulled(create(), ':s :q 0.');
    await graph.insert(s, p, 1);
    server.onNextWrite(offline);
    await errorCodeOf(remote.sync());
    server.set(':s :q 0; :p 2.');
    expect((await remote.sync()).conflicts).toBe(1);
    await agreeOn(':s :q 0; :p 1, 2.');
  });
});

it.each([
  ['"mine"', '"theirs"'],
  ['2', '3'],
  ['true', 'false'],
])('keeps %s on a blank node that got %s just before the update', async (mine, theirs) => {
  const { server, remote, update, agreeOn } = await pulled(new Endpoint(), ':s :p [ :id "a"; :q "old" ].');
  await update(`DELETE { ?x :q "old" } INSERT { ?x :q ${mine} } WHERE { ?x :q "old" }`);
  server.onNextWrite((serve) => (server.set(`:s :p [ :id "a"; :q ${theirs} ].`), serve()));
  expect((await remote.sync()).conflicts).toBe(1);
  await agreeOn(`:s :p [ :id "a"; :q ${mine}, ${theirs} ].`);
});
