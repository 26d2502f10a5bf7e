import { insertBatch, removeRows } from '../../dataset/change-rows.js';
import { constantsOf } from '../../matchers/filter.js';
import { type Draft, NO_ID } from '../../storage/index.js';
import { QuadBatcher } from '../../terms/batch.js';
import { encodeBlank, type EncodedTerm, isResourceTerm } from '../../terms/encoded-term.js';
import { randomLabel } from '../../terms/random-label.js';
import type { Graphs, Link } from './graphs.js';
import { type Node, targetsOf } from './nodes.js';

// A store outlives the worker, so a bare counter would give yesterday's labels to today's blank nodes.
const LABEL_START = `b${randomLabel()}_`;
let blankNodes = 0;

/** One slot that a write has set. */
interface Setting {
  readonly link: Link;
  readonly stored: readonly Node[];
  /** The object that set it last. */
  by: object;
}

/** The nodes of a write. It changes them in memory, and then stores the difference in one go. */
export class Changes {
  /** Counts the slots that were set to something new. */
  count = 0;
  private readonly resources = new Map<EncodedTerm, Node>();
  private readonly settings = new Map<Node, (Setting | undefined)[]>();

  constructor(
    readonly graphs: Graphs,
    loaded: readonly Node[],
  ) {
    for (const node of loaded) if (isResourceTerm(node.term)) this.resources.set(node.term, node);
  }

  /** The one node of an IRI or a blank node. */
  resource(term: EncodedTerm): Node {
    let node = this.resources.get(term);
    if (!node) this.resources.set(term, (node = valueNode(term)));
    return node;
  }

  newBlank(): Node {
    return valueNode(encodeBlank(LABEL_START + blankNodes++));
  }

  /**
   * Makes the link lead to just these nodes, on behalf of the object `by`. Returns those that it no longer leads to,
   * or undefined, with nothing changed, if that object has set it to something else before.
   */
  set(node: Node, link: Link, wanted: readonly Node[], by: object): readonly Node[] | undefined {
    const old = targetsOf(node, link);
    const targets =
      wanted.length > 1
        ? [...new Map(wanted.map((target) => [target.term, target])).values()]
        : (wanted as Node[]);
    const lost = missingFrom(targets, old);
    const isChange = lost.length > 0 || targets.length !== old.length;
    let settings = this.settings.get(node);
    if (!settings) this.settings.set(node, (settings = []));
    if (isChange && settings[link.slot]?.by === by) return undefined;
    (settings[link.slot] ??= { link, stored: old, by }).by = by;
    if (!isChange) return lost;
    (node.slots ??= [])[link.slot] = targets;
    this.count++;
    return lost;
  }

  async store(draft: Draft): Promise<void> {
    const { graphs } = this;
    const [graph] = constantsOf(graphs.home.graphs.filter)!;
    const removed: number[] = [];
    const added = new QuadBatcher();
    for (const [node, settings] of this.settings) {
      for (const setting of settings) {
        const targets = setting && targetsOf(node, setting.link);
        if (!targets || targets === setting.stored) continue;
        const { link, stored } = setting;
        for (const { id } of missingFrom(targets, stored))
          removed.push(node.id, link.id, id, graphs.idOf(graph));
        for (const { term } of missingFrom(stored, targets))
          added.quad(added.term(node.term), added.term(link.predicate), added.term(term), added.term(graph));
      }
    }
    if (removed.length > 0) await removeRows(draft, [new Int32Array(removed)]);
    await insertBatch(draft, added.take());
  }
}

/** A node for a term whose own triples are of no concern. */
export function valueNode(term: EncodedTerm): Node {
  return { id: NO_ID, term, slots: undefined };
}

/** Those of `nodes` whose terms `others` lack. */
function missingFrom(others: readonly Node[], nodes: readonly Node[]): readonly Node[] {
  if (others.length === 0 || nodes.length === 0) return nodes;
  if (others.length === 1) return nodes.filter(({ term }) => term !== others[0].term);
  const terms = new Set(others.map(({ term }) => term));
  return nodes.filter(({ term }) => !terms.has(term));
}
