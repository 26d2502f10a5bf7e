import { countRanges } from '../../../dataset/index-reads.js';
import { builtInMatching } from '../../../dataset/pattern.js';
import { type Draft, leadingRanges, lookUp, NO_ID } from '../../../storage/index.js';
import { type EncodedTerm, isBlankTerm } from '../../../terms/encoded-term.js';
import { type EncodedObject, givenAt, type Home, type Property, type Shape } from '../../protocol.js';
import { Changes } from './changes.js';
import { Edit } from './edit.js';
import { Graphs } from '../graphs.js';
import { addVisit, type Node, Nodes, targetsOf, type Visits } from '../nodes.js';
import { Unlinked } from './orphans.js';

const OBJECTS_PER_STRETCH = 256;

type Visit = readonly [subject: EncodedTerm, properties: readonly Property[]];

/** A number of terms, and their total length. */
export interface Weight {
  values: number;
  text: number;
}

/** Writes of objects that are worked out in memory, one after the other, and then go into a draft together. */
export class Chunk {
  /** What it has read of the store. */
  readonly loaded: Weight = { values: 0, text: 0 };
  private readonly nodes: Nodes;
  private readonly changes: Changes;
  private readonly unlinked: Unlinked;
  /** The blank nodes that must not be changed in place. */
  private readonly shared = new Set<EncodedTerm>();

  private constructor(
    private readonly draft: Draft,
    private readonly graphs: Graphs,
  ) {
    this.nodes = new Nodes(graphs, true, 16);
    this.changes = new Changes(graphs);
    this.unlinked = new Unlinked(graphs);
  }

  /** Precondition: nothing else changes the draft until `store` is done. */
  static async open(draft: Draft, home: Home): Promise<Chunk> {
    return new Chunk(draft, await Graphs.open(builtInMatching(draft), home));
  }

  /** Returns how many of the objects changed. */
  async put(objects: readonly EncodedObject[]): Promise<number> {
    const { shape } = this.graphs;
    const visits: Visit[] = [];
    for (const object of objects) this.survey(object, shape, visits);
    await this.findShared(await this.load(visits));
    let count = 0;
    for (let at = 0; at < objects.length; at++) {
      if (this.edit(objects[at], false)) count++;
      if (at % OBJECTS_PER_STRETCH === OBJECTS_PER_STRETCH - 1) await this.draft.task.pace();
    }
    return count;
  }

  /** Returns whether the object is a member. It reads only the fields that it is given. */
  async update(object: EncodedObject): Promise<boolean> {
    const { shape } = this.graphs;
    const visits: Visit[] = [];
    this.survey(object, shape, visits);
    visits[0] = [object.id!, shape.properties.filter((_, at) => object.values[at] !== undefined)];
    await this.findShared(await this.load(visits));
    if (!this.isMember(this.changes.node(object.id!))) return false;
    this.edit(object, true);
    return true;
  }

  /** Returns how many were members. */
  async delete(ids: readonly EncodedTerm[]): Promise<number> {
    const { changes, graphs, unlinked } = this;
    const { properties, type } = graphs.shape;
    await this.load(ids.map((id) => [id, properties]));
    const members = [...new Set(ids)].map((id) => changes.node(id)).filter((node) => this.isMember(node));
    for (const node of members) {
      unlinked.spare(node.term);
      changes.startEdit();
      for (const property of properties.filter(({ kind }) => kind !== 'inverse')) {
        unlinked.addUnder(node, property);
        changes.set(node, graphs.linkOf(property), []);
      }
      changes.set(
        node,
        graphs.type,
        targetsOf(node, graphs.type).filter(({ term }) => term !== type),
      );
    }
    return members.length;
  }

  async store(): Promise<void> {
    await this.changes.store(this.draft);
    await this.unlinked.removeOrphans(this.draft);
  }

  /** Lists the objects that have an identifier. A blank node that the app names is one that it may use elsewhere. */
  private survey(object: EncodedObject, { properties }: Shape, visits: Visit[]): void {
    const { id } = object;
    if (id !== undefined) visits.push([id, properties]);
    if (id !== undefined && isBlankTerm(id)) this.shared.add(id);
    properties.forEach(({ content, embedded }, at) => {
      if (content !== 'identifier') return;
      for (const value of givenAt(object, at) ?? []) {
        if (typeof value !== 'string') this.survey(value, embedded!, visits);
        else if (isBlankTerm(value)) this.shared.add(value);
      }
    });
  }

  private async load(visits: readonly Visit[]): Promise<Node[]> {
    const { nodes } = this;
    const ids = await lookUp(
      this.draft.tables,
      visits.map(([subject]) => subject),
    );
    const roots: Visits = new Map();
    visits.forEach(
      ([, properties], at) => ids[at] !== NO_ID && addVisit(roots, properties, nodes.node(ids[at])),
    );
    const loaded = roots.size > 0 ? await nodes.load(roots) : [];
    this.changes.add(loaded);
    this.loaded.values += loaded.length;
    for (const { term } of loaded) this.loaded.text += term.length;
    return loaded;
  }

  private async findShared(loaded: readonly Node[]): Promise<void> {
    const blanks = loaded.filter(({ term }) => isBlankTerm(term)).sort((a, b) => a.id - b.id);
    if (blanks.length === 0) return;
    const links = await countRanges(this.draft.tables, 'OSPG', leadingRanges(blanks.map(({ id }) => id)));
    blanks.forEach(({ term }, at) => links[at] > 1 && this.shared.add(term));
  }

  /** Returns whether anything changed. */
  private edit(object: EncodedObject, isUpdate: boolean): boolean {
    const { changes, unlinked } = this;
    const before = changes.count;
    unlinked.spare(object.id!);
    new Edit(changes, this.shared, unlinked).run(object, isUpdate);
    return changes.count > before;
  }

  private isMember(node: Node): boolean {
    const { type, shape } = this.graphs;
    return targetsOf(node, type).some(({ term }) => term === shape.type);
  }
}
