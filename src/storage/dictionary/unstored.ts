/** Ids for terms that a reader makes up. */
import { type EncodedTerm, IRI } from '../../terms/encoded-term.js';
import { adding } from '../runs/delta.js';
import { BY_NUMBER } from '../runs/pairs.js';
import type { Tables } from '../tables/schema.js';
import { termEntries, textKeyEntries } from './entries.js';
import { makeId } from './ids.js';

/** The id above those of a kind's terms. */
export async function endOfIds({ terms }: Tables, kind: number): Promise<number> {
  const ranges = { lows: BY_NUMBER.of([makeId(kind, 0)]), highs: BY_NUMBER.of([makeId(kind + 1, 0)]) };
  for await (const { run, spans } of terms.scan(ranges, 1, true)) return run.numbers[spans[2] - 1] + 1;
  return makeId(kind, 1);
}

/** The same tables with more terms in their dictionary, in memory only. Precondition: the IRIs are new, and short. */
export async function withUnstoredIris(tables: Tables, iris: readonly EncodedTerm[]): Promise<Tables> {
  const first = await endOfIds(tables, IRI);
  const ids = iris.map((_, at) => first + at);
  return {
    ...tables,
    terms: tables.terms.changed(adding(termEntries(ids, iris).terms)),
    keys: tables.keys.changed(adding(textKeyEntries(ids, iris))),
  };
}
