import { lookUp } from '../../storage/dictionary/look-up.js';
import { readBatch } from '../../storage/dictionary/read-codes.js';
import { kindOfId, NO_ID } from '../../storage/ids.js';
import type { Tables } from '../../storage/schema.js';
import type { Batch } from '../../terms/batch.js';
import { type Code, DEFAULT_GRAPH_CODE, type Kind, kindOfCode } from '../../terms/code.js';
import type { Budget } from './budget.js';
import { UNBOUND } from './solutions.js';

const LOCAL_TERM_BYTES = 80;

/** The ids of one query: the store's own, and below `UNBOUND` local ones for the terms that it makes up. */
export class TermTable {
  private readonly localCodes: Code[] = [];
  private readonly localIds = new Map<Code, number>();
  private readonly constants = new Map<Code, number>();

  constructor(
    private readonly tables: Tables,
    private readonly budget: Budget,
  ) {}

  /** Announces a constant of the query, so that all are looked up together. */
  declare(code: Code): void {
    this.constants.set(code, NO_ID);
  }

  async resolveConstants(): Promise<void> {
    const codes = [...this.constants.keys()];
    (await this.idsOf(codes)).forEach((id, at) => this.constants.set(codes[at], id));
  }

  /** Precondition: the constant was declared and resolved. */
  constant(code: Code): number {
    return this.constants.get(code)!;
  }

  /** Ids that are equal exactly when the terms are, whatever they are compared with. */
  async idsOf(codes: readonly (Code | undefined)[]): Promise<Int32Array> {
    const ids = await lookUp(
      this.tables,
      codes.map((code) => code ?? DEFAULT_GRAPH_CODE),
    );
    return ids.map((id, at) => (id === NO_ID || codes[at] === undefined ? this.localId(codes[at]) : id));
  }

  /** An id without a look at the dictionary. It may be compared only with other local ids. */
  localId(code: Code | undefined): number {
    if (code === undefined) return UNBOUND;
    let id = this.localIds.get(code);
    if (id === undefined) {
      this.budget.charge(LOCAL_TERM_BYTES + 2 * code.length);
      this.localIds.set(code, (id = UNBOUND - this.localCodes.push(code)));
    }
    return id;
  }

  /** Precondition: the id is not `UNBOUND`. */
  kindOf(id: number): Kind {
    return id >= 0 ? kindOfId(id) : kindOfCode(this.localCodes[UNBOUND - id - 1]);
  }

  /** `UNBOUND` reads as the empty code, which no variable's value has. */
  readonly read = (ids: Int32Array): Promise<Batch> =>
    readBatch(this.tables, ids, (id) =>
      id === UNBOUND ? DEFAULT_GRAPH_CODE : this.localCodes[UNBOUND - id - 1],
    );

  /** The code of each id; undefined for `UNBOUND`. */
  async codesOf(ids: Int32Array): Promise<(Code | undefined)[]> {
    const { codes, cells } = await this.read(ids);
    return Array.from(cells, (cell) => codes[cell] || undefined);
  }
}
