/** The stored triples that some objects are made of, fetched a level of embedding at a time. */
import { IdNumbering, kindOfId, readSortedTerms } from '../../storage/index.js';
import { BLANK, DEFAULT_GRAPH, type EncodedTerm } from '../../terms/encoded-term.js';
import type { Property, Shape } from '../protocol.js';
import { RDF_NIL, RDF_TYPE } from '../shapes.js';
import type { Graphs, Link } from './graphs.js';

/** A term and, for each link that was followed from it, the distinct nodes that this leads to. */
export interface Node {
  /** `NO_ID` for a term that a write is about to store. */
  readonly id: number;
  term: EncodedTerm;
  slots: (Node[] | undefined)[] | undefined;
}

/** Some nodes, seen through some properties. */
export type Visits = Map<readonly Property[], Set<Node>>;

const NONE: readonly Node[] = [];

export function targetsOf({ slots }: Node, { slot }: Link): readonly Node[] {
  return slots?.[slot] ?? NONE;
}

/** Whether a term is the layout's own class in a field for `rdf:type`. It is no value of that field. */
export function isOwnClass(
  { type }: Shape,
  { predicate, kind }: Property,
  { term }: Pick<Node, 'term'>,
): boolean {
  return predicate === RDF_TYPE && term === type && kind !== 'inverse';
}

export function addVisit(visits: Visits, properties: readonly Property[], node: Node): boolean {
  const nodes = visits.get(properties) ?? new Set();
  return !nodes.has(node) && Boolean(visits.set(properties, nodes.add(node)));
}

const isResource = ({ id }: Node): boolean => kindOfId(id) <= BLANK;

export class Nodes {
  readonly all: Node[] = [];
  private readonly numbering = new IdNumbering(64);

  constructor(private readonly graphs: Graphs) {}

  /** Its term is known once `load` is done. */
  node(id: number): Node {
    return (this.all[this.numbering.add(id)] ??= { id, term: DEFAULT_GRAPH, slots: undefined });
  }

  /** Follows the properties from the nodes, and those of the embedded layouts. A write needs `rdf:type` too, and no inverse. */
  async load(roots: Visits, isForWrite = false): Promise<void> {
    const { graphs } = this;
    const seen: Visits = new Map();
    for (let level = roots; level.size > 0;) {
      const next: Visits = new Map();
      for (const [all, nodes] of level) {
        const properties = isForWrite ? all.filter(({ kind }) => kind !== 'inverse') : all;
        const links = properties.map((property) => graphs.linkOf(property));
        await this.follow(nodes, isForWrite ? [graphs.type, ...links] : links);
        for (const [at, { kind, embedded }] of properties.entries()) {
          if (kind !== 'list' && !embedded) continue;
          let targets = [...nodes].flatMap((node) => targetsOf(node, links[at]));
          if (kind === 'list') targets = await this.followLists(targets);
          for (const target of embedded ? targets.filter(isResource) : [])
            if (addVisit(seen, embedded!.properties, target)) addVisit(next, embedded!.properties, target);
        }
      }
      level = next;
    }
    const ids = Array.from(this.numbering.sortedIds());
    const terms = await readSortedTerms(graphs.matching.tables, ids);
    for (let at = 0; at < ids.length; at++) this.all[this.numbering.find(ids[at])].term = terms[at];
  }

  /** Gives the items of the lists. Their cells may fork or form a cycle. */
  private async followLists(heads: readonly Node[]): Promise<Node[]> {
    const { first, rest } = this.graphs;
    const nil = this.graphs.idOf(RDF_NIL);
    const cells = new Set<Node>();
    const isNew = (cell: Node): boolean =>
      isResource(cell) && cell.id !== nil && !cells.has(cell) && Boolean(cells.add(cell));
    for (let front = heads.filter(isNew); front.length > 0;) {
      await this.follow(front, [first, rest]);
      front = front.flatMap((cell) => targetsOf(cell, rest)).filter(isNew);
    }
    return [...cells].flatMap((cell) => targetsOf(cell, first));
  }

  private async follow(nodes: Iterable<Node>, links: readonly Link[]): Promise<void> {
    const ids = Array.from(nodes, ({ id }) => id);
    for (const isInverse of [false, true]) {
      const slots = new Map(
        links.filter((link) => link.isInverse === isInverse).map(({ id, slot }) => [id, slot]),
      );
      if (slots.size === 0) continue;
      if (isInverse) this.fill(await this.graphs.to(slots.keys(), ids), slots, 2, 0);
      else this.fill(await this.graphs.from(ids, slots.keys()), slots, 0, 2);
    }
  }

  /** The rows of one slot are neighbours, and so are the copies of a triple. */
  private fill(rows: Int32Array, slots: ReadonlyMap<number, number>, from: number, to: number): void {
    let targets: Node[] = [];
    for (let at = 0; at < rows.length; at += 4) {
      const target = this.node(rows[at + to]);
      if (at === 0 || rows[at + from] !== rows[at + from - 4] || rows[at + 1] !== rows[at - 3]) {
        (this.node(rows[at + from]).slots ??= [])[slots.get(rows[at + 1])!] = targets = [target];
      } else if (rows[at + to] !== rows[at + to - 4]) {
        targets.push(target);
      }
    }
  }
}
