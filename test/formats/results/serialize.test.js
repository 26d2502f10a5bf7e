import { Parser } from 'n3';
import { Store as Oxigraph } from 'oxigraph';
import { blankNode, literal, namedNode, quad, variable, xsd } from 'sixfold';
import { serializeResults } from 'sixfold/formats';
import { describe, expect, test } from 'vitest';
import { JsonResultsReader } from '../../../src/formats/results/json-reader.js';
import { decodeTerm } from '../../../src/terms/objects/decode.js';
import { errorCodeOf, ex, openTestStore, show } from '../../open-test-store.js';

const rowsOf = (names, ...batches) => ({
  variables: async () => names,
  async *batches() {
    yield* batches;
  },
});
const column = (...terms) =>
  rowsOf(
    ['x'],
    terms.map((x) => ({ x })),
  );
const write = (...args) => new Response(serializeResults(...args)).text();
const linesOf = async (...args) => (await write(...args)).split(/\r?\n/).slice(1, -1);

const AWKWARD = 'a"b\'\\,;\t\r\n<&]]>é😀';
const TERMS = [
  namedNode('http://e/a?b=1&c=2,3'),
  literal(''),
  literal(AWKWARD),
  literal('chat', 'fr'),
  literal('قط', { language: 'ar', direction: 'rtl' }),
  literal('-07', xsd.integer),
  literal('1', xsd.decimal),
  literal('1.5', xsd.decimal),
  literal('1.5', xsd.double),
  literal('1.0E6', xsd.double),
  literal('1\n', xsd.integer),
  literal('x', ex('type&more')),
  quad(ex('s'), ex('p'), quad(ex('a'), ex('b'), literal(AWKWARD))),
];

describe('JSON', () => {
  test('is what Oxigraph writes for the same rows', async () => {
    const query = 'SELECT ?x ?y { VALUES ?x { <<( <http://e/s> <http://e/p> "a"@en--ltr )>> 1 "b" UNDEF } }';
    const triple = quad(ex('s'), ex('p'), literal('a', { language: 'en', direction: 'ltr' }));
    const rows = rowsOf(
      ['x', 'y'],
      [{ x: triple }, { x: literal('1', xsd.integer) }],
      [{ x: literal('b') }, {}],
    );
    expect(JSON.parse(await write(rows, 'json'))).toEqual(
      JSON.parse(new Oxigraph().query(query, { results_format: 'json' })),
    );
  });

  test('gives every term back', async () => {
    const reader = new JsonResultsReader();
    reader.push(await write(column(...TERMS, literal('\0')), 'json'));
    reader.finish();
    const read = reader.table().rows.map(([code]) => decodeTerm(code));
    expect(read.map(show)).toEqual([...TERMS, literal('\0')].map(show));
  });

  test('takes no value from the prototype of a row', async () => {
    const rows = rowsOf(['constructor', '__proto__'], [{}, { ['__proto__']: blankNode('b') }]);
    expect(await linesOf(rows, 'json')).toEqual(['{},', '{"__proto__":{"type":"bnode","value":"b"}}', ']}}']);
  });
});

describe('XML', () => {
  test('has an element for each kind of term, and markup stays text', async () => {
    const triple = quad(blankNode('b'), ex('p'), literal('a', { language: 'en', direction: 'ltr' }));
    const rows = rowsOf(
      ['x', 'y'],
      [{ x: literal('</literal>&\r'), y: literal('1', ex('a&b')) }, { y: triple }, {}],
    );
    expect(await linesOf(rows, 'xml')).toEqual([
      '<sparql xmlns="http://www.w3.org/2005/sparql-results#">',
      '<head><variable name="x"/><variable name="y"/></head>',
      '<results>',
      '<result><binding name="x"><literal>&lt;/literal&gt;&amp;&#13;</literal></binding>' +
        '<binding name="y"><literal datatype="http://e/a&amp;b">1</literal></binding></result>',
      '<result><binding name="y"><triple><subject><bnode>b</bnode></subject>' +
        '<predicate><uri>http://e/p</uri></predicate><object><literal xml:lang="en" its:dir="ltr" ' +
        'xmlns:its="http://www.w3.org/2005/11/its" its:version="2.0">a</literal></object></triple>' +
        '</binding></result>',
      '<result></result>',
      '</results>',
      '</sparql>',
    ]);
  });

  test.each([
    ['U+0000', literal('a\0')],
    ['U+001B', literal('\x1B', 'en')],
    ['U+FFFF', ex('\uFFFF')],
  ])('refuses %s, and names the formats that hold it', async (point, term) => {
    const { code, message } = await write(column(term), 'xml').catch((error) => error);
    expect(code).toBe('INVALID_ARGUMENT');
    expect(message).toContain(point);
    expect(message).toContain('"json" or "tsv"');
  });
});

describe('CSV', () => {
  test('has the text of each term, quoted where it must be', async () => {
    const rows = rowsOf(
      ['x', 'y'],
      [
        { x: ex('a'), y: literal('chat', 'fr') },
        { x: blankNode('b'), y: literal('"a",\nb') },
        { y: quad(ex('s'), ex('p'), literal('a"b')) },
        { x: literal('=1') },
      ],
    );
    expect((await write(rows, 'csv')).split('\r\n')).toEqual([
      'x,y',
      'http://e/a,chat',
      '_:b,"""a"",\nb"',
      ',"<<( http://e/s http://e/p ""a""""b"" )>>"',
      '=1,',
      '',
    ]);
  });

  test('writes no blank line for a lone empty cell', async () => {
    expect(await linesOf(column(undefined, literal('')), 'csv')).toEqual(['""', '""']);
  });
});

describe('TSV', () => {
  test('has cells that Turtle reads as the same terms', async () => {
    const cells = await linesOf(column(...TERMS), 'tsv');
    const quads = new Parser().parse(cells.map((cell) => `<e:s> <e:p> ${cell} .`).join('\n'));
    expect(quads.map(({ object }) => show(object))).toEqual(TERMS.map(show));
    expect(cells.join('')).not.toMatch(/[\t\r]/);
    expect(cells).toEqual(expect.arrayContaining(['-07', '1.5', '1.0E6']));
  });

  test('leaves an unbound cell empty', async () => {
    expect(await write(rowsOf(['x', 'y'], [{ y: blankNode('b') }, {}]), 'tsv')).toBe('?x\t?y\n\t_:b\n\t\n');
  });
});

describe('escapeFormulas', () => {
  const options = { escapeFormulas: true };

  test.each(['=1+1', '+a', '-1', '@SUM(A1)', '  =1', '＝1'])('keeps %j from being run', async (text) => {
    expect(await linesOf(column(literal(text)), 'csv', options)).toEqual([`'${text}`]);
    expect(await linesOf(column(literal(text, 'en')), 'tsv', options)).toEqual([`"'${text}"@en`]);
    expect(await write(rowsOf([text]), 'csv', options)).toBe(`'${text}\r\n`);
    expect(await write(column(literal(text)), 'json', options)).toContain(`"value":"${text}"`);
  });

  test('leaves numbers and harmless text alone, but not a formula that is typed as a number', async () => {
    const rows = column(literal('-1', xsd.integer), literal('a=b'), literal('-1+A1', xsd.integer));
    expect(await linesOf(rows, 'csv', options)).toEqual(['-1', 'a=b', "'-1+A1"]);
    expect(await linesOf(rows, 'tsv', options)).toEqual(['-1', '"a=b"', `"'-1+A1"^^<${xsd.integer.value}>`]);
  });

  test('lets no other separator start a cell', async () => {
    expect(await linesOf(column(literal('a;=1'), literal('\t=1')), 'csv', options)).toEqual([
      '"a;=1"',
      `"'\t=1"`,
    ]);
    expect(await write(rowsOf(['a\t=1']), 'tsv', options)).toBe('?a\\t=1\n');
  });
});

test('a boolean is written bare, promised, or as the answer of query', async () => {
  expect(JSON.parse(await write(true, 'json'))).toEqual({ head: {}, boolean: true });
  expect(await write(Promise.resolve(false), 'xml')).toContain('<head/>\n<boolean>false</boolean>');
  expect(await write({ form: 'ask', answer: false }, 'csv')).toBe('false\r\n');
  expect(await write(Promise.resolve({ form: 'ask', answer: true }), 'tsv')).toBe('true\n');
});

test("a store's select, ask and query are written as they come", async () => {
  const store = await openTestStore();
  await store.insert(ex('a'), ex('p'), 7);
  const select = 'SELECT ?s ?none ?o { ?s ?p ?o }';
  expect(await write(store.select(select), 'csv')).toBe('s,none,o\r\nhttp://e/a,,7\r\n');
  expect(await write(store.query(select), 'tsv')).toBe('?s\t?none\t?o\n<http://e/a>\t\t7\n');
  expect(await write(store.ask('ASK { ?s ?p 7 }'), 'tsv')).toBe('true\n');
  expect(await errorCodeOf(write(store.select('SELECT'), 'json'))).toBe('SYNTAX');
  await expect(write(store.construct('DESCRIBE <http://e/a>'), 'json')).rejects.toThrow('RDF format');
});

test('results without rows keep their head', async () => {
  expect(JSON.parse(await write({ form: 'select', rows: rowsOf(['x']) }, 'json'))).toEqual({
    head: { vars: ['x'] },
    results: { bindings: [] },
  });
});

test('rows are fetched only as the stream is read, and cancelling ends their source', async () => {
  let [fetched, isClosed] = [0, false];
  async function* batches() {
    try {
      for (;;) yield [{ x: ex(`${++fetched}`) }];
    } finally {
      isClosed = true;
    }
  }
  const reader = serializeResults({ ...rowsOf(['x']), batches }, 'csv').getReader();
  await reader.read();
  await reader.read();
  await reader.cancel();
  expect({ fetched, isClosed }).toEqual({ fetched: 2, isClosed: true });
});

test('a large batch is cut into chunks, and no row is lost', async () => {
  const texts = Array.from({ length: 300 }, (_, at) => String(at).padEnd(1000, '.'));
  const chunks = [];
  for await (const chunk of serializeResults(column(...texts.map((text) => literal(text))), 'csv')) {
    chunks.push(chunk);
  }
  expect(chunks.length).toBeGreaterThan(3);
  expect(Buffer.concat(chunks).toString()).toBe(`x\r\n${texts.join('\r\n')}\r\n`);
});

test('a failure of the query reaches the reader unchanged', async () => {
  const failure = new Error('No.');
  await expect(write(Promise.reject(failure), 'json')).rejects.toBe(failure);
});

test('bad arguments are refused', async () => {
  expect(await errorCodeOf(() => serializeResults(true, 'turtle'))).toBe('INVALID_ARGUMENT');
  expect(await errorCodeOf(() => serializeResults(true, 'csv', { escape: true }))).toBe('INVALID_ARGUMENT');
  for (const results of [undefined, [], 'true']) {
    expect(await errorCodeOf(write(results, 'json'))).toBe('INVALID_ARGUMENT');
  }
  await expect(write({ form: 'construct' }, 'json')).rejects.toThrow('RDF format');
  expect(await errorCodeOf(write(column(variable('x')), 'json'))).toBe('INVALID_TERM');
});
