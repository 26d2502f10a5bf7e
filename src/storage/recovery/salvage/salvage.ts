/** Reads what it can of a damaged store. It writes nothing, not even a pin. */
import { SixfoldError } from '../../../errors/error.js';
import type { Task } from '../../../tasks/task.js';
import { type Batch, QuadBatcher } from '../../../terms/batch.js';
import { databaseName } from '../../idb/side-databases.js';
import { Database } from '../../idb/database.js';
import { PageCache } from '../../pages/page-cache.js';
import { PageReader } from '../../pages/page-reader.js';
import { difference } from '../../runs/run.js';
import type { Tuples } from '../../runs/tuples.js';
import { Problems } from '../problems.js';
import { DamagedTrees } from './damaged-trees.js';
import { loggedChange, readRemains } from './remains.js';
import { salvageRows } from './rows.js';
import { salvageTerms } from './terms.js';

const CACHE_BYTES = 64 * 2 ** 20;

/** What `salvageStore` exported, and what it could not. */
export interface SalvageReport {
  /** Whether the export is all of the store's quads, whatever damage was met. */
  readonly complete: boolean;
  /** How many quads were exported. */
  readonly quads: number;
  /** At most this many stored quads were left out, apart from those of lost commits. Undefined if the head is lost. */
  readonly lostQuads: number | undefined;
  /** Small commits that could not be read: what they added is missing, and what they removed is back. */
  readonly lostCommits: number;
  /** A sentence for each damaged record that was met, up to 100. Unlike `verify`, a salvage reads only what it needs. */
  readonly problems: string[];
}

export async function* salvageQuads(name: string, task: Task): AsyncGenerator<Batch, SalvageReport> {
  const database = new Database(databaseName(name), 'relaxed', 'as found');
  try {
    const problems = new Problems();
    const remains = await readRemains(database, problems);
    const { head, lostCommits } = remains;
    const pages = new PageReader(database, new PageCache(CACHE_BYTES), head?.generation ?? 0);
    const trees = new DamagedTrees(pages, head?.roots ?? {}, problems, task);
    const readSalvaged = await salvageTerms(trees, remains);
    const { added, removed } = loggedChange(remains, 'SPOG');

    let quads = 0;
    let lostQuads = trees.roots.SPOG?.count ?? 0;
    const toBatch = async ({ cells, length }: Tuples): Promise<Batch> => {
      const terms = await readSalvaged(cells);
      const batcher = new QuadBatcher();
      for (let at = 0; at < cells.length; at += 4) {
        const row = Array.from(cells.subarray(at, at + 4), (id) => terms.get(id));
        if (row.includes(undefined)) continue;
        const [subject, predicate, object, graph] = row.map((term) => batcher.term(term!));
        batcher.quad(subject, predicate, object, graph);
      }
      quads += batcher.quadCount;
      lostQuads += length - batcher.quadCount;
      return batcher.take();
    };
    for await (const rows of salvageRows(trees)) {
      lostQuads -= rows.length;
      yield await toBatch(difference(difference(rows, removed), added));
    }
    yield await toBatch(added);

    const complete = head !== undefined && lostQuads === 0 && lostCommits === 0;
    return { complete, quads, lostQuads: head && lostQuads, lostCommits, problems: problems.list() };
  } finally {
    await database.close(new SixfoldError('CLOSED', 'The salvage has ended.'));
  }
}
