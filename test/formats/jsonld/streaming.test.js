import { defaultGraph } from 'sixfold';
import { parse } from 'sixfold/formats';
import { describe, expect, it } from 'vitest';
import { ex, openTestStore, times } from '../../open-test-store.js';
import { parsed } from '../documents.js';

const CONTEXT = '"@context": { "@vocab": "http://e/" }';
const COUNT = 300;
/** Long enough for the graph to count as large half way through. */
const PADDING = ' '.repeat(30_000);
const member = (n) => `{ "@id": "http://e/s${n}", "http://e/p": ${n} }${PADDING}`;
const MEMBERS = times(COUNT, member).join();

async function* streamOf(text) {
  yield text;
}

it.each([
  ['an array', '['],
  ['a @graph', `{ ${CONTEXT}, "@graph": [`],
  ['an aliased graph', '{ "@context": { "all": "@graph" }, "all": ['],
  ['a named graph in an array', '[{ "@id": "http://e/g", "@graph": ['],
  ['a named graph in a @graph', `{ ${CONTEXT}, "@graph": [{ "@id": "http://e/g", "@graph": [`],
])('gives the quads of %s before the document has ended', async (name, start) => {
  async function* input() {
    yield start;
    for (let n = 0; n < COUNT; n++) yield `${member(n)},`;
    throw new Error('It was read to its end.');
  }
  const quads = parse(input());
  const { subject, graph } = (await quads.next()).value;
  expect([subject.value, graph.value]).toEqual(['http://e/s0', name.includes('named') ? 'http://e/g' : '']);
  await quads.return();
});

describe('a key after a large @graph', () => {
  const after = (rest, before = CONTEXT) => `{ ${before}, "@graph": [${MEMBERS}], ${rest} }`;
  const NAMED_LAST = after('"@id": "http://e/g", "note": 1');

  it('names the graph in a load, which leaves the quads that the default graph had', async () => {
    const store = await openTestStore();
    await store.load(`[${member(0)}]`);
    expect(await store.load(streamOf(NAMED_LAST))).toBe(COUNT + 1);
    expect(await store.count(null, null, null, ex('g'))).toBe(COUNT);
    const subjects = (await store.triplesMatching().toArray()).map(({ subject }) => subject.value);
    expect(subjects.sort()).toEqual(['http://e/g', 'http://e/s0']);
  });

  it('may make it a blank graph, name a blank one, or take it out', async () => {
    for (const [text, inNamed, total] of [
      [after('"note": 1'), 0, COUNT + 1],
      [after('"@id": "http://e/g"', `${CONTEXT}, "note": 1`), COUNT, COUNT + 1],
      [after('"@id": "a b"'), 0, 0],
    ]) {
      const store = await openTestStore();
      expect(await store.load(text, { lossy: true })).toBe(total);
      const counts = [ex('g'), defaultGraph(), null].map((graph) => store.count(null, null, null, graph));
      expect(await Promise.all(counts)).toEqual([inNamed, Math.min(total, 1), total]);
    }
  });

  it('names the graph in parse if the length is known, and is refused in a stream', async () => {
    expect((await parsed(NAMED_LAST)).filter(({ graph }) => graph.equals(ex('g')))).toHaveLength(COUNT);
    const refusal = { code: 'LIMIT', message: expect.stringMatching(/keys of its object before it/) };
    await expect(parsed(streamOf(NAMED_LAST))).rejects.toMatchObject(refusal);
  });

  it('may be its context', async () => {
    const text = `{ "@graph": [${MEMBERS}, { "@id": "http://e/a", "name": 1 }], ${CONTEXT} }`;
    expect((await parsed(streamOf(text))).at(-1).predicate).toEqual(ex('name'));
  });
});

it('refuses a node that would not fit in memory, before it has all arrived', async () => {
  async function* input() {
    yield '{ "http://e/p": [';
    for (;;) yield '{},'.repeat(100_000);
  }
  await expect(parsed(input())).rejects.toMatchObject({
    code: 'LIMIT',
    message: expect.stringMatching(/memory/),
  });
});
