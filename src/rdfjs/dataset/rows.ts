// Not the package's index, which needs Node's `events` and is four times the size.
import { RdfStoreIndexNestedMap } from 'rdf-stores/lib/index/RdfStoreIndexNestedMap.js';
import type { Row } from './term-ids.js';

/** A row in which `undefined` matches any id. */
type RowPattern = readonly (number | undefined)[];

type Index = RdfStoreIndexNestedMap<number, Row>;
type Order = readonly number[];

const SPO = [0, 1, 2];
const POS = [1, 2, 0];
const OSP = [2, 0, 1];
const GRAPH = 3;
const GRAPH_FIRST = [SPO, POS, OSP].map((triple) => [GRAPH, ...triple]);
const GRAPH_LAST = [SPO, POS, OSP].map((triple) => [...triple, GRAPH]);

/** An index with the graph first takes half the memory. Up to this many graphs, it serves a pattern of any graph too. */
const FEW_GRAPHS = 8;

/** Up to this many rows are scanned. Most sets are small matches, which an index would only slow down. */
const FEW_ROWS = 16;

const inOrder = (pattern: RowPattern, order: Order): Row => order.map((at) => pattern[at]) as Row;

/** A set of rows. Each index is built when a pattern first needs it. */
export class Rows {
  readonly all: Set<Row>;
  private readonly indexes = new Map<Order, Index>();
  private graphs: Set<number> | undefined;

  /** Precondition: the rows are distinct. */
  constructor(rows?: Row[]) {
    this.all = new Set(rows);
  }

  /** The set's own row that equals this one. */
  find(row: Row): Row | undefined {
    if (this.all.size <= FEW_ROWS) return this.match(row)[0];
    return this.indexIn(GRAPH_FIRST[0]).getEncoded(inOrder(row, GRAPH_FIRST[0]));
  }

  /** Tells whether the row was new. */
  add(row: Row): boolean {
    if (this.find(row)) return false;
    this.all.add(row);
    this.graphs?.add(row[GRAPH]);
    for (const [order, index] of this.indexes) index.set(inOrder(row, order), row);
    return true;
  }

  /** Tells whether the row was there. */
  delete(row: Row): boolean {
    const own = this.find(row);
    if (!own) return false;
    for (const [order, index] of this.indexes) index.remove(inOrder(row, order));
    return this.all.delete(own);
  }

  match(pattern: RowPattern): Row[] {
    if (this.all.size <= FEW_ROWS || pattern.every((id) => id === undefined)) {
      return [...this.all].filter((row) => pattern.every((id, at) => id === undefined || id === row[at]));
    }
    const order = this.orderFor(pattern);
    const index = this.indexIn(order);
    // The second argument is only for patterns inside triple terms.
    return Array.from(index.findEncoded(inOrder(pattern, order), [] as never), (ids) =>
      index.getEncoded(ids)!,
    );
  }

  private orderFor(pattern: RowPattern): Order {
    const [subject, predicate, object, graph] = pattern.map((id) => id !== undefined);
    this.graphs ??= new Set(Array.from(this.all, (row) => row[GRAPH]));
    const [spo, pos, osp] = graph || this.graphs.size <= FEW_GRAPHS ? GRAPH_FIRST : GRAPH_LAST;
    if (object && !predicate) return osp;
    return predicate && !subject ? pos : spo;
  }

  private indexIn(order: Order): Index {
    let index = this.indexes.get(order);
    if (index) return index;
    // An index needs a dictionary only in the methods that take terms.
    index = new RdfStoreIndexNestedMap({} as never);
    for (const row of this.all) index.set(inOrder(row, order), row);
    this.indexes.set(order, index);
    return index;
  }
}
