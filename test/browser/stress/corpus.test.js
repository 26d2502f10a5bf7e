/* global sixfold, store */
import { Parser, Store, termToId } from 'n3';
import { expect, test } from 'vitest';
import { readCorpus } from '../../../scripts/corpus.js';
import { useSite } from '../use-site.js';

const POSITIONS = ['subject', 'predicate', 'object', 'graph'];
const corpus = readCorpus();
const site = useSite({ '/corpus.nq': corpus });

/** Quads from all over the corpus, and one for each kind of term that takes its own way through storage. */
function samplesOf(quads) {
  const longest = quads.reduce((a, b) => (b.object.value.length > a.object.value.length ? b : a));
  return [
    ...[0, 0.3, 0.6, 1].map((share) => quads[Math.round(share * (quads.length - 1))]),
    quads.find(({ subject, object }) => subject.termType === 'BlankNode' && object.termType === 'BlankNode'),
    quads.find(({ object }) => object.language === 'ja'),
    quads.find(({ object }) => object.datatype?.value.endsWith('#decimal')),
    longest,
  ];
}

/** The sample's terms in the positions whose bit is set, and null in the others. */
const patternOf = (sample, bits) =>
  POSITIONS.map((position, i) => (bits & (1 << i) ? sample[position] : null));

/** Runs on both sides, and so stands alone: a hash of the quads that does not depend on their order. */
async function fingerprint(quads) {
  const text = ({ termType, value, language, datatype }) => [termType, value, language, datatype?.value];
  const lines = quads.map((q) => JSON.stringify([q.subject, q.predicate, q.object, q.graph].map(text)));
  const hash = await crypto.subtle.digest('SHA-256', new TextEncoder().encode(lines.sort().join('\n')));
  return new Uint8Array(hash).join();
}

const toData = (term) =>
  term && { type: term.termType, value: term.value, language: term.language, datatype: term.datatype?.value };

async function answerInPage(terms) {
  const { namedNode, blankNode, literal, defaultGraph } = sixfold;
  const pattern = terms.map((term) => {
    if (term?.type === 'Literal') return literal(term.value, term.language || namedNode(term.datatype));
    if (term?.type === 'DefaultGraph') return defaultGraph();
    return term && (term.type === 'BlankNode' ? blankNode : namedNode)(term.value);
  });
  const quads = await store.quadsMatching(...pattern).toArray();
  const { index } = await store.explain(...pattern);
  return {
    count: await store.count(...pattern),
    rows: quads.length,
    fingerprint: await window.fingerprint(quads),
    indexPrefix: [...index.slice(0, pattern.filter(Boolean).length)].sort(),
  };
}

test('after a browser restart, the corpus answers all 16 kinds of pattern as N3.js does', async () => {
  const loading = await site.openTabWithStore('corpus');
  const added = await loading.evaluate(async () =>
    store.load(await fetch('/corpus.nq'), { blankNodes: 'keep' }),
  );
  expect(added).toBe(195_350);
  expect(loading.workers()).toHaveLength(1);

  await site.restart();
  const tab = await site.openTabWithStore('corpus');
  await tab.addScriptTag({ content: String(fingerprint) });
  expect(await tab.evaluate(() => store.count())).toBe(195_350);
  expect(await tab.evaluate(async () => (await store.graphNames().toArray()).length)).toBe(84);

  const quads = new Parser({ format: 'N-Quads', blankNodePrefix: '' }).parse(corpus.toString());
  const oracle = new Store(quads);
  const patterns = new Map(
    samplesOf(quads)
      .flatMap((sample) => Array.from({ length: 16 }, (_, bits) => patternOf(sample, bits)))
      .map((pattern) => [pattern.map((term) => (term ? termToId(term) : '?')).join(' '), pattern]),
  );
  for (const [label, pattern] of patterns) {
    const expected = oracle.getQuads(...pattern);
    expect(await tab.evaluate(answerInPage, pattern.map(toData)), label.slice(0, 300)).toEqual({
      count: expected.length,
      rows: expected.length,
      fingerprint: await fingerprint(expected),
      indexPrefix: [...'SPOG'].filter((_, i) => pattern[i]).sort(),
    });
  }

  expect(await tab.evaluate(() => store.verify())).toEqual({ ok: true, problems: [] });
}, 180_000);
