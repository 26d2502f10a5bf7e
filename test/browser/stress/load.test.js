/* global store, ex, outcomeOf, numberedTriples, stalledStream */
import { describe, expect, test } from 'vitest';
import { useSite } from '../use-site.js';

const COUNT = 50_000;
const turtle = Buffer.from(
  `@prefix : <http://e/> .\n${Array.from({ length: COUNT }, (_, i) => `:s${i} :p "Grüße 😀 ${i}" .\n`).join('')}`,
);
const site = useSite({ '/greetings.ttl': turtle });

async function loadFrom(kind) {
  const response = await fetch('/greetings.ttl');
  const inputs = {
    Response: () => [response],
    File: async () => [new File([await response.arrayBuffer()], 'greetings.ttl')],
    Blob: async () => [await response.blob()],
    ReadableStream: () => [response.body, 'turtle'],
  };
  const [input, format] = await inputs[kind]();
  const reports = [];
  const added = await store.load(input, { format, onProgress: (report) => reports.push(report) });
  const values = (await store.objects().toArray()).map(({ value }) => value);
  return { added, reports, intact: values.filter((value) => /^Grüße 😀 \d+$/.test(value)).length };
}

describe('loading reports its progress', () => {
  test.each([
    ['Response', turtle.length],
    ['File', turtle.length],
    ['Blob', turtle.length],
    ['ReadableStream', undefined],
  ])('from a %s', async (kind, totalBytes) => {
    const tab = await site.openTabWithStore(`progress ${kind}`);
    const { added, reports, intact } = await tab.evaluate(loadFrom, kind);

    expect({ added, intact }).toEqual({ added: COUNT, intact: COUNT });
    expect(reports[0].bytes).toBeLessThan(turtle.length);
    expect(reports.at(-1)).toEqual({ bytes: turtle.length, totalBytes, quads: COUNT });
    for (const field of ['bytes', 'quads']) {
      const values = reports.map((report) => report[field]);
      expect(values).toEqual(values.toSorted((a, b) => a - b));
    }
  });
});

async function cancelAtFirstReport(kind) {
  await store.insert(ex('before'), ex('p'), 1);
  const blob = new Blob([numberedTriples(200_000)]);
  const inputs = {
    Response: new Response(blob),
    File: new File([blob], 'numbers.nt'),
    Blob: blob,
    ReadableStream: blob.stream(),
  };
  const controller = new AbortController();
  const options = { format: 'ntriples', signal: controller.signal, onProgress: () => controller.abort() };
  return outcomeOf(store.load(inputs[kind], options));
}

describe('a cancelled load leaves the store as it was', () => {
  test.each(['Response', 'File', 'Blob', 'ReadableStream'])('from a %s', async (kind) => {
    const tab = await site.openTabWithStore(`cancel ${kind}`);
    expect(await tab.evaluate(cancelAtFirstReport, kind)).toMatchObject({
      isSixfoldError: true,
      code: 'ABORTED',
    });
    expect(await tab.evaluate(() => store.count())).toBe(1);
    expect(await tab.evaluate(() => store.insert(ex('after'), ex('p'), 1))).toBe(true);
    expect(await tab.evaluate(() => store.verify())).toEqual({ ok: true, problems: [] });
  });
});

test('cancelling reaches a source that has stalled', async () => {
  const tab = await site.openTabWithStore('stalled');
  const outcome = await tab.evaluate(async () => {
    const controller = new AbortController();
    const source = stalledStream(numberedTriples(10), () => (window.sourceCancelled = true));
    const loading = outcomeOf(store.load(source, { format: 'ntriples', signal: controller.signal }));
    while (!source.locked) await new Promise((resolve) => setTimeout(resolve));
    await store.count();
    controller.abort();
    return loading;
  });
  expect(outcome).toMatchObject({ code: 'ABORTED' });
  await expect.poll(() => tab.evaluate(() => window.sourceCancelled)).toBe(true);
  expect(await tab.evaluate(() => store.count())).toBe(0);
});

test('a syntax error on the last line names that line and leaves the store as it was', async () => {
  const tab = await site.openTabWithStore('syntax');
  const outcome = await tab.evaluate(
    (count) => outcomeOf(store.load(new File([numberedTriples(count), '<http://e/s> oops .'], 'broken.nt'))),
    COUNT,
  );
  expect(outcome).toMatchObject({ code: 'SYNTAX', line: COUNT + 1 });
  expect(await tab.evaluate(() => store.count())).toBe(0);
});

test('a dump streams out of one worker and into another', async () => {
  const tab = await site.openTabWithStore('original');
  const copied = await tab.evaluate(async (count) => {
    await store.load(numberedTriples(count), { format: 'ntriples', graph: ex('g') });
    const copy = await window.sixfold.openStore('copy');
    await copy.load(store.dump({ format: 'trig' }), { format: 'trig' });
    return [await copy.count(null, null, null, ex('g')), await copy.count(ex('s7'), ex('p'), 'value 7')];
  }, COUNT);
  expect(copied).toEqual([COUNT, 1]);
});

test('onInvalid hears of each bad line from the worker, and what it throws fails the load', async () => {
  const tab = await site.openTabWithStore('dirty');
  const outcome = await tab.evaluate(async () => {
    const text = `bad\n${numberedTriples(20_000)}\n<a b> <urn:p> "x" .`;
    const failure = new Error('enough');
    const onInvalid = ({ line }) => {
      if (line > 1) throw failure;
    };
    const isSame = (await store.load(text, { onInvalid }).catch((error) => error)) === failure;
    const countAfter = await store.count();
    const codes = [];
    const added = await store.load(text, { onInvalid: ({ name, code }) => codes.push(`${name} ${code}`) });
    return { isSame, countAfter, added, codes };
  });
  expect(outcome).toEqual({
    isSame: true,
    countAfter: 0,
    added: 20_000,
    codes: Array(2).fill('SixfoldError SYNTAX'),
  });
});
