import { randomUUID } from 'node:crypto';
import { Parser } from 'n3';
import { literal, namedNode, quad, xsd } from 'sixfold';
import { describe, expect, inject, it } from 'vitest';
import { ex, times } from '../open-test-store.js';
import { rowsOf, storeOf } from '../sparql/ask-store.js';
import {
  expectSameGraph,
  expectSettled,
  openDevice,
  openOfflinePair,
  parse,
  PREFIXES,
  reconnect,
} from './device.js';
import { ROW_CAP } from './start-virtuoso.js';

const ENDPOINT = `${inject('virtuosoUrl')}sparql`;
const GRAPH_STORE = `${inject('virtuosoUrl')}sparql-graph-crud`;

const numbered = (count, make = (at) => `"row ${at}"`) =>
  times(count, (at) => `:row${at} :value ${make(at)}.`).join('\n');

/** More than two answers hold. */
const FILLER = numbered(2 * ROW_CAP + 50);

async function request(url, init) {
  const response = await fetch(url, init);
  const text = await response.text();
  expect(response.ok, text).toBe(true);
  return text;
}

const ask = (query, accept) =>
  request(ENDPOINT, { method: 'POST', headers: { accept }, body: new URLSearchParams({ query }) });

/** A new graph on the server, read and written without Sixfold. */
async function serverGraph(protocol, turtle) {
  const graph = namedNode(`http://e/graphs/${randomUUID()}`);
  const graphUrl = `${GRAPH_STORE}?graph=${encodeURIComponent(graph.value)}`;
  const pattern = `GRAPH <${graph.value}> { ?s ?p ?o }`;
  const server = {
    graphUrl,
    options: { graph, protocol, url: protocol === 'sparql' ? ENDPOINT : GRAPH_STORE },
    add(text) {
      // Virtuoso takes a statement's dot for part of the number before it.
      const body = PREFIXES + text.replace(/(?<=\d)\.(?=\s|$)/g, ' .');
      return request(graphUrl, { method: 'POST', headers: { 'content-type': 'text/turtle' }, body });
    },
    count: async (where = '?s ?p ?o') => {
      const query = `${PREFIXES}SELECT (COUNT(*) AS ?n) { GRAPH <${graph.value}> { ${where} } }`;
      return Number(JSON.parse(await ask(query, 'application/json')).results.bindings[0].n.value);
    },
    /** Reads in pages, so all triples with blank nodes are asked for apart, in one answer. */
    async triples() {
      const construct = async (where) =>
        new Parser().parse(await ask(`CONSTRUCT { ?s ?p ?o } WHERE { ${where} }`, 'text/turtle'));
      const hasBlank = 'isBlank(?s) || isBlank(?o)';
      const triples = await construct(`${pattern} FILTER(${hasBlank})`);
      const sorted = `SELECT * { ${pattern} FILTER(!(${hasBlank})) } ORDER BY ?s ?p ?o`;
      const size = ROW_CAP / 2;
      for (let offset = 0, count = await server.count(); offset < count; offset += size)
        triples.push(...(await construct(`{ SELECT * { { ${sorted} } } LIMIT ${size} OFFSET ${offset} }`)));
      return triples;
    },
  };
  if (turtle) await server.add(turtle);
  return server;
}

async function pulled(protocol, turtle) {
  const server = await serverGraph(protocol, turtle);
  const device = await openDevice(server.options);
  await device.remote.pull();
  return [server, device];
}

async function expectEverywhere(server, devices, turtle) {
  expectSameGraph(await server.triples(), parse(turtle));
  await expectSettled(devices, turtle);
}

/** What is written, and what the store has once Virtuoso has had its say. */
const LITERALS = [
  ['"007"^^xsd:integer', '7'],
  ['"+8"^^xsd:int', '"8"^^xsd:int'],
  ['1.50', '1.5'],
  ['"3.141592653589793"^^xsd:double'],
  ['"0.30000000000000004"^^xsd:double'],
  ['"1.0E300"^^xsd:double', '"1e+300"^^xsd:double'],
  ['"1.2345678"^^xsd:float'],
  ['true'],
  ['"0"^^xsd:boolean', 'false'],
  ['"2020-01-02"^^xsd:date'],
  ['"2020-01-02T03:04:05.000Z"^^xsd:dateTime', '"2020-01-02T03:04:05Z"^^xsd:dateTime'],
  ['"2020-01-02T03:04:05.120+02:00"^^xsd:dateTime'],
  ['"colour"@en-GB'],
  ['"x"^^:type'],
  ['""'],
  [String.raw`"é😀 \"}\" \n\t\\ \\u0041"`],
  [`"${'long é '.repeat(3000)}one"`],
];
const written = LITERALS.map(([text], at) => `:p${at} ${text}`).join('; ');
const stored = LITERALS.map((texts, at) => `:p${at} ${texts.at(-1)}`).join('; ');

it("Virtuoso cuts the tests' graphs at its row cap", async () => {
  const server = await serverGraph('graph-store', FILLER);
  const text = await request(server.graphUrl, { headers: { accept: 'text/turtle' } });
  expect(parse(text).length).toBeLessThanOrEqual(ROW_CAP + 1);
  expect(await server.count()).toBeGreaterThan(2 * ROW_CAP);
});

describe.each(['sparql', 'graph-store'])('a graph on Virtuoso, through %s', (protocol) => {
  it('takes the offline edits of two stores', async () => {
    const server = await serverGraph(protocol, `${FILLER} :ada :born 1816. :alan :name "Alan".`);
    const [a, b] = await openOfflinePair(server.options);
    await a.remove(':ada :born 1816.');
    await a.add(':ada :born 1815.');
    await b.remove(':alan :name "Alan".');
    await b.add(':grace :name "Grace"@en.');
    await reconnect(a, b);
    await expectEverywhere(server, [a, b], `${FILLER} :ada :born 1815. :grace :name "Grace"@en.`);
  });

  it('takes blank nodes that they add, edit and remove', async () => {
    const twins = ':ada :tag [ :name "x" ], [ :name "x"; :extra 1 ]';
    const server = await serverGraph(
      protocol,
      `${FILLER} ${twins}; :home [ :city "London"; :zip 1; :at [ :lat 51.5 ] ]; :pet [ :name "Puff"; :age 3 ].`,
    );
    const [a, b] = await openOfflinePair(server.options);
    await a.update('DELETE { ?home :zip 1 } INSERT { ?home :zip 2; :door [ :no 9 ] } WHERE { ?home :zip 1 }');
    await a.update(
      'INSERT { ?tag :plain :yes } WHERE { :ada :tag ?tag FILTER NOT EXISTS { ?tag :extra 1 } }',
    );
    await b.update('DELETE { :ada :pet ?pet. ?pet ?p ?o } WHERE { :ada :pet ?pet. ?pet ?p ?o }');
    await b.add(':ada :likes (:maths :horses).');
    await reconnect(a, b);
    await expectEverywhere(
      server,
      [a, b],
      `${FILLER} :ada :tag [ :name "x"; :plain :yes ], [ :name "x"; :extra 1 ]; :likes (:maths :horses);
        :home [ :city "London"; :zip 2; :door [ :no 9 ]; :at [ :lat 51.5 ] ].`,
    );
  });

  it.each([
    ['a named subject', (values) => `:s ${values}.`],
    ['a blank node', (values) => `:s :has [ ${values} ].`],
  ])('keeps the values of literals on %s, and lets another store remove them', async (_, about) => {
    const server = await serverGraph(protocol, FILLER);
    const [a, b] = await openOfflinePair(server.options);
    await a.add(about(written));
    await reconnect(a, b);
    await expectSettled([a, b], FILLER + about(stored));

    // A Graph Store gets the whole graph back for this, which must not round anything.
    await b.update('DELETE { ?s :p0 7 } INSERT { ?s :p0 8 } WHERE { ?s :p0 7 }');
    await b.remote.sync();
    await a.remote.sync();
    await expectSettled([a, b], FILLER + about(stored.replace(':p0 7', ':p0 8')));
    expect(await server.count('?s :p4 ?o FILTER(?o > 0.3e0)')).toBe(1);

    await b.update('DELETE { ?s ?p ?o } WHERE { ?s ?p ?o FILTER(?p != :value) }');
    await b.remote.sync();
    await a.remote.sync();
    await expectEverywhere(server, [a, b], FILLER);
  });

  it('loses strings that it holds with their datatype', async () => {
    const [server, device] = await pulled(
      protocol,
      ':s :p "a"^^xsd:string, "b"; :q [ :r "c"^^xsd:string, "d"^^xsd:string ].',
    );
    await device.update('DELETE { ?s ?p ?o } WHERE { ?s ?p ?o FILTER(?o IN ("a", "c")) }');
    await device.remote.sync();
    await expectEverywhere(server, [device], ':s :p "b"; :q [ :r "d" ].');
  });

  it('sees no conflict between its lexical form of a date and the next edit of that date', async () => {
    const [server, device] = await pulled(protocol, ':s :p 0.');
    const { graph } = device.remote;
    for (const day of [1, 2, 3]) {
      await device.store.removeMatching(ex('s'), ex('seen'), null, graph);
      await device.store.insert(ex('s'), ex('seen'), new Date(Date.UTC(2020, 0, day)), graph);
      expect((await device.remote.sync()).conflicts).toBe(0);
    }
    await device.remote.sync();
    await expectEverywhere(server, [device], ':s :p 0; :seen "2020-01-03T00:00:00Z"^^xsd:dateTime.');
  });

  it.each([
    ['triples', ':s :p 2; :q "007"^^xsd:integer.', ':s :p 2; :q 7.'],
    ['a new blank node', ':s :q [ :r 1 ].'],
    [
      'a blank node with literals that it canonicalises',
      '[ :q 1.50; :r "007"^^xsd:integer ].',
      '[ :q 1.5; :r 7 ].',
    ],
  ])('gets %s once when the answer is lost', async (_, edit, result = edit) => {
    const [server, device] = await pulled(protocol, `${FILLER} :s :p 1.`);
    await device.add(edit);
    device.loseNextAnswer();
    await expect(device.remote.sync()).rejects.toMatchObject({ code: 'NETWORK' });
    expect((await device.remote.sync()).conflicts).toBe(0);
    expect(device.writes).toHaveLength(1);
    await expectEverywhere(server, [device], `${FILLER} :s :p 1. ${result}`);
  });

  it('gets the edit of a blank node once when the answer is lost', async () => {
    const [server, device] = await pulled(protocol, ':s :p [ :q 1; :name "n" ].');
    await device.update('INSERT { ?node :r [ :t 2 ] } WHERE { :s :p ?node }');
    device.loseNextAnswer();
    await expect(device.remote.sync()).rejects.toMatchObject({ code: 'NETWORK' });
    await device.remote.sync();
    expect(device.writes).toHaveLength(1);
    await expectEverywhere(server, [device], ':s :p [ :q 1; :name "n"; :r [ :t 2 ] ].');
  });

  it('is created by several requests’ worth of triples, canonicalised, and emptied', async () => {
    const [server, device] = await pulled(protocol);
    const rows = numbered(1500, (at) => at);
    await device.add(rows);
    await device.remote.sync();
    await expectEverywhere(server, [device], rows);

    // To the server each new value is the one that it replaces.
    const { graph } = device.remote;
    await device.remove(rows);
    await device.store.insertAll(
      times(1500, (at) => quad(ex(`row${at}`), ex('value'), literal(`0${at}`, xsd.integer), graph)),
    );
    await device.remote.sync();
    expect(await server.count()).toBe(1500);
    await device.remote.sync();

    await device.remove(rows);
    await device.remote.sync();
    await expectEverywhere(server, [device], '');
  });

  it('is read whole with more blank nodes and long literals than one answer holds', async () => {
    const long = times(ROW_CAP + 20, (at) => `:s :text "${'same start '.repeat(300)}${at}".`).join('\n');
    const turtle = `${long}\n${numbered(ROW_CAP, (at) => `[ :n ${at} ]`)}`;
    const [, device] = await pulled(protocol, turtle);
    await expectSettled([device], turtle);
  });
});

it("Virtuoso's endpoint takes small updates of a long list", async () => {
  const items = times(200, (at) => `[ :text "item ${at}"; :done ${at === 50} ]`);
  const note = () => `:s :items (${items.join(' ')}); :same (${'"x" '.repeat(15)} "y" ${'"x" '.repeat(15)}).`;
  const [server, device] = await pulled('sparql', note());
  await device.update(
    'DELETE { ?item :done false } INSERT { ?item :done true } WHERE { ?item :text "item 100" }',
  );
  items[100] = '[ :text "item 100"; :done true ]';
  await device.remote.sync();
  await expectSettled([device], note());

  await device.update('DELETE { ?s ?p ?o } WHERE { ?s ?p ?o }');
  await device.add(':s :p 1.');
  await device.remote.sync();
  await expectEverywhere(server, [device], ':s :p 1.');
});

it("Virtuoso's endpoint takes a list's first item, and the removal of its last", async () => {
  const [server, device] = await pulled('sparql', ':s :p ().');
  for (const list of ['("a")', '()']) {
    await device.update('DELETE { ?s ?p ?o } WHERE { ?s ?p ?o }');
    await device.add(`:s :p ${list}.`);
    await device.remote.sync();
    await expectEverywhere(server, [device], `:s :p ${list}.`);
  }
});

describe('a CONSTRUCT on Virtuoso', () => {
  it('is mirrored past the row cap, and follows the server', async () => {
    const size = 2 * ROW_CAP + 50;
    const server = await serverGraph('sparql', `${numbered(size, (at) => at)} :row20 :ratio 1.23456789e0.`);
    const query = `${PREFIXES}
      CONSTRUCT { ?s :number ?n; :share ?ratio } FROM <${server.options.graph.value}>
      WHERE { ?s :value ?n OPTIONAL { ?s :ratio ?ratio } FILTER(?n >= 10) }`;
    const device = await openDevice({ ...server.options, graph: ex('slice'), query });
    await device.remote.sync();
    const numbers = times(size - 10, (at) => `:row${at + 10} :number ${at + 10}.`).join('\n');
    await expectSettled([device], `${numbers} :row20 :share "1.23456789"^^xsd:double.`);

    await server.add(':new :value 5, 1000.');
    expect((await device.remote.sync()).pulled).toEqual({ added: 1, removed: 0 });
    expect(device.writes).toEqual([]);
  });

  it('keeps its own ORDER BY and LIMIT', async () => {
    const server = await serverGraph(
      'sparql',
      numbered(2 * ROW_CAP, (at) => at),
    );
    const query = `${PREFIXES}CONSTRUCT { ?s :value ?n }
      WHERE { GRAPH <${server.options.graph.value}> { ?s :value ?n } } ORDER BY ?n LIMIT ${ROW_CAP + 30}`;
    const device = await openDevice({ ...server.options, query });
    await device.remote.sync();
    await expectSettled(
      [device],
      numbered(ROW_CAP + 30, (at) => at),
    );
  });
});

describe('a SERVICE on Virtuoso', () => {
  async function federation(local, remote) {
    const { graph } = (await serverGraph('sparql', remote)).options;
    const store = await storeOf(local, { fetch });
    return (where, pattern) =>
      rowsOf(store, `SELECT ?x { ${where} SERVICE <${ENDPOINT}> { GRAPH <${graph.value}> { ${pattern} } } }`);
  }

  it('has more rows than the cap, although a whole batch meets it', async () => {
    const select = await federation(
      numbered(ROW_CAP),
      numbered(2 * ROW_CAP, (at) => `"a${at}", "b${at}"`),
    );
    expect(await select('?row :value []', '?row :value ?x')).toHaveLength(2 * ROW_CAP);
    await expect(select('', '?row :value ?x')).rejects.toThrow(`cut it at ${ROW_CAP} rows`);
  });

  it('finds a string with and without its datatype', async () => {
    const select = await federation(
      ':a :name "one", "two".',
      ':b :name "one" . :c :name "one"^^xsd:string, "two"^^xsd:string .',
    );
    expect(await select(':a :name ?name', '?x :name ?name')).toEqual([':b', ':c', ':c']);
  });

  it('keeps the scope of a variable that the pattern may leave unbound', async () => {
    const select = await federation(':a :knows :c, :d.', ':b :name "b" . :c :age 1 .');
    expect(await select(':a :knows ?who', '{ ?x :name "b" } UNION { ?who :age ?x }')).toEqual([
      '1',
      ':b',
      ':b',
    ]);
  });
});
