import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { parse } from 'sixfold/formats';
import { describe, expect, it, vi } from 'vitest';
import { errorCodeOf, ex, openTestStore, times } from '../open-test-store.js';
import { cut, read } from './documents.js';

const samplesOf = (value) => ({
  ntriples: `<http://e/s> <http://e/p> "${value}" .\n`,
  nquads: `# a comment\n<http://e/s> <http://e/p> "${value}" .\n`,
  turtle: `@prefix e: <http://e/>.\ne:s e:p "${value}".\n`,
  trig: `PREFIX e: <http://e/>\n{ e:s e:p "${value}" }\n`,
  jsonld: `{\n"@context": { "e": "http://e/" },\n"@id": "e:s", "e:p": "${value}"\n}\n`,
  rdfxml: `<?xml version="1.0"?>\n<r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:e="http://e/">
    <r:Description r:about="http://e/s"><e:p>${value}</e:p></r:Description>\n</r:RDF>\n`,
});
const rowsOf = (value) => [['<http://e/s', '<http://e/p', `"${value}`, '']];
const SAMPLES = samplesOf('é€😀');

const utf16 = (text) => Buffer.from(text, 'utf16le');
const SAVED = {
  text: (text) => text,
  'UTF-8 with a mark and CRLF': (text) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`),
  'CR and no final line break': (text) => Buffer.from(text.trimEnd().replaceAll('\n', '\r')),
  'UTF-16LE': (text) => utf16(`\uFEFF${text}`),
  'UTF-16BE': (text) => utf16(`\uFEFF${text}`).swap16(),
  'UTF-16LE without a mark': utf16,
  'UTF-16BE without a mark': (text) => utf16(text).swap16(),
  gzip: (text) => gzipSync(text),
  'gzip of UTF-16': (text) => gzipSync(utf16(`\uFEFF${text}`)),
};

describe.each(Object.keys(SAMPLES))('%s', (format) => {
  const sample = SAMPLES[format];
  const legacy = Buffer.from(samplesOf('é\x80')[format], 'latin1');
  const cases = [
    ...Object.entries(SAVED).map(([name, save]) => [name, save(sample), {}, 'é€😀']),
    ['a code page by option', legacy, { encoding: 'windows-1252' }, 'é€'],
    ['a code page by charset', legacy, { contentType: 'text/plain; charset="ISO-8859-1"' }, 'é€'],
    ['Shift JIS', Buffer.from(samplesOf('\x93\xfa')[format], 'latin1'), { encoding: 'shift_jis' }, '日'],
  ];

  it.each(cases)('gives the same quads as %s, however it is cut', async (_, whole, options, value) => {
    const sizeLists = fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1 });
    await fc.assert(
      fc.asyncProperty(sizeLists, fc.constantFrom({}, { format }), async (sizes, named) => {
        expect(await read(cut(whole, sizes), { ...options, ...named })).toEqual(rowsOf(value));
      }),
      { seed: 5, numRuns: 6, examples: [[[1], {}]] },
    );
  });

  it('is read under an odd name or content type', async () => {
    const store = await openTestStore();
    for (const name of ['DATA', 'a.OWL', 'a.txt', 'a.json.gz', 'a.xml']) {
      for (const type of ['text/plain', 'application/octet-stream; charset=binary']) {
        await store.load(new File([sample], name, { type }));
      }
    }
    expect([await store.count(), await store.contains(ex('s'), ex('p'), 'é€😀')]).toEqual([1, true]);
  });

  it('names the cause when it is in a code page, is cut off or is an error page', async () => {
    await expect(read([legacy])).rejects.toThrow(/not valid UTF-8.*encoding option/);
    await expect(read(sample.slice(0, sample.indexOf('€')))).rejects.toThrow(/cut off/);
    await expect(read([gzipSync(sample).subarray(0, -9)])).rejects.toThrow(/gzip data is cut off/);
    await expect(read('<!doctype html>\n<html><p>Gone', { format })).rejects.toThrow(/HTML page/);
  });

  it('has every IRI checked under strict', async () => {
    const store = await openTestStore();
    const bad = sample.replaceAll('http://e/', 'http://e/%zz/');
    await expect(store.load(bad, { strict: true })).rejects.toThrow(/%zz.*character 10/);
    expect([await store.load(bad), await store.load(sample, { strict: true })]).toEqual([1, 1]);
  });
});

it.each(['"1"^^<urn:%>', '<<( <urn:s> <urn:%> "1" )>>'])(
  'checks the IRI inside %s under strict',
  async (term) => {
    await expect(read(`<urn:s> <urn:p> ${term} .`, { strict: true })).rejects.toThrow(/"urn:%" is invalid/);
  },
);

it('follows an XML declaration for bytes, and not for text', async () => {
  const declaring = (name) => samplesOf('é').rdfxml.replace('?>', ` encoding='${name}'?>`);
  const store = await openTestStore();
  await store.load(declaring('ISO-8859-1'));
  await store.load(declaring('ISO-8859-1'), { encoding: 'koi8-r' });
  await store.load(Buffer.from(declaring('UTF-16')));
  expect(await store.objects().toArray()).toMatchObject([{ value: 'é' }]);
  expect(await read(cut(Buffer.from(declaring('ISO-8859-1'), 'latin1'), [1]))).toEqual(rowsOf('é'));
  await expect(store.load(Buffer.from(declaring('EBCDIC')))).rejects.toThrow(/"EBCDIC"/);
  expect(await errorCodeOf(store.load('', { encoding: 'EBCDIC' }))).toBe('INVALID_ARGUMENT');
});

it.each([
  [utf16('\uFEFF#\n# \ud800 \n'), /Line 2.*not valid UTF-16LE/],
  [utf16('\uFEFF# a').subarray(0, -1), /incomplete/],
  [Buffer.from([0xff, 0xfe, 0, 0, 35, 0, 0, 0]), /UTF-32/],
  [Buffer.from('PK\x03\x04'), /zip/],
])('refuses bytes that it cannot decode: %#', async (bytes, message) => {
  await expect(read([bytes])).rejects.toThrow(message);
});

describe('prefixes', () => {
  const revisionOf = async (store) => (await store.stats()).revision;
  const declared = async (store) =>
    Object.fromEntries(
      [...(await store.dumpToString({ format: 'turtle' })).matchAll(/prefix (\S*): <(.*)>/gi)].map((match) =>
        match.slice(1),
      ),
    );

  it.each(['turtle', 'trig', 'jsonld', 'rdfxml'])('are remembered from %s, once', async (format) => {
    const store = await openTestStore();
    await store.load(SAMPLES[format]);
    expect(await declared(store)).toMatchObject({ e: 'http://e/' });
    const revision = await revisionOf(store);
    await store.load(SAMPLES[format]);
    expect(await revisionOf(store)).toBe(revision);
  });

  it('are those of the latest load that succeeded, and only names that Turtle allows', async () => {
    const store = await openTestStore();
    await store.load('PREFIX e: <urn:old:> e:s e:p e:o.');
    await store.load('{"@context":{"e":"http://e/","1":"urn:old:"},"e:p":1}');
    expect(await errorCodeOf(store.load('PREFIX e: <urn:old:> e:s'))).toBe('SYNTAX');
    expect(await declared(store)).toEqual({ e: 'http://e/' });
  });

  it('are bounded in number, and the oldest make room', async () => {
    const store = await openTestStore();
    const many = times(300, (at) => `PREFIX p${at}: <urn:${at}:> p${at}:s p${at}:p p${at}:o.`).join('\n');
    await store.load(SAMPLES.turtle);
    await store.load(many);
    const revision = await revisionOf(store);
    await store.load(many);
    expect(Object.keys(await declared(store)).sort()).toEqual(times(256, (at) => `p${at}`).sort());
    expect(await revisionOf(store)).toBe(revision);
  });
});

describe('parse', () => {
  function endless() {
    const source = { pull: vi.fn((controller) => controller.enqueue(SAMPLES.ntriples)), cancel: vi.fn() };
    return { ...source, stream: new ReadableStream(source, { highWaterMark: 0 }) };
  }

  it('reads only as far as it is asked, and cancels its source when the loop is left', async () => {
    const { stream, pull, cancel } = endless();
    let count = 0;
    for await (const { graph } of parse(stream, { graph: ex('g') })) {
      expect(graph).toEqual(ex('g'));
      if (++count === 3) break;
    }
    expect([pull.mock.calls.length, cancel.mock.calls.length]).toEqual([3, 1]);
  });

  it('is cancelled by its signal while the source is silent', async () => {
    const controller = new AbortController();
    const next = parse(new ReadableStream(), { signal: controller.signal }).next();
    controller.abort();
    expect(await errorCodeOf(next)).toBe('ABORTED');
  });

  it("passes on its source's error from inside gzip", async () => {
    const failure = new Error('from the source');
    async function* source() {
      yield gzipSync(SAMPLES.jsonld).subarray(0, 30);
      throw failure;
    }
    await expect(parse(source()).next()).rejects.toBe(failure);
  });

  it('reads gzip that inflates to many slices, and reports progress', async () => {
    const bytes = gzipSync(times(20_000, (at) => `<urn:s> <urn:p> "${at}" .\n`).join(''));
    const onProgress = vi.fn();
    let last;
    for await (const { object } of parse(bytes, { onProgress })) last = object.value;
    expect(last).toBe('19999');
    expect(onProgress).toHaveBeenLastCalledWith({
      bytes: bytes.length,
      totalBytes: bytes.length,
      quads: 20_000,
    });
  });

  it('refuses an error status and an unknown option', async () => {
    await expect(parse(new Response('', { status: 404 })).next()).rejects.toThrow(/404/);
    expect(await errorCodeOf(parse('', { base: 'urn:' }).next())).toBe('INVALID_ARGUMENT');
  });
});
