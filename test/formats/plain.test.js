// Bytes take a shortcut that text does not, so the two must give the same quads, errors and reports.
import { afterEach, describe, expect, it, vi } from 'vitest';
import { InvalidStatements } from '../../src/formats/input/invalid-statements.js';
import { readQuads } from '../../src/formats/input/read.js';
import { SNIFF_LENGTH } from '../../src/formats/input/sniff.js';
import { SLICE_LENGTH } from '../../src/formats/input/text-slices.js';
import { hashOf } from '../../src/formats/plain/byte-set.js';
import { PlainStatements } from '../../src/formats/plain/statements.js';
import { bytes as windowBytes, countUnits, decode } from '../../src/formats/plain/window.js';
import { QuadBatcher } from '../../src/terms/batch.js';
import { Random } from '../model/random.js';
import { cut, SERVICES } from './documents.js';

const RUNS = Number(process.env.TURTLE_RUNS ?? 80);
const XSD = 'http://www.w3.org/2001/XMLSchema#';
/** What is random in a fresh label: its scope, and the number of an anonymous node. */
const SCOPE = /^_b[a-z2-7]{16}_(\d+$)?/;

/** A document's start is always read as text. */
const START = `<http://e/a> <http://e/p> "é" .\n#${'-'.repeat(SNIFF_LENGTH)}\n`;
const PREFIXES = `@prefix : <http://e/> .\n@prefix e.x: <http://é/x#> .\n@prefix a: <urn:> .\n@prefix xsd: <${XSD}> .\n@base <http://b/> .\n`;

const IRIS = [
  '<http://e/a>',
  '<http://e/ab>',
  '<a:>',
  '<urn:é😀>',
  '<http://e/\\u00e9>',
  '<http://e/é>',
  '<http://e/../a>',
];
const BLANKS = ['_:a', '_:b.c', '_:1', '_:a-', '_:é', `_:b${'a'.repeat(16)}_7`, `_:${'x'.repeat(17)}_`];
const STRINGS = [
  '""',
  '"a"',
  '"a b\t<x> # ."',
  '"é\uFEFF€😀"',
  '"\\t\\"\\\\"',
  '"\\u00e9\\U0001F600"',
  '"5"',
  '"\0"',
];
const ANNOTATIONS = [
  '',
  '',
  '',
  '@en',
  '@EN-gb--rtl',
  ' @en',
  '^^<http://e/t>',
  `^^<${XSD}string>`,
  `^^<${XSD}integer>`,
];
const NAMES = [':a', ':', 'e.x:b.c', ':0', ':é', ':a:b', 'a:a', ':%41', ':_', '<b>'];
const SHORT_FORMS = [
  '5',
  '-07',
  '+1',
  '1.50',
  '.5',
  '1e0',
  'true',
  'false',
  '"5"^^xsd:integer',
  '"a"^^xsd:string',
  '"""a\n"""',
  "'a'",
  '[]',
];
const SLIPS = [
  '',
  ...' \n\r"<>.;,:@^_\\#-ae5',
  '\\u',
  '\\ud800',
  ' {',
  '}\n',
  '@prefix : <http://other/> .\n',
];

function documentOf(random, format) {
  const isTurtle = format === 'turtle' || format === 'trig';
  const pick = (list) => random.pick(list);
  const gap = () => pick(isTurtle ? [' ', ' ', ' ', '\t', '\n  ', '\r\n'] : [' ', ' ', '\t ']);
  const mark = (text) => pick(['', gap()]) + text;
  const several = (make, separator) =>
    [make(), ...(isTurtle ? random.some(2, make) : [])].join(mark(separator) + gap());
  const iri = () => pick(isTurtle && random.chance(40) ? NAMES : IRIS);
  const resource = () => (random.chance(75) ? iri() : pick(BLANKS));
  const literal = () =>
    isTurtle && random.chance(40) ? pick(SHORT_FORMS) : pick(STRINGS) + pick(ANNOTATIONS);
  const object = () => pick([resource, literal])();
  const property = () => (isTurtle && random.chance(20) ? 'a' : iri()) + gap() + several(object, ',');
  const graph = () => (format === 'nquads' && random.chance(50) ? gap() + resource() : '');
  const statement = () =>
    resource() +
    gap() +
    several(property, ';') +
    graph() +
    mark(isTurtle && random.chance(10) ? '; .' : '.') +
    pick(['\n', '\n', '\r\n', ' \n\n', ' # end\n']);
  const statements = () => Array.from({ length: 12 }, statement).join('');
  if (format === 'trig') return `${PREFIXES}${statements()}<http://e/g> {\n${statements()}}\n`;
  return isTurtle ? `${PREFIXES}${statements()}@prefix : <http://f/> .\n${statements()}` : statements();
}

async function outcomeOf(chunks, options, { policy, takesOften } = {}) {
  const into = new QuadBatcher();
  const invalid = new InvalidStatements(policy);
  const scopes = new Map();
  const rename = (scope) => scopes.get(scope) ?? scopes.set(scope, `_${scopes.size}:`).get(scope);
  const cells = [];
  const steps = readQuads(chunks, into, options, { ...SERVICES, invalid });
  for (let done = false; !done;) {
    try {
      ({ done } = await steps.next());
    } catch ({ code, message }) {
      return { code, message };
    }
    if (!done && !takesOften) continue;
    const batch = into.take();
    expect(new Set(batch.terms).size).toBe(batch.terms.length);
    for (const cell of batch.cells) cells.push(batch.terms[cell].replace(SCOPE, rename));
  }
  return { cells, reports: invalid.take() };
}

const encode = (text) => new TextEncoder().encode(text);

/** Gives the function that tells how many bytes took the shortcut. */
function watchShortcut() {
  const { mock } = vi.spyOn(PlainStatements.prototype, 'read');
  return () => mock.results.reduce((sum, { value }) => sum + value, 0);
}

async function expectAlike(text, options, how, sizes = [Infinity]) {
  const asText = await outcomeOf([START, text], options, how);
  expect(await outcomeOf([encode(START), ...cut(encode(text), sizes)], options, how), text).toEqual(asText);
  return asText;
}

afterEach(() => vi.restoreAllMocks());

describe.each(['ntriples', 'nquads', 'turtle', 'trig'])('random %s as bytes', (format) => {
  function* cases(seed) {
    const random = new Random(seed);
    for (let run = 0; run < RUNS; run++) {
      const options = {
        format: random.chance(70) ? format : undefined,
        blankNodes: random.pick(['keep', 'fresh']),
        graph: random.pick([undefined, '<http://e/a']),
      };
      const sizes = random.chance(50) ? undefined : [1 + random.below(300), 1 + random.below(900)];
      yield { text: documentOf(random, format), options, sizes, takesOften: random.chance(50), random };
    }
  }

  it('gives the quads that its text does', async () => {
    const taken = watchShortcut();
    for (const { text, options, sizes, takesOften } of cases(1))
      expect(await expectAlike(text, options, { takesOften }, sizes), text).toHaveProperty('cells');
    expect(taken()).toBeGreaterThan(100 * RUNS);
  });

  it('gives the errors and reports that its text does', async () => {
    let refused = 0;
    for (const { text, options, sizes, takesOften, random } of cases(2)) {
      const characters = [...text];
      for (let slips = 1 + random.below(3); slips > 0; slips--)
        characters.splice(random.below(characters.length), random.below(2), random.pick(SLIPS));
      const damaged = characters.join('');
      if ((await expectAlike(damaged, options, { takesOften }, sizes)).code) refused++;
      await expectAlike(damaged, options, { takesOften, policy: 'skip' }, sizes);
    }
    expect(refused).toBeGreaterThan(RUNS / 3);
  });
});

describe('plain statements', () => {
  const line = (object) => `<http://e/s> <http://e/p> ${object} .\n`;
  const many = (count, objectOf) => Array.from({ length: count }, (_, at) => line(objectOf(at))).join('');

  it('are nearly all of an ordinary document', async () => {
    const taken = watchShortcut();
    const text = many(20_000, (at) => `"${at % 9000} é"@x-${at % 1500}`);
    const { cells } = await expectAlike(text, { format: 'nquads' });
    expect(cells).toHaveLength(4 * 20_001);
    expect(taken()).toBeGreaterThan(0.99 * text.length);
  });

  it('share their terms with longer statements, and with long datatypes', async () => {
    const long = line(`"${'é'.repeat(2 * SLICE_LENGTH)}"`) + line(`"a"^^<a:${'t'.repeat(2000)}>`);
    const plain = many(3000, (at) => `"${at}"`);
    expect(await expectAlike(long + plain + long + plain, { format: 'nquads' })).toHaveProperty('cells');
  });

  it('leave the place of a missing brace right', async () => {
    const { message } = await expectAlike(`<http://e/g> {\n${many(3, () => '"é😀"')}\n`, { format: 'trig' });
    expect(message).toMatch(/^Line 6, column 34: A graph is open/);
  });

  it('are no longer looked for in a document that has few', async () => {
    const { mock } = vi.spyOn(PlainStatements.prototype, 'read');
    await expectAlike(
      many(5000, (at) => (at % 2 ? '[]' : `"${at % 99}"`)),
      { format: 'turtle' },
    );
    expect(mock.calls.length).toBeLessThan(200);
  });

  it('are no longer looked for once many terms share a hash', async () => {
    const iris = [];
    for (let at = 0; iris.length < 400; at++) {
      const { written } = new TextEncoder().encodeInto(`<a:${at}`, windowBytes);
      if (hashOf(0, written) >>> 22 === 0) iris.push(`<a:${at}>`);
    }
    const taken = watchShortcut();
    await expectAlike(
      many(10_000, (at) => iris[at % iris.length]),
      { format: 'nquads' },
    );
    expect(taken()).toBeLessThanOrEqual(SLICE_LENGTH);
  });

  it.each([[0xff], [0xc3], [0xc0, 0x80], [0xed, 0xa0, 0x80]])(
    'name the line of the invalid byte %d',
    async (...invalid) => {
      const [before, after] = (many(5, () => '"a"') + line('"?"')).split('?').map(encode);
      const chunks = [encode(START), Uint8Array.of(...before, ...invalid, ...after)];
      expect((await outcomeOf(chunks, { format: 'nquads' })).message).toMatch(
        /^Line 8: The bytes are not valid UTF-8/,
      );
    },
  );

  it('take for UTF-8 just what the platform does', () => {
    const random = new Random(3);
    const edges = [
      0x41, 0x7f, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc0, 0xc1, 0xc2, 0xdf, 0xe0, 0xed, 0xef, 0xf0, 0xf4,
      0xf5, 0xf8, 0xff,
    ];
    for (let run = 0; run < 10_000; run++) {
      const sample = [random.pick(edges), ...random.some(3, () => random.pick(edges.slice(0, 9)))];
      windowBytes.set(sample);
      expect(countUnits(0, sample.length), sample.join()).toBe(decode(0, sample.length)?.length ?? -1);
    }
  });
});
