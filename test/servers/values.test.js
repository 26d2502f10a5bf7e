import { randomUUID } from 'node:crypto';
import { fromTerm, literal, namedNode, toTerm, xsd } from 'sixfold';
import { describe, expect, inject, it } from 'vitest';
import { ex } from '../open-test-store.js';
import { openDevice } from './device.js';
import { solidResource } from './solid-resource.js';

const documentOn = (server) => () => ({ url: `${inject(server)}${randomUUID()}.ttl` });
const graphOn = (protocol, path) => () => ({
  url: inject('virtuosoUrl') + path,
  protocol,
  graph: namedNode(`http://e/graphs/${randomUUID()}`),
});

const SERVERS = [
  ['Community Solid Server 7.2', documentOn('solidUrl')],
  ['Community Solid Server 7.1.7', documentOn('olderSolidUrl')],
  ['Node Solid Server', documentOn('nodeSolidUrl')],
  ["Virtuoso's endpoint", graphOn('sparql', 'sparql')],
  ["Virtuoso's Graph Store", graphOn('graph-store', 'sparql-graph-crud')],
];

/** Each is inserted as the first value, changed to the second, and removed. */
const ORDINARY = {
  string: ['é😀 "}" \n\t\\ \\u0041', ''],
  yes: [true, false],
  no: [false, true],
  integer: [-5, 2 ** 53 - 1],
  double: [60.25, 0.30000000000000004],
  exponent: [1e21, -1e-7],
  decimal: [literal('1.50', xsd.decimal), literal('2.25', xsd.decimal)],
  date: [new Date('2020-01-02T03:04:05.678Z'), new Date('1815-12-10T00:00:00Z')],
};
const EXTREME = {
  bigint: [2n ** 62n + 1n, -(2n ** 53n) - 1n],
  infinite: [Infinity, -Infinity],
};
const NOT_A_NUMBER = { notANumber: [NaN, 1.5] };

const valuesAt = (values, at) =>
  Object.fromEntries(Object.entries(values).map(([name, pair]) => [name, pair[at]]));

async function write(device, values) {
  const graph = device.store.graph(device.remote.graph);
  for (const [name, value] of Object.entries(values)) {
    await graph.removeMatching(ex('s'), ex(name));
    if (value !== undefined) await graph.insert(ex('s'), ex(name), value);
  }
  expect((await device.remote.sync()).conflicts).toBe(0);
}

async function expectValues(devices, values) {
  const expected = Object.entries(values).map(([name, value]) => [ex(name).value, fromTerm(toTerm(value))]);
  for (const device of devices) {
    await device.remote.pull();
    const found = (await device.triples()).map(({ predicate, object }) => [
      predicate.value,
      fromTerm(object),
    ]);
    const byName = ([a], [b]) => a.localeCompare(b);
    expect(found.sort(byName)).toEqual(expected.sort(byName));
    expect(device.remote.status).toMatchObject({ pending: 0, conflicts: 0 });
  }
}

describe.each(SERVERS)('%s', (server, create) => {
  it.each([
    ['ordinary', ORDINARY],
    // NaN damages an index of Virtuoso 7.2.5, which then refuses every insertion.
    ['extreme', server.startsWith('Virtuoso') ? EXTREME : { ...EXTREME, ...NOT_A_NUMBER }],
  ])('keeps %s values through insertion, later edits, change and removal', async (_, values) => {
    const options = create();
    const [a, b] = [await openDevice(options), await openDevice(options)];
    await write(a, { counter: 0 });
    await write(a, valuesAt(values, 0));
    for (const counter of [1, 2]) await write(a, { counter });
    await expectValues([a, b], { ...valuesAt(values, 0), counter: 2 });
    await write(b, valuesAt(values, 1));
    await expectValues([a, b], { ...valuesAt(values, 1), counter: 2 });
    await write(a, valuesAt(values, 2));
    await expectValues([a, b], { counter: 2 });
  });
});

describe('Node Solid Server', () => {
  async function pulled(turtle) {
    const resource = await solidResource(turtle, documentOn('nodeSolidUrl')().url);
    const device = await openDevice({ url: resource.url });
    await device.remote.pull();
    return [resource, device];
  }

  it('takes booleans and numbers as patches, so that a write in between survives', async () => {
    const [resource, device] = await pulled(':s :no false; :double 6.025e1; :decimal 1.50.');
    device.beforeWrite = () => resource.put(':s :no false; :double 6.025e1; :decimal 1.50; :theirs 1.');
    const values = { no: true, double: 1e-7, decimal: literal('2.5', xsd.decimal) };
    await write(device, values);
    await expectValues([device], { ...values, theirs: 1 });
    expect(device.writes).toEqual(['PATCH 200']);
  });

  it('keeps the values of a JSON-LD document', async () => {
    const resource = await solidResource(undefined, `${inject('nodeSolidUrl')}${randomUUID()}.jsonld`);
    await resource.put('{ "@id": "http://e/s", "http://e/old": true }', 'application/ld+json');
    const [a, b] = [await openDevice({ url: resource.url }), await openDevice({ url: resource.url })];
    await write(a, valuesAt(ORDINARY, 0));
    for (const counter of [1, 2]) await write(a, { counter });
    await expectValues([a, b], { ...valuesAt(ORDINARY, 0), old: true, counter: 2 });
    const stored = await fetch(resource.url, { headers: { accept: 'application/ld+json' } });
    expect(JSON.stringify(await stored.json())).toContain('counter');
  });

  it('gets the whole document where it cannot parse the one that it has', async () => {
    const [, device] = await pulled('PREFIX e: <http://e/> e:s e:old 1.');
    await write(device, { counter: 1 });
    await expectValues([device], { old: 1, counter: 1 });
  });

  it('keeps values that another app wrote in a form which a patch would damage', async () => {
    const [, device] = await pulled(':s :yes "true"^^xsd:boolean; :decimal "1.50"^^xsd:decimal.');
    for (const counter of [1, 2]) await write(device, { counter });
    await expectValues([device], { yes: true, decimal: 1.5, counter: 2 });
  });

  it('gets the whole document where it cannot find the value that a patch deletes', async () => {
    const [, device] = await pulled(':s :decimal "1.50"^^xsd:decimal; :double "60.250"^^xsd:double.');
    await write(device, { decimal: 2, double: 3 });
    await expectValues([device], { decimal: 2, double: 3 });
    expect(device.writes.map((write) => write.split(' ')[0])).toEqual(['PATCH', 'PUT']);
  });
});

describe('Community Solid Server 7.1.7', () => {
  it('loses neither of two writes in one second, although they have one ETag', async () => {
    const resource = await solidResource(undefined, documentOn('olderSolidUrl')().url);
    const etag = async () => (await fetch(resource.url, { method: 'HEAD' })).headers.get('etag');
    const device = await openDevice({ url: resource.url });
    // Tries until the three fall into one second.
    for (let isSameTag = false; !isSameTag;) {
      await resource.put(':s :first 1.');
      const before = await etag();
      await device.remote.pull();
      await resource.put(':s :first 1; :second 2.');
      isSameTag = before === (await etag());
    }
    await device.add(':s :third [].');
    await device.remote.sync();
    expect((await resource.triples()).map(({ predicate }) => predicate.value).sort()).toEqual(
      ['first', 'second', 'third'].map((name) => ex(name).value),
    );
  });
});
