import { randomUUID } from 'node:crypto';
import { describe, expect, inject, it } from 'vitest';
import { expectSameGraph, expectSettled, openDevice, openOfflinePair, parse, reconnect } from './device.js';
import { solidResource } from './solid-resource.js';

async function expectEverywhere(resource, devices, turtle) {
  expectSameGraph(await resource.triples(), parse(turtle));
  await expectSettled(devices, turtle);
}

async function pulled(turtle) {
  const resource = await solidResource(turtle);
  const device = await openDevice({ url: resource.url });
  await device.remote.pull();
  return [resource, device];
}

describe('a resource on the Community Solid Server', () => {
  it('takes the offline edits of two stores as patches', async () => {
    const resource = await solidResource(':ada :name "Ada"; :born 1816. :alan :name "Alan".');
    const [a, b] = await openOfflinePair({ url: resource.url });
    await a.remove(':ada :born 1816.');
    await a.add(':ada :born 1815.');
    await b.remove(':alan :name "Alan".');
    await b.add(':grace :name "Grace"@en.');
    await reconnect(a, b);
    await expectEverywhere(resource, [a, b], ':ada :name "Ada"; :born 1815. :grace :name "Grace"@en.');
    expect([a.writes, b.writes]).toEqual([['PATCH 205'], ['PATCH 205']]);
  });

  it('takes their edits of blank nodes as whole documents', async () => {
    const resource = await solidResource(':ada :home [ :city "London"; :zip 1 ]; :pet [ :name "Puff" ].');
    const [a, b] = await openOfflinePair({ url: resource.url });
    await a.update('DELETE { ?home :zip 1 } INSERT { ?home :zip 2 } WHERE { ?home :zip 1 }');
    await b.update('DELETE { :ada :pet ?pet. ?pet ?p ?o } WHERE { :ada :pet ?pet. ?pet ?p ?o }');
    await b.add(':ada :likes (:maths :horses).');
    await reconnect(a, b);
    await expectEverywhere(
      resource,
      [a, b],
      ':ada :home [ :city "London"; :zip 2 ]; :likes (:maths :horses).',
    );
    expect([a.writes, b.writes]).toEqual([['PUT 205'], ['PUT 205']]);
  });

  it('keeps the lexical form of literals through patches, beside a blank node', async () => {
    const literals = String.raw`:s :p "007"^^xsd:integer, "+1"^^xsd:integer, 1.50, "1.0E3"^^xsd:double, "1"^^xsd:boolean,
      "2020-01-02T03:04:05.000Z"^^xsd:dateTime, "colour"@en-gb, "", "é😀 \"}\" \n\t\\ \\u0041", :é.`;
    const [resource, device] = await pulled(':s :q [ :r 1 ].');
    await device.add(literals);
    await device.remote.sync();
    await expectEverywhere(resource, [device], `:s :q [ :r 1 ]. ${literals}`);
    await device.remove(literals);
    await device.remote.sync();
    await expectEverywhere(resource, [device], ':s :q [ :r 1 ].');
    expect(device.writes).toEqual(['PATCH 205', 'PATCH 205']);
  });

  it('loses a triple whose language tag it writes in capitals', async () => {
    const [resource, device] = await pulled(':s :p "colour"@en-GB, "color"@en-US.');
    await device.remove(':s :p "colour"@en-gb.');
    await device.remote.sync();
    await expectEverywhere(resource, [device], ':s :p "color"@en-us.');
  });

  it('is edited, and stays JSON-LD, when it is stored as that', async () => {
    const resource = await solidResource();
    await resource.put('{ "@id": "http://e/s", "http://e/p": "one" }', 'application/ld+json');
    const device = await openDevice({ url: resource.url });
    await device.add(':s :q 2.');
    await device.remote.sync();
    await device.add(':s :r [ :p 3 ].');
    await device.remote.sync();
    await expectEverywhere(resource, [device], ':s :p "one"; :q 2; :r [ :p 3 ].');
    expect(await resource.storedType()).toBe('application/ld+json');
  });

  it('is created once when two stores race to create it', async () => {
    const resource = await solidResource();
    const [a, b] = [await openDevice({ url: resource.url }), await openDevice({ url: resource.url })];
    await a.add(':a :p 1.');
    await b.add(':b :p 2.');
    b.beforeWrite = () => a.remote.sync();
    await b.remote.sync();
    await a.remote.sync();
    await expectEverywhere(resource, [a, b], ':a :p 1. :b :p 2.');
    expect([a.writes, b.writes]).toEqual([['PUT 201'], ['PUT 412', 'PATCH 205']]);
  });

  it('is not downloaded again until it changes', async () => {
    const [resource, device] = await pulled(':s :p [ :q 1 ].');
    await device.remote.pull();
    await resource.put(':s :p [ :q 1 ], 2.');
    expect((await device.remote.pull()).pulled).toEqual({ added: 1, removed: 0 });
    expect(device.reads).toEqual([200, 304, 200]);
  });

  it.each([
    ['PATCH', ':mine :p 1.'],
    ['PUT', ':mine :p [ :q 1 ].'],
  ])('refuses a %s with a stale If-Match, and takes it after a merge', async (method, edit) => {
    const [resource, device] = await pulled(':s :p 0.');
    await device.add(edit);
    device.beforeWrite = () => resource.put(':s :p 0. :theirs :p 2.');
    await device.remote.sync();
    expect(device.writes).toEqual([`${method} 412`, `${method} 205`]);
    await expectEverywhere(resource, [device], `:s :p 0. :theirs :p 2. ${edit}`);
  });

  it.each([
    ['PATCH', ':mine :p 1.'],
    ['PUT', ':mine :p [ :q 1 ].'],
  ])('gets a %s once when its answer is lost', async (method, edit) => {
    const [resource, device] = await pulled(':s :p 0, 1.');
    await device.remove(':s :p 1.');
    await device.add(edit);
    device.loseNextAnswer();
    await expect(device.remote.sync()).rejects.toMatchObject({ code: 'NETWORK' });
    expect((await device.remote.pending()).removed).toHaveLength(1);
    await device.remote.sync();
    expect(device.writes).toEqual([`${method} 205`]);
    await expectEverywhere(resource, [device], `:s :p 0. ${edit}`);
  });

  it('stays deleted, and whole in the store, until the app recreates it', async () => {
    const [resource, device] = await pulled(':s :p 0.');
    await device.add(':s :p 1.');
    await resource.delete();
    await expect(device.remote.sync()).rejects.toMatchObject({ code: 'NETWORK', status: 404 });
    expect(device.remote.status.state).toBe('deleted');
    expect(await resource.exists()).toBe(false);
    expectSameGraph(await device.triples(), parse(':s :p 0, 1.'));
    await device.remote.recreate();
    await expectEverywhere(resource, [device], ':s :p 0, 1.');
  });

  it('leaves the store whole when it is deleted between the pull and the patch', async () => {
    const [resource, device] = await pulled(':s :p 0.');
    await device.add(':s :p 1.');
    device.beforeWrite = () => resource.delete();
    await device.remote.sync();
    await expectEverywhere(resource, [device], ':s :p 0, 1.');
  });

  it('reports an edit to the triples that it keeps of a container', async () => {
    const url = `${inject('solidUrl')}${randomUUID()}/`;
    await solidResource(':s :p 1.', `${url}member`);
    const device = await openDevice({ url });
    await device.remote.pull();
    await device.remove(`<${url}> <http://www.w3.org/ns/ldp#contains> <${url}member>.`);
    await expect(device.remote.sync()).rejects.toMatchObject({
      status: 409,
      message: expect.stringContaining('ldp#contains'),
    });
    expect(device.writes.length).toBeLessThan(3);
    expect(await device.remote.rejected()).toMatchObject([
      { added: [], removed: [{ object: { value: `${url}member` } }] },
    ]);
  });
});
