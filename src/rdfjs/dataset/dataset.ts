import type * as RDF from '@rdfjs/types';
import { type Caller, TransactionCaller } from '../../client/caller.js';
import { Results } from '../../client/results.js';
import { forEachQuad } from '../../formats/each-quad.js';
import type { Graph } from '../../store/graph.js';
import type { Store } from '../../store/store.js';
import type { Transaction } from '../../store/transaction.js';
import { copyQuad } from '../../terms/objects/copy.js';
import { Edits } from './edits.js';
import { QuadSet } from './quad-set.js';
import { Rows } from './rows.js';
import { callerOfTarget, placeIn, writeChanges } from './save.js';
import { StoredLabels } from './stored-labels.js';
import { type Row, TermIds } from './term-ids.js';

/** The edits of a dataset that are not saved yet. */
export interface DatasetChanges {
  /** The quads that it has gained. */
  added: RDF.Quad[];
  /** The quads that it has lost. */
  removed: RDF.Quad[];
}

/** A synchronous RDF/JS `DatasetCore` in memory, which can save its edits. It does not follow the store. */
export interface Dataset extends RDF.DatasetCore {
  /** How it differs from what it was made with, or from its last committed save. */
  changes(): DatasetChanges;
  /**
   * Writes its changes and nothing else, all or none, and resolves to the number of quads that changed. Triples go to
   * the graph that is given, or else to the one that they were read from. Unless it is committed, the changes are kept.
   */
  save(target: Store | Transaction | Graph): Promise<number>;
}

class EditedSet extends QuadSet implements Dataset {
  readonly #ids: TermIds;
  readonly #edits: Edits;
  readonly #labels: StoredLabels;
  readonly #origin: unknown;

  constructor(ids: TermIds, rows: Rows, labels: StoredLabels, origin: unknown) {
    const edits = new Edits();
    super(ids, rows, (row, isPresent) => edits.record(row, isPresent));
    this.#ids = ids;
    this.#edits = edits;
    this.#labels = labels;
    this.#origin = origin;
  }

  changes(): DatasetChanges {
    const { added, removed } = this.#edits.changes();
    const toQuad = (row: Row): RDF.Quad => this.#ids.quadOf(row);
    return { added: added.map(toQuad), removed: removed.map(toQuad) };
  }

  save(target: Store | Transaction | Graph): Promise<number> {
    try {
      const caller = callerOfTarget(target);
      // Not awaited here: a transaction has to see whether the app handles a failure.
      return caller.write(() => this.#saveThrough(caller, placeIn(target, this.#origin)));
    } catch (error) {
      return Promise.reject(error);
    }
  }

  async #saveThrough(caller: Caller, place: (quad: RDF.Quad) => RDF.Quad): Promise<number> {
    const { added, removed, end } = this.#edits.startSave();
    const toStored = (row: Row): RDF.Quad => place(copyQuad(this.#ids.quadOf(row), this.#labels.nodeFor));
    try {
      if (caller instanceof TransactionCaller) caller.endListeners.push(end);
      const count = await writeChanges(caller, added.map(toStored), removed.map(toStored));
      if (caller.kind === 'store') end(true);
      return count;
    } catch (error) {
      end(false);
      throw error;
    }
  }
}

/**
 * Reads quads into a dataset in memory, for the libraries that need a synchronous one.
 *
 * @example
 * const dataset = await toDataset(store.quadsMatching(ex.ada));
 * dataset.add(quad(ex.ada, ex.knows, ex.charles));
 * console.log(dataset.size, await dataset.save(store)); // 3 1
 */
export async function toDataset(quads: Iterable<RDF.Quad> | AsyncIterable<RDF.Quad>): Promise<Dataset> {
  const [ids, rows, labels] = [new TermIds(), new Rows(), new StoredLabels()];
  await forEachQuad(quads, (quad) => {
    if (rows.add(ids.internRow(quad))) labels.keep(quad);
  });
  return new EditedSet(ids, rows, labels, quads instanceof Results ? Results.graphsOf(quads) : undefined);
}
