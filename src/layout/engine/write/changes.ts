import { replaceRows } from '../../../dataset/change-rows.js';
import { constantsOf } from '../../../matchers/filter.js';
import { type Draft, intern, NO_ID } from '../../../storage/index.js';
import type { QuadBatcher } from '../../../terms/batch.js';
import { encodeBlank, type EncodedTerm, isLiteralTerm } from '../../../terms/encoded-term.js';
import { newScope } from '../../../terms/random-label.js';
import type { Graphs } from '../graphs.js';
import { type Node, targetsOf } from '../nodes.js';
import type { Link } from '../schema.js';

// A store outlives the worker, so a bare counter would give yesterday's labels to today's blank nodes.
const LABEL_START = newScope();
let blankNodes = 0;

/** What a write has done to one node, by slot. */
interface Settings {
  readonly stored: (readonly Node[] | undefined)[];
  /** The number of the edit that set it last. */
  readonly by: (number | undefined)[];
}

/** The nodes of a write. It changes them in memory, and then stores the difference in one go. */
export class Changes {
  /** Counts the slots that were set to something new. */
  count = 0;
  private readonly nodes = new Map<EncodedTerm, Node>();
  private readonly loaded: Node[] = [];
  private readonly settings = new Map<Node, Settings>();
  private edits = 0;

  /** Changes that are `forBatch` end in `addTo`, where equal literals become one. */
  constructor(
    readonly graphs: Graphs,
    private readonly forBatch = false,
  ) {}

  /** Takes in nodes that were read from the store. */
  add(loaded: readonly Node[]): void {
    for (const node of loaded) {
      this.nodes.set(node.term, node);
      this.loaded.push(node);
    }
  }

  node(term: EncodedTerm): Node {
    if (this.forBatch && isLiteralTerm(term)) return { id: NO_ID, term, slots: undefined };
    let node = this.nodes.get(term);
    if (!node) this.nodes.set(term, (node = { id: NO_ID, term, slots: undefined }));
    return node;
  }

  newBlank(): Node {
    return this.node(encodeBlank(LABEL_START + blankNodes++));
  }

  /** From now on a slot may be set to something else again. */
  startEdit(): void {
    this.edits++;
  }

  /**
   * Makes the link lead to just these nodes, and returns those that it no longer leads to. It changes nothing and returns
   * undefined if the same edit has set it to something else.
   */
  set(node: Node, link: Link, wanted: readonly Node[]): readonly Node[] | undefined {
    const { slot } = link;
    const old = targetsOf(node, link);
    const targets = wanted.length > 1 ? distinct(wanted) : wanted;
    const lost = missingFrom(targets, old);
    const isChange = lost.length > 0 || targets.length !== old.length;
    const slotCount = this.graphs.schema.links.length;
    let settings = this.settings.get(node);
    if (!settings)
      this.settings.set(node, (settings = { stored: new Array(slotCount), by: new Array(slotCount) }));
    if (isChange && settings.by[slot] === this.edits) return undefined;
    settings.by[slot] = this.edits;
    if (!isChange) return lost;
    settings.stored[slot] ??= old;
    (node.slots ??= new Array(slotCount))[slot] = targets;
    this.count++;
    return lost;
  }

  /** Precondition: no node was read from the store. */
  addTo(batcher: QuadBatcher): void {
    const { schema, home } = this.graphs;
    const graph = batcher.term(constantsOf(home.graphs.filter)![0]);
    // A term enters the batch with its first quad, since the store keeps no term that no quad uses.
    const predicates: number[] = [];
    for (const node of this.settings.keys()) {
      let subject: number | undefined;
      for (const link of schema.links) {
        for (const { term } of targetsOf(node, link)) {
          subject ??= batcher.term(node.term);
          predicates[link.slot] ??= batcher.term(link.predicate);
          batcher.quad(subject, predicates[link.slot], batcher.term(term), graph);
        }
      }
    }
  }

  async store(draft: Draft): Promise<void> {
    if (this.count === 0) return;
    const { graphs } = this;
    const { links } = graphs.schema;
    const constant = (term: EncodedTerm): Node => {
      const node = this.node(term);
      if (node.id === NO_ID) node.id = graphs.idOf(term);
      return node;
    };
    const graph = constant(constantsOf(graphs.home.graphs.filter)![0]);
    const predicates = links.map(({ predicate }) => constant(predicate));

    // Until it has an id, a term goes by its place among the unknown ones, counted downwards from below `NO_ID`.
    const unknown: EncodedTerm[] = [];
    const idOf = (node: Node): number => {
      if (node.id === NO_ID) node.id = NO_ID - unknown.push(node.term);
      return node.id;
    };
    const added: number[] = [];
    const removed: number[] = [];
    for (const [node, { stored }] of this.settings) {
      for (const link of links) {
        const before = stored[link.slot];
        if (!before) continue;
        const after = targetsOf(node, link);
        const predicate = predicates[link.slot];
        for (const { id } of missingFrom(after, before)) removed.push(node.id, predicate.id, id, graph.id);
        for (const object of missingFrom(before, after))
          added.push(idOf(node), idOf(predicate), idOf(object), idOf(graph));
      }
    }

    const ids = await intern(draft, unknown);
    const rows = new Int32Array(added);
    for (let at = 0; at < rows.length; at++) if (rows[at] < 0) rows[at] = ids[NO_ID - rows[at] - 1];
    const known = {
      ids: Array.from(ids).concat(this.loaded.map(({ id }) => id)),
      terms: unknown.concat(this.loaded.map(({ term }) => term)),
    };
    await replaceRows(draft, { added: rows, removed: new Int32Array(removed) }, known);
  }
}

function distinct(nodes: readonly Node[]): readonly Node[] {
  if (nodes.length === 2) return nodes[0].term === nodes[1].term ? [nodes[0]] : nodes;
  return [...new Map(nodes.map((node) => [node.term, node])).values()];
}

/** Those of `nodes` whose terms `others` lack. */
function missingFrom(others: readonly Node[], nodes: readonly Node[]): readonly Node[] {
  if (others.length === 0 || nodes.length === 0) return nodes;
  if (others.length === 1) return nodes.filter(({ term }) => term !== others[0].term);
  const terms = new Set(others.map(({ term }) => term));
  return nodes.filter(({ term }) => !terms.has(term));
}
