/** What a pull shows of the last state that both sides shared, beyond what the store knew of it. */
import {
  applyDelta,
  difference,
  intersection,
  type Tables,
  type Tuples,
  union,
} from '../../storage/index.js';
import type { Outbox } from '../replica/attachment.js';
import type { Edits } from '../replica/edits.js';
import { lookUpTriples } from '../replica/triples.js';
import { counterparts, canonicalValue } from './lexical-forms.js';

/** The three sides of a merge. */
export interface Sides {
  readonly base: Tuples;
  readonly local: Tuples;
  readonly remote: Tuples;
}

/**
 * The base with what arrived of an unconfirmed push, and with the server's lexical form of what was removed here.
 * `confirmsPush` says that there was such a push, and all of it arrived.
 */
export async function correctBase(
  tables: Tables,
  sides: Sides,
  outbox: Outbox | undefined,
  graphId: number,
): Promise<{ base: Tuples; confirmsPush: boolean }> {
  if (!outbox) return { base: await withRespeltRemovals(tables, sides), confirmsPush: false };
  const arrived = await arrivedOf(tables, sides, outbox, graphId);
  return {
    base: await withRespeltRemovals(tables, { ...sides, base: applyDelta(sides.base, arrived) }),
    confirmsPush:
      arrived.added.length === outbox.added.length && arrived.removed.length === outbox.removed.length,
  };
}

/** Otherwise the server's lexical form would count as its addition, and a removed value would come back. */
async function withRespeltRemovals(tables: Tables, { base, local, remote }: Sides): Promise<Tuples> {
  const gone = difference(difference(base, local), remote);
  if (gone.length === 0) return base;
  const { ours, theirs } = await counterparts(tables, gone, difference(remote, base));
  return applyDelta(base, { added: theirs, removed: ours });
}

/**
 * The part of an unconfirmed push that the server shows. It belongs to the base, so that it is not sent twice, and so
 * that undoing it since counts as an edit. The rest stays pending.
 */
async function arrivedOf(
  tables: Tables,
  { base, remote }: Sides,
  { wasAnswered, ...sent }: Outbox,
  graphId: number,
): Promise<Edits> {
  const added = await lookUpTriples(tables, sent.added, graphId);
  const removed = await lookUpTriples(tables, sent.removed, graphId);
  const unseen = difference(added, remote);
  const fresh = difference(remote, base);

  // After an answer, a value that the server had already is all there is to see of another lexical form of it.
  const respelt = await counterparts(tables, unseen, wasAnswered ? remote : fresh);
  let arrived = union(intersection(added, remote), respelt.ours);
  if (wasAnswered) {
    // Where values cannot be compared, any new one may be the server's lexical form.
    const opaque = await counterparts(tables, unseen, fresh, (term) =>
      canonicalValue(term) ? undefined : '?',
    );
    arrived = union(arrived, opaque.ours);
  }
  return {
    added: arrived,
    removed: union(difference(removed, remote), intersection(removed, respelt.theirs)),
  };
}
