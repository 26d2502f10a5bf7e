import type { Variable } from '../../algebra.js';
import type { Context } from '../../runtime/context.js';
import { KeyTable } from '../../runtime/key-table.js';
import { BATCH_ROWS, type Solutions } from '../../runtime/solutions.js';
import type { Operator } from '../operator.js';

const NODE_BYTES = 96;
const EDGE_BYTES = 8;

/** One step of a path in one direction. Inside GRAPH ?g, `graph` is that variable. */
interface PathStep {
  readonly operator: Operator;
  readonly from: Variable;
  readonly to: Variable;
  readonly graph: Variable | undefined;
}

/** The part of a path's graph that has been explored. A node is a term in one graph, and has a number. */
export class Reachability {
  private readonly nodes: KeyTable;
  /** By node; undefined until it is explored. */
  private readonly edges: (number[] | undefined)[] = [];
  /** By node, the last walk that came to it. */
  private readonly visits: number[] = [];
  private walks = 0;
  private lastWalk: { start: number; reached: number[] } | undefined;

  constructor(
    private readonly context: Context,
    private readonly step: PathStep,
    private readonly repeats: boolean,
  ) {
    this.nodes = new KeyTable(step.graph ? 2 : 1);
  }

  /** The key columns for these terms, each in the graph of its solution. */
  keyOf(ids: Int32Array, { columns }: Solutions): Int32Array[] {
    return this.step.graph ? [ids, columns.get(this.step.graph)!] : [ids];
  }

  termOf(node: number): number {
    return this.nodes.part(node, 0);
  }

  /** Reads the edges that can be reached from the keys, a level at a time. Returns the keys' nodes. */
  async explore(key: readonly Int32Array[]): Promise<Int32Array> {
    const { edges, step } = this;
    let frontier: number[] = [];
    const discover = (node: number): void => {
      if (edges[node]) return;
      edges[node] = [];
      frontier.push(node);
    };
    const starts = key[0].map((_, row) => this.add(key, row));
    starts.forEach(discover);

    while (frontier.length > 0) {
      const level = frontier;
      frontier = [];
      for await (const found of step.operator.run(this.batchesOf(level))) {
        const [from, to] = [step.from, step.to].map((end) => this.keyOf(found.columns.get(end)!, found));
        this.context.budget.charge(EDGE_BYTES * found.length);
        for (let row = 0; row < found.length; row++) {
          const target = this.add(to, row);
          edges[this.nodes.find(from, row)]!.push(target);
          if (this.repeats) discover(target);
        }
      }
    }
    return starts;
  }

  /** The nodes that the path leads to, each once; the start itself if `includesStart` or a cycle leads there. */
  walk(start: number, includesStart: boolean): readonly number[] {
    if (this.lastWalk?.start === start) return this.lastWalk.reached;
    const { edges, visits } = this;
    const walk = ++this.walks;
    const reached = includesStart ? [start] : [];
    if (includesStart) visits[start] = walk;
    const follow = (node: number): void => {
      for (const next of edges[node]!) {
        if (visits[next] !== walk) reached.push(next);
        visits[next] = walk;
      }
    };
    follow(start);
    for (let at = 0; this.repeats && at < reached.length; at++) follow(reached[at]);
    this.lastWalk = { start, reached };
    return reached;
  }

  /** Whether the last walk came to the key in this row. */
  hasReached(key: readonly Int32Array[], row: number): boolean {
    return this.visits[this.nodes.find(key, row)] === this.walks;
  }

  hasEdges(node: number): boolean {
    return this.edges[node]!.length > 0;
  }

  private add(key: readonly Int32Array[], row: number): number {
    const node = this.nodes.add(key, row);
    if (node === this.visits.length) {
      this.context.budget.charge(NODE_BYTES);
      this.visits.push(0);
      this.edges.push(undefined);
    }
    return node;
  }

  private *batchesOf(level: readonly number[]): Generator<Solutions> {
    const { from, graph } = this.step;
    for (let start = 0; start < level.length; start += BATCH_ROWS) {
      const some = new Int32Array(level.slice(start, start + BATCH_ROWS));
      const variables = graph ? [from, graph] : [from];
      const columns = new Map(
        variables.map((variable, at) => [variable, some.map((node) => this.nodes.part(node, at))]),
      );
      yield { length: some.length, columns };
    }
  }
}
