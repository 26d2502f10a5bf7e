/** Triples as users edit them: subjects with fields, where an `rdf:List` is one sequence and not a chain of cells. */
import { type EncodedTerm, isBlankTerm, isIriTerm } from '../../terms/encoded-term.js';
import { groupBy } from '../../terms/group-by.js';
import { RDF_FIRST, RDF_NIL, RDF_REST } from '../../terms/rdf-terms.js';
import { type EncodedTriple, relabelled } from '../replica/triples.js';

/** A well-formed `rdf:List` whose cells nothing else links to. */
export interface List {
  readonly items: readonly EncodedTerm[];
  readonly cells: readonly EncodedTerm[];
}

/**
 * What a subject has for one predicate. A list that is malformed, shared, inside another or one of several stays among
 * the `values`, as the node that it starts with. The list of an IRI that is itself the first cell is its `rdf:first`.
 */
export interface Field {
  readonly values: readonly EncodedTerm[];
  readonly list?: List;
}

export type Place = readonly [subject: EncodedTerm, predicate: EncodedTerm];

export const NO_LIST: List = { items: [], cells: [] };
const NO_FIELD: Field = { values: [] };
const NO_FIELDS: ReadonlyMap<EncodedTerm, Field> = new Map();

export const termsOf = ({ values, list }: Field): readonly EncodedTerm[] =>
  list ? values.concat(list.items) : values;

export function without<T>(items: readonly T[], others: Iterable<T>): T[] {
  const excluded = new Set(others);
  return items.filter((item) => !excluded.has(item));
}

export const isSameSet = <T>(a: readonly T[], b: readonly T[]): boolean =>
  a.length === b.length && (isSameSequence(a, b) || without(a, b).length === 0);

export const isSameSequence = <T>(a?: readonly T[], b?: readonly T[]): boolean =>
  a && b ? a.length === b.length && a.every((item, at) => item === b[at]) : a === b;

/** Which cells hold a list's items makes no difference. */
const isSameField = (a: Field, b: Field): boolean =>
  isSameSet(a.values, b.values) && isSameSequence(a.list?.items, b.list?.items);

/** Adds to `nodes` all that `next` leads to from them. */
export function spread<T>(nodes: Iterable<T>, next: (node: T) => Iterable<T>): Set<T> {
  const reached = new Set(nodes);
  for (const node of reached) for (const other of next(node)) reached.add(other);
  return reached;
}

export class Resources {
  private readonly described = new Map<EncodedTerm, Map<EncodedTerm, Field>>();
  private links: Map<EncodedTerm, Place[]> | undefined;

  /** Precondition: the triples are distinct. */
  constructor(triples: readonly EncodedTriple[] = []) {
    for (const [subject, predicate, object] of triples) {
      const { values } = this.field(subject, predicate);
      if (values.length > 0) (values as EncodedTerm[]).push(object);
      else this.set(subject, predicate, { values: [object] });
    }
    this.gatherLists(triples);
  }

  subjects(): EncodedTerm[] {
    return [...this.described.keys()];
  }

  has(subject: EncodedTerm): boolean {
    return this.described.has(subject);
  }

  fields(subject: EncodedTerm): ReadonlyMap<EncodedTerm, Field> {
    return this.described.get(subject) ?? NO_FIELDS;
  }

  field(subject: EncodedTerm, predicate: EncodedTerm): Field {
    return this.fields(subject).get(predicate) ?? NO_FIELD;
  }

  set(subject: EncodedTerm, predicate: EncodedTerm, field: Field = NO_FIELD): void {
    const fields = this.described.get(subject) ?? new Map<EncodedTerm, Field>();
    if (field.values.length > 0 || field.list) fields.set(predicate, field);
    else fields.delete(predicate);
    if (fields.size > 0) this.described.set(subject, fields);
    else this.described.delete(subject);
    this.links = undefined;
  }

  delete(subject: EncodedTerm): void {
    this.described.delete(subject);
    this.links = undefined;
  }

  /** Whether this is a cell of a list that is not held as a sequence. */
  isCell(node: EncodedTerm): boolean {
    const fields = this.fields(node);
    return fields.has(RDF_REST) || this.field(node, RDF_FIRST).values.length > 0;
  }

  /** The blank nodes in a subject's fields. A cell counts if it has triples beyond those that make the list. */
  children(subject: EncodedTerm): EncodedTerm[] {
    return [...this.fields(subject).values()].flatMap((field) => this.childrenIn(field));
  }

  /** The fields that a blank node is in. */
  linksTo(node: EncodedTerm): readonly Place[] {
    if (!this.links) {
      this.links = new Map();
      for (const [subject, fields] of this.described)
        for (const [predicate, field] of fields)
          for (const child of this.childrenIn(field))
            if (!this.links.get(child)?.push([subject, predicate]))
              this.links.set(child, [[subject, predicate]]);
    }
    return this.links.get(node) ?? [];
  }

  parents(node: EncodedTerm): EncodedTerm[] {
    return this.linksTo(node).map(([subject]) => subject);
  }

  /** The nodes, and the blank nodes below them. */
  below(nodes: Iterable<EncodedTerm>): Set<EncodedTerm> {
    return spread(nodes, (node) => this.children(node));
  }

  /** The part of `below(nodes)` that nothing else leads to. With `despiteLinks`, links to `nodes` do not count. */
  owned(nodes: readonly EncodedTerm[], despiteLinks = false): EncodedTerm[] {
    const [below, tops] = [this.below(nodes), new Set(despiteLinks ? nodes : [])];
    const shared = [...below].filter(
      (node) => !tops.has(node) && this.parents(node).some((parent) => !below.has(parent)),
    );
    return without(
      [...below],
      spread(shared, (node) => this.children(node).filter((child) => !tops.has(child))),
    );
  }

  triples(subjects: Iterable<EncodedTerm> = this.described.keys()): EncodedTriple[] {
    const triples: EncodedTriple[] = [];
    for (const subject of subjects) {
      for (const [predicate, { values, list }] of this.fields(subject)) {
        for (const value of values) triples.push([subject, predicate, value]);
        if (list && predicate !== RDF_FIRST) triples.push([subject, predicate, list.cells[0] ?? RDF_NIL]);
        list?.cells.forEach((cell, at, cells) =>
          triples.push([cell, RDF_FIRST, list.items[at]], [cell, RDF_REST, cells[at + 1] ?? RDF_NIL]),
        );
      }
    }
    return triples;
  }

  /** A copy, in which some blank nodes may have other labels. */
  copy(labels: ReadonlyMap<EncodedTerm, EncodedTerm> = new Map()): Resources {
    const copy = new Resources();
    const relabel = (term: EncodedTerm): EncodedTerm => relabelled(term, labels);
    for (const [subject, fields] of this.described) {
      const own = new Map(fields);
      if (labels.size > 0)
        for (const [predicate, { values, list }] of fields)
          own.set(predicate, {
            values: values.map(relabel),
            list: list && { items: list.items.map(relabel), cells: list.cells.map(relabel) },
          });
      copy.described.set(relabel(subject), own);
    }
    return copy;
  }

  private childrenIn(field: Field): EncodedTerm[] {
    const cells = field.list?.cells.filter((cell) => this.has(cell)) ?? [];
    return termsOf(field).concat(cells).filter(isBlankTerm);
  }

  private gatherLists(triples: readonly EncodedTriple[]): void {
    const links = groupBy(triples, ([, , object]) => (this.isCell(object) ? [object] : []));
    const isLinkedOnce = (node: EncodedTerm): boolean => links.get(node)?.length === 1;
    const listFrom = (head: EncodedTerm, isHeadFree: boolean): List | undefined => {
      const [items, cells] = [[] as EncodedTerm[], new Set<EncodedTerm>()];
      for (let cell = head; cell !== RDF_NIL;) {
        const [first, rest] = [RDF_FIRST, RDF_REST].map((predicate) => this.field(cell, predicate).values);
        const isOwn = isLinkedOnce(cell) || (isHeadFree && cell === head);
        if (first.length !== 1 || rest.length !== 1 || !isOwn || cells.has(cell)) return undefined;
        cells.add(cell);
        items.push(first[0]);
        cell = rest[0];
      }
      return { items, cells: [...cells] };
    };

    const found: [...Place, Field][] = [];
    for (const [subject, fields] of this.described) {
      if (isIriTerm(subject) && this.isCell(subject) && !isLinkedOnce(subject)) {
        const isInner = links.get(subject)?.some(([, predicate]) => predicate === RDF_REST);
        const list = isInner ? undefined : listFrom(subject, true);
        if (list) found.push([subject, RDF_FIRST, { values: [], list }]);
      }
      for (const [predicate, { values }] of fields) {
        if (predicate === RDF_FIRST || predicate === RDF_REST) continue;
        const heads = values.filter((value) => value === RDF_NIL || links.has(value));
        const list = heads.length === 1 ? listFrom(heads[0], false) : undefined;
        if (list) found.push([subject, predicate, { values: without(values, heads), list }]);
      }
    }
    for (const [subject, predicate, field] of found) {
      for (const cell of field.list!.cells) for (const link of [RDF_FIRST, RDF_REST]) this.set(cell, link);
      this.set(subject, predicate, field);
    }
  }
}

/** The predicates that a subject has in any of some versions of a graph. */
export function predicatesOf(subject: EncodedTerm, ...versions: Resources[]): EncodedTerm[] {
  return [...new Set(versions.flatMap((version) => [...version.fields(subject).keys()]))];
}

export function subjectsOf(...versions: Resources[]): EncodedTerm[] {
  return [...new Set(versions.flatMap((version) => version.subjects()))];
}

export function changedPredicates(subject: EncodedTerm, before: Resources, after: Resources): EncodedTerm[] {
  return predicatesOf(subject, before, after).filter(
    (predicate) => !isSameField(before.field(subject, predicate), after.field(subject, predicate)),
  );
}

export function changedSubjects(before: Resources, after: Resources): EncodedTerm[] {
  return subjectsOf(before, after).filter((subject) => changedPredicates(subject, before, after).length > 0);
}

/** Gives a new cell to each item that has none of its own, as when two versions of a list used one cell differently. */
export function separateCells(resources: Resources, newLabel: () => EncodedTerm): void {
  const used = new Set<EncodedTerm>();
  for (const subject of resources.subjects()) {
    for (const [predicate, { values, list }] of resources.fields(subject)) {
      if (!list) continue;
      const cells = list.items.map((_, at) => {
        const cell: EncodedTerm | undefined = list.cells[at];
        if (predicate === RDF_FIRST && at === 0) return subject;
        if (cell === undefined || cell === subject || used.has(cell) || resources.isCell(cell))
          return newLabel();
        used.add(cell);
        return cell;
      });
      resources.set(subject, predicate, { values, list: { items: list.items, cells } });
    }
  }
}
