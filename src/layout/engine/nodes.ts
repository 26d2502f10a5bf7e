/** The stored triples that some objects are made of, fetched a level of embedding at a time. */
import { OBJECT, SUBJECT } from '../../dataset/select-index.js';
import { IdNumbering, kindOfId, readSortedTerms } from '../../storage/index.js';
import { BLANK, DEFAULT_GRAPH, type EncodedTerm } from '../../terms/encoded-term.js';
import type { Property, Shape } from '../protocol.js';
import { RDF_NIL, RDF_TYPE } from '../../terms/rdf-terms.js';
import type { Graphs } from './graphs.js';
import type { Link } from './schema.js';

/** A term and, for each link that was followed from it, the distinct nodes that this leads to. */
export interface Node {
  /** Negative for a term that the store may lack. */
  id: number;
  term: EncodedTerm;
  slots: (readonly Node[] | undefined)[] | undefined;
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

const isResource = ({ id }: Node): boolean => id >= 0 && kindOfId(id) <= BLANK;

export class Nodes {
  private readonly all: Node[] = [];
  private readonly numbering: IdNumbering;
  private named = 0;

  /** A write follows `rdf:type` too, and no inverse. `expected` is about how many nodes there will be. */
  constructor(
    private readonly graphs: Graphs,
    private readonly isForWrite: boolean,
    expected: number,
  ) {
    this.numbering = new IdNumbering(expected);
  }

  /** Its term is known once `load` is done. */
  node(id: number): Node {
    return (this.all[this.numbering.add(id)] ??= { id, term: DEFAULT_GRAPH, slots: undefined });
  }

  /**
   * Follows the properties from the nodes, and those of the embedded layouts. Slots that are filled already stay as they
   * are. Returns the nodes that are new since the last time.
   */
  async load(roots: Visits): Promise<Node[]> {
    const { graphs, isForWrite } = this;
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
    const fresh = this.all.slice(this.named);
    const ids = Array.from(new Int32Array(fresh.map(({ id }) => id)).sort());
    const terms = await readSortedTerms(graphs.matching.tables, ids);
    for (let at = 0; at < ids.length; at++) this.all[this.numbering.find(ids[at])].term = terms[at];
    this.named = this.all.length;
    return fresh;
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
    const { graphs } = this;
    const ids = [...nodes].map(({ id }) => id);
    const distinct = [...new Set(links)];
    const [forwards, backwards] = [false, true].map((inverse) =>
      distinct.filter(({ isInverse }) => isInverse === inverse),
    );
    if (forwards.length > 0) this.fill(await graphs.from(ids, forwards), forwards, SUBJECT, OBJECT);
    if (backwards.length > 0) this.fill(await graphs.to(backwards, ids), backwards, OBJECT, SUBJECT);
  }

  /** The rows of one slot are neighbours, and so are the copies of a triple. */
  private fill(rows: Int32Array, links: readonly Link[], from: number, to: number): void {
    const predicates = links.map(({ predicate }) => this.graphs.idOf(predicate));
    const slotCount = this.graphs.schema.links.length;
    let slots: Node['slots'];
    let targets: Node[] = [];
    for (let at = 0; at < rows.length; at += 4) {
      const target = this.node(rows[at + to]);
      const isSameNode = at > 0 && rows[at + from] === rows[at + from - 4];
      if (!isSameNode) slots = this.node(rows[at + from]).slots ??= new Array(slotCount);
      if (!isSameNode || rows[at + 1] !== rows[at - 3]) {
        targets = [target];
        slots![links[predicates.indexOf(rows[at + 1])].slot] ??= targets;
      } else if (rows[at + to] !== rows[at + to - 4]) {
        targets.push(target);
      }
    }
  }
}
