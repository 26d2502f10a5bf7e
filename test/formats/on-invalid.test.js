import { SixfoldError } from 'sixfold';
import { describe, expect, it } from 'vitest';
import { ex, openTestStore, times } from '../open-test-store.js';
import { parsed, readSkipping } from './documents.js';

const RDF = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#';
const GOOD = times(2000, (n) => `<http://e/s${n}> <http://e/p> "${n}" .`);
const withLine = (line) => GOOD.toSpliced(1000, 0, line).join('\n');
const DIRTY = withLine('<http://e/a b> <http://e/p> "x" .');

describe.each(['ntriples', 'nquads', 'turtle', 'trig', undefined])(
  'one bad line among 2,000 (%s)',
  (format) => {
    it.each([
      '<http://e/a b> <http://e/p> "x" .',
      '<http://e/s> <http://e/p> "unclosed .',
      '<http://e/s> <http://e/p> "C:\\users" .',
    ])('is refused with advice, or else skipped: %s', async (line) => {
      const store = await openTestStore();
      const refusal = { code: 'SYNTAX', line: 1001, message: expect.stringContaining('onInvalid') };
      await expect(store.load(withLine(line), { format })).rejects.toMatchObject(refusal);
      const errors = [];
      expect(await store.load(withLine(line), { format, onInvalid: (error) => errors.push(error) })).toBe(
        2000,
      );
      expect(errors).toEqual([expect.any(SixfoldError)]);
      expect(errors[0]).toMatchObject({
        code: 'SYNTAX',
        line: 1001,
        message: expect.not.stringContaining('onInvalid'),
      });
    });
  },
);

it.each([DIRTY, `${GOOD.join('\n')}\nlast`])(
  'fails with what onInvalid throws, and changes nothing',
  async (text) => {
    const store = await openTestStore();
    const failure = new Error('enough');
    const onInvalid = () => {
      throw failure;
    };
    await expect(store.load(text, { onInvalid })).rejects.toBe(failure);
    await expect(parsed(text, { onInvalid })).rejects.toBe(failure);
    expect(await store.count()).toBe(0);
  },
);

it('reports every line of a long document in order, in load and in parse', async () => {
  const text = GOOD.map((line, at) => (at % 10 ? line : line.slice(0, -1))).join('\n');
  const expected = times(200, (n) => 10 * n + 1);
  const store = await openTestStore();
  for (const count of [
    (options) => store.load(text, options),
    async (options) => (await parsed(text, options)).length,
  ]) {
    const lines = [];
    expect(await count({ onInvalid: ({ line }) => lines.push(line) })).toBe(1800);
    expect(lines).toEqual(expected);
  }
});

it('is not advised where it cannot be passed', async () => {
  const store = await openTestStore({ fetch: async () => new Response(DIRTY) });
  const refusal = { code: 'SYNTAX', message: expect.not.stringContaining('onInvalid') };
  await expect(store.update('LOAD <http://e/dump>')).rejects.toMatchObject(refusal);
});

it.each([
  ['broken JSON', '[{ "@id": "urn:s", "urn:p": 1 }, }', 'SYNTAX', /malformed/],
  ['broken XML', `<rdf:RDF xmlns:rdf="${RDF}"><rdf:Bag></rdf:RDF>`, 'SYNTAX', /malformed/],
  [
    "a document's invalid context",
    '{ "@context": { "a": 1 }, "@graph": [] }',
    'SYNTAX',
    /invalid term definition/,
  ],
  ['an HTML page', '<!doctype html>\n<p>Not found', 'SYNTAX', /HTML page/],
  ['other XML', '<feed xmlns="urn:atom:"><id>1</id><a b="c"/></feed>', 'SYNTAX', /may not be RDF\/XML/],
  ['a path', '/seed.nq', 'SYNTAX', /await fetch\(…\)/],
  ['a URL', 'https://example.org/seed', 'SYNTAX', /await fetch\(…\)/],
  ['a limit', `<urn:s> <urn:p> ${'<<( <urn:s> <urn:p> '.repeat(200)}`, 'LIMIT', /nest/],
])('does not cover %s, and is not advised for it', async (_, text, code, pattern) => {
  const store = await openTestStore();
  for (const options of [{}, { onInvalid() {} }]) {
    const error = await store.load(text, options).catch((failure) => failure);
    expect(error).toMatchObject({ code, message: expect.stringMatching(pattern) });
    expect(error.message).not.toContain('onInvalid');
  }
  expect(await store.count()).toBe(0);
});

it('names Notation3', async () => {
  const file = new File(['@prefix : <http://e/> .\n:a = :b .'], 'rules.n3');
  await expect(parsed(file)).rejects.toMatchObject({
    line: 2,
    message: expect.stringMatching(/"=" is Notation3/),
  });
});

it('skips what strict refuses', async () => {
  const { rows, lines } = await readSkipping(`${GOOD[0]}\n<http://e/100%> <urn:p> "x" .`, { strict: true });
  expect([rows.length, lines]).toEqual([1, [2]]);
});

describe('invalid bytes', () => {
  const text = (middle) => `<urn:s> <urn:p> "1" .\n<urn:s> <urn:p> "${middle}" .\n<urn:s> <urn:p> "3" .\n`;

  it.each([
    ['Latin-1 in UTF-8', Buffer.from(text('café'), 'latin1'), {}, /not valid UTF-8.*encoding option/],
    ['half a pair in UTF-16', Buffer.from(text('\ud800'), 'utf16le'), {}, /not valid UTF-16/],
    [
      'a stray byte in Shift JIS',
      Buffer.from(text('\xff'), 'latin1'),
      { encoding: 'shift_jis' },
      /SHIFT_JIS/,
    ],
    ['a lone surrogate in text', text('\ud800'), {}, /lone surrogate/],
  ])('take out their statement: %s', async (_, input, options, message) => {
    await expect(parsed(input, options)).rejects.toThrow(/^Line 2.*onInvalid/);
    const { rows, reports } = await readSkipping([input], options);
    expect(rows.map((row) => row[2])).toEqual(['"1', '"3']);
    expect(reports).toMatchObject([{ line: 2, message: expect.stringMatching(message) }]);
  });

  it('cost nothing in a comment, and are named between terms and at the end', async () => {
    const bytes = Buffer.from(
      `# caf\xe9\n${GOOD[0]}\n<urn:s> \xe9 <urn:p> "1" .\n<urn:s> <urn:p> "\xc3`,
      'latin1',
    );
    const { rows, lines, reports } = await readSkipping([bytes], { format: 'turtle' });
    expect([rows.length, lines]).toEqual([1, [3, 4]]);
    expect(reports[0].message).toMatch(/not valid UTF-8/);
  });

  it('spoil a JSON-LD context, whose terms could otherwise change their meaning', async () => {
    const json =
      '[{ "@context": { "@vocab": "urn:", "n\xe9": "urn:x" }, "n": 1 },\n{ "@id": "urn:s", "urn:p": 2 }]';
    const { rows, lines } = await readSkipping([Buffer.from(json, 'latin1')]);
    expect([rows.map((row) => row[2]), lines]).toEqual([['#integer 2'], [1]]);
  });
});

it('leaves nothing of a skipped statement to be found', async () => {
  const store = await openTestStore();
  await store.load('<http://e/a> <http://e/p> "ghost", <a b> .\n<http://e/b> <http://e/p> 1 .', {
    format: 'turtle',
    onInvalid() {},
  });
  expect([await store.count(), await store.count(ex('a'))]).toEqual([1, 0]);
});
