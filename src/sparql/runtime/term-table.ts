import {
  DEFAULT_GRAPH_ID,
  kindOfId,
  lookUp,
  NO_ID,
  readBatch,
  readSortedTerms,
  type Tables,
} from '../../storage/index.js';
import type { Batch } from '../../terms/batch.js';
import { DEFAULT_GRAPH, type EncodedTerm, type Kind, kindOfTerm } from '../../terms/encoded-term.js';
import type { Budget } from './budget.js';
import { UNBOUND } from './solutions.js';

const LOCAL_TERM_BYTES = 80;

/** The ids of one query: the store's own, and below `UNBOUND` local ones for the terms that it makes up. */
export class TermTable {
  private readonly localTerms: EncodedTerm[] = [];
  private readonly localIds = new Map<EncodedTerm, number>();
  private readonly constants = new Map<EncodedTerm, number>();

  constructor(
    private readonly tables: Tables,
    private readonly budget: Budget,
  ) {}

  /** Announces a constant of the query, so that all are looked up together. */
  declare(term: EncodedTerm): void {
    if (!this.constants.has(term)) this.constants.set(term, NO_ID);
  }

  async resolveConstants(): Promise<void> {
    const terms = [...this.constants.keys()];
    (await this.idsOf(terms)).forEach((id, at) => this.constants.set(terms[at], id));
  }

  /** Precondition: the constant was declared and resolved. */
  constant(term: EncodedTerm): number {
    return this.constants.get(term)!;
  }

  /** Ids that are equal exactly when the terms are, whatever they are compared with. */
  async idsOf(terms: readonly (EncodedTerm | undefined)[]): Promise<Int32Array> {
    const ids = await lookUp(
      this.tables,
      terms.map((term) => term ?? DEFAULT_GRAPH),
    );
    return ids.map((id, at) => (id === NO_ID || terms[at] === undefined ? this.localId(terms[at]) : id));
  }

  /** An id without a look at the dictionary. It may be compared only with other local ids. */
  localId(term: EncodedTerm | undefined): number {
    if (term === undefined) return UNBOUND;
    let id = this.localIds.get(term);
    if (id === undefined) {
      this.budget.charge(LOCAL_TERM_BYTES + 2 * term.length);
      this.localIds.set(term, (id = UNBOUND - this.localTerms.push(term)));
    }
    return id;
  }

  /** Precondition: the id is not `UNBOUND`. */
  kindOf(id: number): Kind {
    return id >= 0 ? kindOfId(id) : kindOfTerm(this.localTerms[UNBOUND - id - 1]);
  }

  /** `UNBOUND` reads as the empty encoded term, which no variable's value has. */
  readonly read = async (ids: Int32Array): Promise<Batch> => {
    if (!areAscending(ids))
      return readBatch(this.tables, ids, (id) =>
        id === UNBOUND ? DEFAULT_GRAPH : this.localTerms[UNBOUND - id - 1],
      );
    // As a scan gives them, they need neither hashing nor sorting.
    const [distinct, cells] = numberAscending(ids);
    return { terms: await readSortedTerms(this.tables, distinct), cells };
  };

  /** The encoded term of each id; undefined for `UNBOUND`. */
  async termsOf(ids: Int32Array): Promise<(EncodedTerm | undefined)[]> {
    const { terms, cells } = await this.read(ids);
    return Array.from(cells, (cell) => terms[cell] || undefined);
  }
}

/** False also if one is not a stored term's. */
function areAscending(ids: Int32Array): boolean {
  for (let at = 1; at < ids.length; at++) if (ids[at] < ids[at - 1]) return false;
  return ids[0] > DEFAULT_GRAPH_ID;
}

function numberAscending(ids: Int32Array): [distinct: number[], places: Int32Array] {
  const distinct = [ids[0]];
  const places = new Int32Array(ids.length);
  for (let at = 1; at < ids.length; at++) {
    if (ids[at] !== ids[at - 1]) distinct.push(ids[at]);
    places[at] = distinct.length - 1;
  }
  return [distinct, places];
}
