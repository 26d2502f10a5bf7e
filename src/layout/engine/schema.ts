/** A layout, prepared for use on any revision. */
import { preloadRoots } from '../../dataset/index-reads.js';
import { lookUp, NO_ID, type Tables } from '../../storage/index.js';
import type { EncodedTerm } from '../../terms/encoded-term.js';
import type { Property, Shape } from '../protocol.js';
import { RDF_FIRST, RDF_NIL, RDF_REST, RDF_TYPE } from '../../terms/rdf-terms.js';
import { propertiesUnder, readShape } from '../shapes.js';

/** An app that makes layouts without end must not fill the memory with them. */
const MAX_KEPT = 256;

/** A predicate, followed forwards or backwards. A node has a slot for each. */
export interface Link {
  readonly slot: number;
  readonly predicate: EncodedTerm;
  readonly isInverse: boolean;
}

const kept = new Map<string, Schema>();

export function schemaOf(layout: string): Schema {
  let schema = kept.get(layout);
  if (!schema) {
    if (kept.size === MAX_KEPT) kept.clear();
    kept.set(layout, (schema = new Schema(readShape(layout))));
  }
  return schema;
}

export class Schema {
  /** By slot. */
  readonly links: Link[] = [];
  readonly type = this.link(RDF_TYPE, false);
  readonly first = this.link(RDF_FIRST, false);
  readonly rest = this.link(RDF_REST, false);
  private readonly linksByProperty = new Map<Property, Link>();
  private readonly terms: readonly EncodedTerm[];
  /** A term that is in the dictionary's tree keeps its id for as long as that tree is in use. */
  private readonly knownIds = new WeakMap<Tables['terms']['root'], Map<EncodedTerm, number>>();

  constructor(readonly shape: Shape) {
    const properties = propertiesUnder(shape);
    for (const property of properties)
      this.linksByProperty.set(property, this.link(property.predicate, property.kind === 'inverse'));
    const forLists = properties.some(({ kind }) => kind === 'list') ? [RDF_FIRST, RDF_REST, RDF_NIL] : [];
    this.terms = [RDF_TYPE, shape.type!, ...forLists, ...properties.map(({ predicate }) => predicate)];
  }

  linkOf(property: Property): Link {
    return this.linksByProperty.get(property)!;
  }

  /** The ids of the layout's class and predicates, and of some other terms. */
  async idsIn(tables: Tables, others: readonly EncodedTerm[]): Promise<ReadonlyMap<EncodedTerm, number>> {
    const { root } = tables.terms;
    const isNew = !this.knownIds.has(root);
    const known = this.knownIds.get(root) ?? new Map<EncodedTerm, number>();
    const missing = [...this.terms, ...others].filter((term) => !known.has(term));
    if (missing.length === 0) return known;
    // The first read of a revision would otherwise wait for each root in turn.
    const [found] = await Promise.all([lookUp(tables, missing), isNew && preloadRoots(tables, true)]);
    const ids = new Map(known);
    missing.forEach((term, at) => {
      ids.set(term, found[at]);
      const isInTree = found[at] !== NO_ID && !tables.terms.overlay.added.numbers.includes(found[at]);
      if (isInTree && known.size < MAX_KEPT + this.terms.length) known.set(term, found[at]);
    });
    this.knownIds.set(root, known);
    return ids;
  }

  private link(predicate: EncodedTerm, isInverse: boolean): Link {
    const { links } = this;
    const known = links.find((link) => link.predicate === predicate && link.isInverse === isInverse);
    return known ?? links[links.push({ slot: links.length, predicate, isInverse }) - 1];
  }
}
