/**
 * Pairs the blank nodes of a server's graph with the store's, by structure. Any one-to-one pairing leaves the server's
 * graph the same graph. It decides where local edits land, so the merge undoes it where it is in doubt.
 */
import type { Task } from '../../tasks/task.js';
import type { EncodedTriple } from '../replica/triples.js';
import { blankNodesOf, Pairs } from './blank-graph.js';
import { ChangedStructures } from './changed-structures.js';
import { EqualStructures } from './equal-structures.js';
import { Resources } from './resources.js';

/** The states of a graph that the server's may have come from. Equal ones may be one object. */
export interface Versions<T> {
  /** The base, and the base with an unconfirmed push. */
  readonly before: T;
  readonly after: T;
  /** The local graph. */
  readonly now: T;
}

/** Takes the triples that have blank nodes. `hasArrived` says that the server has just accepted the push. */
export async function matchBlankNodes(
  incoming: readonly EncodedTriple[],
  { before, after, now }: Versions<readonly EncodedTriple[]>,
  hasArrived: boolean,
  task: Task,
): Promise<Pairs> {
  const pairs = new Pairs();
  const nodes = [...blankNodesOf(incoming).values()];
  const versions = [...new Set([before, after, now])];
  const equal = new EqualStructures(pairs, task);
  for (const version of versions) await equal.pair(nodes, [...blankNodesOf(version).values()]);
  if (pairs.labels.size === nodes.length) return pairs;

  const read = new Map(versions.map((triples) => [triples, new Resources(triples)]));
  const own = { before: read.get(before)!, after: read.get(after)!, now: read.get(now)! };
  await new ChangedStructures(pairs, new Resources(incoming), own, hasArrived, task).pair();
  return pairs;
}
