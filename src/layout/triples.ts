/** The stored triples that some objects are made of, fetched a level of embedding at a time. */
import type * as RDF from '@rdfjs/types';
import type { ReadonlyGraph } from '../store/graph.js';
import { keyOfTerm } from '../terms/objects/key.js';
import { rdf } from '../terms/objects/vocabulary.js';
import type { Layout, Property } from './definition.js';
import { idOf, isResource, nodeOf } from './identifier.js';

/** A subject, seen through a layout. */
export type Visit = readonly [id: string, layout: Layout];

export function slotOf(id: string, predicate: RDF.Term): string {
  return `${id} ${predicate.value}`;
}

/** Whether a term is the layout's own class in a field for `rdf:type`. It is no value of that field. */
export function isOwnClass({ type }: Layout, { predicate }: Property, term: RDF.Term): boolean {
  return type !== undefined && predicate.value === rdf.type.value && type.equals(term);
}

export class Triples {
  /** Everything that was fetched. */
  readonly visits: Visit[] = [];
  private readonly slots = new Map<string, Map<string, RDF.Quad_Object>>();

  /** `withClasses` also fetches `rdf:type`. */
  static async load(graph: ReadonlyGraph, roots: readonly Visit[], withClasses: boolean): Promise<Triples> {
    const triples = new Triples();
    const isNew = newVisits();
    for (let level = roots.filter(isNew); level.length > 0;) {
      const subjects = [...new Set(level.map(([id]) => id))].map(nodeOf);
      const layouts = [...new Set(level.map(([, layout]) => layout))];
      const predicates = layouts.flatMap(({ properties }) => properties.map(({ predicate }) => predicate));
      if (withClasses) predicates.push(rdf.type);
      for await (const batch of graph.triplesMatching(subjects, predicates).batches()) {
        for (const triple of batch) triples.add(triple);
      }
      for (const visit of level) triples.visits.push(visit);
      level = level.flatMap((visit) => triples.embeddedIn(visit)).filter(isNew);
    }
    return triples;
  }

  objects(id: string, predicate: RDF.Term): RDF.Quad_Object[] {
    return [...(this.slots.get(slotOf(id, predicate))?.values() ?? [])];
  }

  hasClass(id: string, type: RDF.Term): boolean {
    return this.slots.get(slotOf(id, rdf.type))?.has(keyOfTerm(type)) ?? false;
  }

  embeddedIn([id, { properties }]: Visit): Visit[] {
    return properties.flatMap(({ predicate, embedded }) =>
      embedded
        ? this.objects(id, predicate)
            .filter(isResource)
            .map((node): Visit => [idOf(node), embedded])
        : [],
    );
  }

  private add({ subject, predicate, object }: RDF.Quad): void {
    const slot = slotOf(idOf(subject), predicate);
    this.slots.set(slot, (this.slots.get(slot) ?? new Map()).set(keyOfTerm(object), object));
  }
}

/** Makes a test that passes each visit the first time only. */
export function newVisits(): (visit: Visit) => boolean {
  const seen = new Map<Layout, Set<string>>();
  return ([id, layout]) => {
    const ids = seen.get(layout) ?? new Set();
    if (ids.has(id)) return false;
    seen.set(layout, ids.add(id));
    return true;
  };
}
