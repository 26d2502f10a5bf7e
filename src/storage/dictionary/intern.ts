import { SixfoldError } from '../../errors/error.js';
import { type EncodedTerm, kindOfTerm } from '../../terms/encoded-term.js';
import type { Draft } from '../transaction/draft.js';
import { makeId, NO_ID, SERIAL_MASK } from './ids.js';
import { adding } from '../runs/delta.js';
import { BY_TEXT, type Pairs } from '../runs/pairs.js';
import { termEntries } from './entries.js';
import { textKey } from './term-key.js';
import { lookUp, type SortedKeys, sortKeys } from './look-up.js';

/** Each term's id, adding the terms that are new. Precondition: the terms are distinct, and quads will use them. */
export async function intern(draft: Draft, terms: readonly EncodedTerm[]): Promise<Int32Array> {
  const keys = terms.map(textKey);
  await draft.task.pace();
  const sorted = sortKeys(terms, keys);
  await draft.task.pace();
  const known = await lookUp(draft.tables, terms, sorted);
  if (!known.includes(NO_ID)) return known;

  const ids = known.slice();
  const first = draft.nextSerials;
  const byKind: EncodedTerm[][] = [[], [], [], []];
  terms.forEach((term, place) => {
    if (known[place] !== NO_ID) return;
    const kind = kindOfTerm(term);
    ids[place] = makeId(kind, first[kind] + byKind[kind].push(term) - 1);
  });
  const serials = first.map((serial, kind) => serial + byKind[kind].length);
  if (Math.max(...serials) > SERIAL_MASK + 1) {
    throw new SixfoldError(
      'LIMIT',
      'The store has run out of term ids. compact() frees those of removed terms.',
    );
  }
  draft.nextSerials = serials;

  const newIds = ([] as number[]).concat(
    ...byKind.map((own, kind) => own.map((_, at) => makeId(kind, first[kind] + at))),
  );
  const newTerms = ([] as EncodedTerm[]).concat(...byKind);
  const entries = termEntries(newIds, newTerms);
  await draft.task.pace();
  await draft.change('terms', adding(entries.terms));
  await draft.change('chunks', adding(entries.chunks));
  await draft.change('keys', adding(newTextKeys(sorted, known, ids)));
  return ids;
}

/** Needs no second sort: terms that share a key are of one kind, and got their ids in the order of their places. */
function newTextKeys({ keys, order }: SortedKeys, known: Int32Array, ids: Int32Array): Pairs {
  const places = order.filter((place) => known[place] === NO_ID);
  return BY_TEXT.of(
    places.map((place) => ids[place]),
    places.map((place) => keys[place]),
  );
}
