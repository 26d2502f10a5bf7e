/** From ids to encoded terms, in a dictionary that may have holes. */
import { asEncodedTerm, DEFAULT_GRAPH, type EncodedTerm } from '../../../terms/encoded-term.js';
import { CHUNKED, chunkRanges } from '../../dictionary/entries.js';
import { DEFAULT_GRAPH_ID } from '../../dictionary/ids.js';
import { termOfKey } from '../../dictionary/term-key.js';
import { BY_NUMBER, type Pairs } from '../../runs/pairs.js';
import { intersection, lowerBound } from '../../runs/run.js';
import { type DamagedTrees, type Hole, isInHole } from './damaged-trees.js';
import { loggedChange, type Remains } from './remains.js';

/** Gives the encoded terms of those ids that can still be read. */
type ReadTerms = (ids: Int32Array) => Promise<Map<number, EncodedTerm>>;

export async function salvageTerms(trees: DamagedTrees, remains: Remains): Promise<ReadTerms> {
  const logged = loggedChange(remains, 'terms').added;
  const loggedChunks = loggedChange(remains, 'chunks').added;
  const fromKeys = await termsFromKeys(trees);

  /** Undefined unless the term is a long one, and has all of its pieces. */
  async function joinChunks(id: number): Promise<string | undefined> {
    const range = chunkRanges([id]);
    const within = (run: Pairs): string =>
      run.texts.slice(lowerBound(run, range.lows, 0), lowerBound(run, range.highs, 0)).join('');
    let term = within(loggedChunks);
    if (term) return term;
    for await (const { run, hole } of trees.pieces('chunks', range)) {
      if (hole) return undefined;
      term += within(run);
    }
    return term || undefined;
  }

  return async (cells) => {
    const ids = [...new Set(cells)].filter((id) => id !== DEFAULT_GRAPH_ID).sort((a, b) => a - b);
    const probes = BY_NUMBER.of(ids);
    const stored = new Map<number, string>();
    const take = (run: Pairs): void => {
      const { numbers, texts } = intersection(run, probes);
      numbers.forEach((id, at) => stored.set(id, texts[at]));
    };
    take(logged);
    for await (const { run } of trees.pieces('terms', { lows: probes, highs: probes })) take(run);

    const terms = new Map([[DEFAULT_GRAPH_ID, DEFAULT_GRAPH]]);
    for (const id of ids) {
      const text = stored.get(id) ?? fromKeys.get(id) ?? CHUNKED;
      const term = text === CHUNKED ? await joinChunks(id) : text;
      if (term !== undefined) terms.set(id, asEncodedTerm(term));
    }
    return terms;
  };
}

/** The terms of lost pages of `terms` that are short enough to stand whole in `keys`. */
async function termsFromKeys(trees: DamagedTrees): Promise<Map<number, EncodedTerm>> {
  const terms = new Map<number, EncodedTerm>();
  const holes: Hole<Pairs>[] = [];
  for await (const { hole } of trees.pieces('terms')) if (hole) holes.push(hole);
  if (holes.length === 0) return terms;
  for await (const { run } of trees.pieces('keys')) {
    const ids = BY_NUMBER.of(run.numbers);
    run.texts.forEach((key, at) => {
      const term = isInHole(holes, ids, at) ? termOfKey(key) : undefined;
      if (term !== undefined) terms.set(run.numbers[at], term);
    });
  }
  return terms;
}
