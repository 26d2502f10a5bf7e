/** Works out the least change to the stored triples after which they read as a given object. */
import type * as RDF from '@rdfjs/types';
import { blankNode, quad } from '../terms/objects/factory.js';
import { keyOfTerm } from '../terms/objects/key.js';
import { groupBy } from '../terms/group-by.js';
import { rdf } from '../terms/objects/vocabulary.js';
import type { Layout, Property } from './definition.js';
import { idOf, isResource, nodeOf } from './identifier.js';
import { isOwnClass, slotOf, type Triples, type Visit } from './triples.js';
import type { Checked } from './validate.js';

type Term = RDF.Quad_Object;

export class Edit {
  readonly added: RDF.Quad[] = [];
  readonly removed: RDF.Quad[] = [];
  /** The embedded nodes that lose a link. */
  readonly unlinked: Visit[] = [];
  /** The new objects of each subject and predicate that has been dealt with. */
  private readonly settled = new Map<string, readonly Term[]>();
  private readonly classes: [id: string, type: RDF.NamedNode][] = [];

  /** `shared` has the blank nodes that must not be changed in place. */
  constructor(
    private readonly stored: Triples,
    object: Checked,
    private readonly shared: ReadonlySet<string>,
  ) {
    this.write(object.id!, object);
    for (const [id, type] of this.classes) this.addClass(id, type);
  }

  private objects(id: string, predicate: RDF.Term): readonly Term[] {
    return this.settled.get(slotOf(id, predicate)) ?? this.stored.objects(id, predicate);
  }

  private write(id: string, object: Checked): void {
    const { layout } = object;
    if (layout.type) this.classes.push([id, layout.type]);
    for (const property of layout.properties) {
      const old = this.objects(id, property.predicate);
      const children = object.children.get(property);
      const links = children && this.nodesFor(children, old, property.embedded!);
      const kept = old.filter((term) => isOwnClass(layout, property, term));
      this.settle(id, object, property, [
        ...kept,
        ...(links ?? keepLexicalForms(object.terms.get(property)!, old, property)),
      ]);
      children?.forEach((child, at) => this.write(idOf(links![at]), child));
    }
  }

  private settle(
    id: string,
    { place }: Checked,
    { name, predicate, embedded }: Property,
    terms: Term[],
  ): void {
    const before = byKey(this.objects(id, predicate));
    const after = byKey(terms);
    const added = [...after].filter(([key]) => !before.has(key));
    const removed = [...before].filter(([key]) => !after.has(key));
    const slot = slotOf(id, predicate);
    if (this.settled.has(slot) && added.length + removed.length > 0)
      throw place.at(name).misfit('is given twice in the object, with different values');
    this.settled.set(slot, [...after.values()]);
    for (const [, term] of added) this.added.push(quad(nodeOf(id), predicate, term));
    for (const [, term] of removed) {
      this.removed.push(quad(nodeOf(id), predicate, term));
      if (embedded && isResource(term)) this.unlinked.push([idOf(term), embedded]);
    }
  }

  private addClass(id: string, type: RDF.NamedNode): void {
    const types = this.objects(id, rdf.type);
    if (types.some((term) => term.equals(type))) return;
    this.settled.set(slotOf(id, rdf.type), [...types, type]);
    this.added.push(quad(nodeOf(id), rdf.type, type));
  }

  /** The node of each embedded object. One without an identifier takes an old node with the same content. */
  private nodesFor(children: readonly Checked[], old: readonly Term[], layout: Layout): Term[] {
    if (layout.idName !== undefined) return children.map(({ id }) => nodeOf(id!));
    const unused = groupBy(old.filter(isResource), (node) => [this.contentOfNode(idOf(node), layout)]);
    const nodes = children.map((child) => unused.get(contentOfObject(child))?.pop());
    // With more than one on either side, nothing tells which became which.
    const left = [...unused.values()].flat();
    const isOneChanged = left.length === 1 && nodes.filter((node) => !node).length === 1;
    if (isOneChanged && left[0].termType === 'BlankNode' && !this.shared.has(idOf(left[0]))) {
      return nodes.map((node) => node ?? left[0]);
    }
    return nodes.map((node) => node ?? blankNode());
  }

  /** The same text as `contentOfObject` gives for the object that the node reads as. */
  private contentOfNode(id: string, layout: Layout): string {
    if (layout.idName !== undefined) return id;
    return contentOf(layout, (property) => {
      const { predicate, embedded } = property;
      const terms = this.objects(id, predicate);
      if (!embedded) return distinctValues(layout, property, terms);
      return terms.map((term) =>
        isResource(term) ? this.contentOfNode(idOf(term), embedded) : keyOfTerm(term),
      );
    });
  }
}

function contentOfObject({ id, layout, terms, children }: Checked): string {
  if (id !== undefined) return id;
  return contentOf(layout, (property) => {
    const keys = children.get(property)?.map(contentOfObject);
    if (!keys) return distinctValues(layout, property, terms.get(property)!);
    return property.embedded!.idName === undefined ? keys : [...new Set(keys)];
  });
}

/** Lengths keep the parts apart without escapes, which would double at every level. */
function contentOf({ properties }: Layout, keysOf: (property: Property) => string[]): string {
  return properties
    .map((property) =>
      keysOf(property)
        .sort()
        .map((key) => `${key.length}:${key}`)
        .join(''),
    )
    .join(';');
}

function distinctValues(layout: Layout, property: Property, terms: readonly Term[]): string[] {
  const values = terms.filter((term) => !isOwnClass(layout, property, term));
  return [...new Set(values.map((term) => keyOfValue(property, term)))];
}

/** The same for all the terms that are read as one value. */
function keyOfValue({ codec }: Property, term: Term): string {
  const value = codec.read(term);
  return keyOfTerm(value === undefined ? term : codec.write(value)!);
}

/** The wanted terms, with the stored lexical form of each value that is there already. */
function keepLexicalForms(wanted: readonly Term[], old: readonly Term[], property: Property): Term[] {
  const stored = groupBy(old, (term) => [keyOfValue(property, term)]);
  return wanted.flatMap((term) => stored.get(keyOfTerm(term)) ?? [term]);
}

function byKey(terms: readonly Term[]): Map<string, Term> {
  return new Map(terms.map((term) => [keyOfTerm(term), term]));
}
