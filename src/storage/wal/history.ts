/** Reads the states that followed one, commit by commit. They are all there as long as that one is retained. */
import type { Database } from '../idb/database.js';
import { readCommits } from '../idb/log.js';
import type { PageCache } from '../pages/page-cache.js';
import { PageReader } from '../pages/page-reader.js';
import { openLogEntry } from '../records/log-entry.js';
import { positionOf, replay, type State, stateOfHead } from './state.js';

const COMMITS_AT_A_TIME = 256;

/** The next few states; none if `known` is the latest, and undefined if the commits after it have been swept. */
export async function statesAfter(
  database: Database,
  cache: PageCache,
  known: State,
): Promise<State[] | undefined> {
  const first = positionOf(known) + 1;
  const { latest, records, checkpoints } = await readCommits(database, first, COMMITS_AT_A_TIME);
  const { generation } = latest;
  const states: State[] = [];
  for (let state = known, position = first; ; position++) {
    // A list beyond the head is that of a checkpoint which was saved only in part.
    const head =
      position <= generation
        ? checkpoints.find((list) => list.head.generation === position)?.head
        : undefined;
    const record = records.get(position);
    if (head) state = stateOfHead(head, new PageReader(database, cache, position));
    else if (record) state = replay(state, [openLogEntry(position, record)]);
    else return states.length === 0 && position <= generation ? undefined : states;
    states.push(state);
  }
}
