/** Works out the least change to the stored triples after which they read as a given object. */
import {
  type EncodedTerm,
  isBlankTerm,
  isResourceTerm,
  languageOfTerm,
  valueOfTerm,
} from '../../../terms/encoded-term.js';
import { groupBy } from '../../../terms/group-by.js';
import { Place } from '../../place.js';
import { type EncodedObject, type EncodedValue, givenAt, type Property, type Shape } from '../../protocol.js';
import { RDF_NIL } from '../../../terms/rdf-terms.js';
import { type ContentType, identifierOf, READINGS } from '../../values.js';
import type { Changes } from './changes.js';
import { contentOfNode, contentOfObject, keyOfValue } from './content.js';
import type { Graphs } from '../graphs.js';
import type { Link } from '../schema.js';
import { inBestLanguage, inFirstLanguage } from '../languages.js';
import { readList } from '../lists.js';
import { isOwnClass, type Node, targetsOf } from '../nodes.js';
import type { Unlinked } from './orphans.js';
import { pairUp, soleLeftOver } from './pairing.js';

/** The types in which several terms can be read as one value. */
const HAS_SPELLINGS: readonly ContentType[] = ['number', 'integer', 'boolean', 'date'];

/** One field of one node that is being written. */
interface Target {
  readonly node: Node;
  readonly shape: Shape;
  readonly property: Property;
  /** That of the object which has the field. */
  readonly place: Place;
  /** Whether a default or an empty list, which the field reads as already, is left unwritten. */
  readonly keepsImplied: boolean;
}

/** The write of one object, with those that it embeds. */
export class Edit {
  private readonly graphs: Graphs;
  private readonly classes: [node: Node, type: EncodedTerm][] = [];

  /** `shared` has the blank nodes that must not be changed in place. */
  constructor(
    private readonly changes: Changes,
    private readonly shared: ReadonlySet<EncodedTerm>,
    private readonly unlinked: Unlinked,
  ) {
    this.graphs = changes.graphs;
  }

  /** An update writes a default too: the app has named the field. */
  run(object: EncodedObject, isUpdate: boolean): void {
    const { changes, graphs } = this;
    changes.startEdit();
    this.write(changes.node(object.id!), graphs.shape, object, new Place(), isUpdate);
    for (const [node, type] of this.classes) {
      changes.startEdit();
      const types = targetsOf(node, graphs.type);
      if (!types.some(({ term }) => term === type))
        changes.set(node, graphs.type, [...types, changes.node(type)]);
    }
  }

  private write(node: Node, shape: Shape, object: EncodedObject, outer: Place, isUpdate = false): void {
    if (shape.type) this.classes.push([node, shape.type]);
    const place = object.id === undefined ? outer : new Place(identifierOf(object.id));
    // Putting back what was read changes nothing. A new object gets all that it is given.
    const keepsImplied = !isUpdate && Boolean(node.slots?.some((targets) => targets?.length));
    shape.properties.forEach((property, at) => {
      const given = givenAt(object, at);
      if (given === undefined) return;
      const target = { node, shape, property, place, keepsImplied };
      const nodes =
        property.kind === 'list' ? this.writeList(target, given) : this.writeSet(target, given ?? []);
      if (property.embedded)
        given?.forEach((child, at) =>
          this.write(nodes[at], property.embedded!, child as EncodedObject, place.at(property.name)),
        );
    });
  }

  private set({ place, property }: Target, node: Node, link: Link, nodes: readonly Node[]): readonly Node[] {
    const lost = this.changes.set(node, link, nodes);
    if (!lost) throw place.at(property.name).misfit('is given twice in the object, with different values');
    return lost;
  }

  /** Returns the node of each embedded object. */
  private writeSet(target: Target, given: readonly EncodedValue[]): readonly Node[] {
    const { node, shape, property } = target;
    const link = this.graphs.linkOf(property);
    const all = targetsOf(node, link);
    const own = link === this.graphs.type ? all.filter((value) => isOwnClass(shape, property, value)) : [];
    const old = own.length > 0 ? all.filter((value) => !own.includes(value)) : all;
    const nodes = property.embedded
      ? this.nodesFor(given as EncodedObject[], old, property.embedded)
      : this.valuesFor(target, given as EncodedTerm[], old);
    const lost = this.set(target, node, link, own.length > 0 ? [...own, ...nodes] : nodes);
    if (property.embedded) for (const child of lost) this.unlinked.add(child, property.embedded);
    return nodes;
  }

  /** A value that is there already keeps its lexical form. */
  private valuesFor(
    { property, keepsImplied }: Target,
    given: readonly EncodedTerm[],
    old: readonly Node[],
  ): readonly Node[] {
    const { fallback, content } = property;
    if (old.length === 0) {
      const isImplied =
        keepsImplied &&
        fallback &&
        given.length > 0 &&
        keyOfValue(property, given[0]) === keyOfValue(property, fallback);
      return isImplied ? [] : given.map((term) => this.newValue(property, term));
    }
    if (content === 'text') return this.textsFor(property, given, old);
    if (old.length === given.length && old.every(({ term }, at) => term === given[at])) return old;
    if (!HAS_SPELLINGS.includes(content)) return given.map((term) => this.changes.node(term));
    const stored = groupBy(old, ({ term }) => [keyOfValue(property, term)]);
    return given.flatMap((term) => stored.get(keyOfValue(property, term)) ?? this.changes.node(term));
  }

  /** Only the first language is replaced. Text that the field reads as already is not copied into it. */
  private textsFor(property: Property, given: readonly EncodedTerm[], old: readonly Node[]): readonly Node[] {
    const { languages } = this.graphs.home;
    const texts = old.filter(({ term }) => READINGS.text.read(term) !== undefined);
    const shown = new Set(inBestLanguage(texts, languages).map(({ term }) => valueOfTerm(term)));
    const wanted = new Set(given.map(valueOfTerm));
    if (shown.size === wanted.size && [...wanted].every((text) => shown.has(text))) return texts;
    const isReplaced = ({ term }: Node): boolean => languageOfTerm(term) === (languages[0] ?? '');
    const replaced = texts.find(isReplaced)?.term;
    return [
      ...texts.filter((text) => !isReplaced(text)),
      ...given.map((term) => this.newValue(property, term, replaced)),
    ];
  }

  private newValue({ content }: Property, term: EncodedTerm, replaced?: EncodedTerm): Node {
    const { languages } = this.graphs.home;
    return this.changes.node(content === 'text' ? inFirstLanguage(term, languages, replaced) : term);
  }

  /** The node of each embedded object. One without an identifier takes an old node with the same content. */
  private nodesFor(children: readonly EncodedObject[], stored: readonly Node[], shape: Shape): Node[] {
    const { changes, graphs } = this;
    if (shape.idName !== undefined) return children.map(({ id }) => changes.node(id!));
    const old = stored.filter(({ term }) => isResourceTerm(term));
    if (old.length === 0) return children.map(() => changes.newBlank());
    const places = pairUp(
      old.map((node) => contentOfNode(graphs, node, shape)),
      children.map((child) => contentOfObject(child, shape)),
    );
    const changed = this.changeable(old, places);
    return places.map((place) => old[place] ?? changed ?? changes.newBlank());
  }

  /** The one old node that has become the one new, if it may be changed in place. */
  private changeable(old: readonly Node[], places: readonly number[]): Node | undefined {
    const node: Node | undefined = old[soleLeftOver(places, old.length) ?? -1];
    return node && this.isOwn(node) ? node : undefined;
  }

  private isOwn({ term }: Node): boolean {
    return isBlankTerm(term) && !this.shared.has(term);
  }

  /** An item that stays keeps its cell, so a small change to a long list is a few triples. Returns the items. */
  private writeList(target: Target, given: readonly EncodedValue[] | null): readonly Node[] {
    const { changes, graphs } = this;
    const { node, property, keepsImplied } = target;
    const link = graphs.linkOf(property);
    const heads = targetsOf(node, link);
    const { cells: oldCells, problem } = readList(graphs, heads);
    const oldItems = oldCells.flatMap((cell) => targetsOf(cell, graphs.first));
    const items = this.itemsFor(property, given ?? [], oldItems);

    const isSame =
      !problem &&
      items.length === oldItems.length &&
      items.every(({ term }, at) => term === oldItems[at].term);
    if (given && isSame && (heads.length > 0 || keepsImplied)) {
      this.set(target, node, link, heads);
      return items;
    }
    const reusable = !problem && oldCells.every((cell) => this.isOwn(cell)) ? oldCells : [];
    const places = pairUp(
      reusable.map((_, at) => oldItems[at].term),
      items.map(({ term }) => term),
    );
    const changed = this.changeable(reusable, places);
    const cells = places.map((place) => reusable[place] ?? changed ?? changes.newBlank());

    const kept = new Set([...cells, ...items]);
    for (const cell of oldCells) if (!kept.has(cell)) this.unlinked.add(cell);
    if (property.embedded)
      for (const item of oldItems) if (!kept.has(item)) this.unlinked.add(item, property.embedded);
    const chain = [...cells, changes.node(RDF_NIL)];
    this.set(target, node, link, given ? [chain[0]] : []);
    cells.forEach((cell, at) => {
      this.set(target, cell, graphs.first, [items[at]]);
      this.set(target, cell, graphs.rest, [chain[at + 1]]);
    });
    return items;
  }

  private itemsFor(property: Property, given: readonly EncodedValue[], old: readonly Node[]): Node[] {
    if (property.embedded) return this.nodesFor(given as EncodedObject[], old, property.embedded);
    const terms = given as EncodedTerm[];
    const places = pairUp(
      old.map(({ term }) => keyOfValue(property, term)),
      terms.map((term) => keyOfValue(property, term)),
    );
    return places.map((place, at) => old[place] ?? this.newValue(property, terms[at]));
  }
}
