import { literal } from 'sixfold';
import { describe, expect, it, vi } from 'vitest';
import { measure, SMALL_PAGES } from '../dataset/grid.js';
import { errorCodeOf, times } from '../open-test-store.js';
import { connect, p, pulled, s, values } from './connect.js';
import { DocumentServer } from './mock-servers.js';

describe('a conflict', () => {
  async function clash(onConflict) {
    const client = await pulled(new DocumentServer(), ':s :p "base"; :same "base".', { onConflict });
    await client.update('DELETE WHERE { :s ?p ?o }; INSERT DATA { :s :p "local"; :same "new" }');
    client.server.set(':s :p "remote"; :same "new".');
    return client;
  }

  it.each([
    ['local', '"local"'],
    ['remote', '"remote"'],
    [async () => 'remote', '"remote"'],
    [({ base, local, remote }) => [values([...base, ...local, ...remote]).join()], '"base,local,remote"'],
  ])('is decided by onConflict %s', async (onConflict, objects) => {
    const { remote, agreeOn } = await clash(onConflict);
    expect((await remote.sync()).conflicts).toBe(1);
    await agreeOn(`:s :p ${objects}; :same "new".`);
    expect(await remote.conflicts()).toEqual([]);
  });

  it.each([
    ['local', '"local"'],
    ['remote', '"remote"'],
    ['both', '"local", "remote"'],
    [['third'], '"third"'],
  ])('keeps both values and is listed until it is resolved with %s', async (resolution, objects) => {
    const first = await clash();
    await first.remote.sync();
    await first.agreeOn(':s :p "local", "remote"; :same "new".');
    await first.store.close();
    const { remote, agreeOn } = await connect(first.server, { name: first.name });
    const conflicts = await remote.conflicts();
    const [base, local, theirs] = ['base', 'local', 'remote'].map((value) => [literal(value)]);
    expect(conflicts).toEqual([{ subject: s, predicate: p, base, local, remote: theirs }]);
    await remote.resolve(conflicts[0], resolution);
    expect(remote.status.conflicts).toBe(0);
    await remote.sync();
    await agreeOn(`:s :p ${objects}; :same "new".`);
  });

  it('about plain values is resolved without a look at the rest of the graph', async () => {
    const rest = times(3000, (n) => `:t${n} :p [ :q ${n} ].`).join('\n');
    const options = { tuning: SMALL_PAGES };
    const first = await pulled(new DocumentServer(), `:s :p "base"; :at [ :q 1 ]. ${rest}`, options);
    await first.update('DELETE WHERE { :s :p ?o }; INSERT DATA { :s :p "local" }');
    first.server.set(`:s :p "remote"; :at [ :q 1 ]. ${rest}`);
    await first.remote.pull();
    await first.store.close();
    const { store, remote } = await connect(first.server, { ...options, name: first.name });
    const [conflict] = await remote.conflicts();
    const { pages } = await measure(store, () => remote.resolve(conflict, 'remote'));
    expect(values((await store.quadsMatching(s, p).toArray()).map(({ object }) => object))).toEqual([
      'remote',
    ]);
    expect(pages).toBeLessThan(20);
  });

  it('changes nothing if the function throws, or gives no resolution', async () => {
    const error = new Error('of the app');
    const { remote, has } = await clash(vi.fn().mockRejectedValueOnce(error).mockReturnValue('mine'));
    await expect(remote.sync()).rejects.toBe(error);
    expect(await errorCodeOf(remote.sync())).toBe('INVALID_ARGUMENT');
    await has(':s :p "local"; :same "new".');
  });
});
