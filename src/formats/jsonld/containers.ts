import { excerpt } from '../../errors/describe.js';
import type { EncodedTerm } from '../../terms/encoded-term.js';
import { RDF_TYPE } from '../../terms/rdf-terms.js';
import { type ActiveContext, type LocalContext, show } from './active-context.js';
import type { Steps } from './context-processor.js';
import { asArray, type Json, JsonObject } from './json.js';
import type { Indexed, Place } from './places.js';
import type { Entry, Setting, Shape } from './shapes.js';
import { directionOf, type JsonLdTerms } from './terms.js';

/** Reads what is inside a container. */
export interface ValueReader {
  values(value: Json, line: number, place: Place): Steps;
  object(object: JsonObject, shape: Shape, place: Place): Steps;
  list(items: Json, line: number, place: Place): Steps;
  literal(term: EncodedTerm, place: Place): void;
  /** These two report an invalid context, and then give undefined. */
  shapeOf(object: JsonObject, line: number, setting: Setting): Steps<Shape | undefined>;
  scopedContext(
    outer: ActiveContext,
    scoped: LocalContext,
    line: number,
    use: 'type',
  ): Steps<ActiveContext | undefined>;
  isPauseDue(): boolean;
}

/** The values of terms that have a `@container`: lists, graphs, and maps by language, index, id or type. */
export class Containers {
  constructor(
    private readonly reader: ValueReader,
    private readonly terms: JsonLdTerms,
  ) {}

  *read(entry: Entry, container: readonly string[], place: Place): Steps {
    const { value, line } = entry;
    const map = ['@language', '@index', '@id', '@type'].find((kind) => container.includes(kind));
    const isGraph = container.includes('@graph');
    if (container.includes('@list')) yield* this.listContainer(entry, place);
    else if (!map) yield* this.reader.values(value, line, isGraph ? { ...place, wraps: 'all' } : place);
    else if (!(value instanceof JsonObject)) yield* this.reader.values(value, line, place);
    else if (map === '@language') yield* this.languageMap(value, entry, place);
    else yield* this.indexMap(value, map, entry, isGraph ? { ...place, wraps: 'nodes' } : place);
  }

  /** The value is the list, unless it is a list object already, or stands for nothing. */
  private *listContainer({ value, line, context, definition }: Entry, place: Place): Steps {
    if (value instanceof JsonObject) {
      const shape = yield* this.reader.shapeOf(value, line, { context, scoped: definition!.scoped });
      if (!shape) return;
      const isNothing = shape.value ? shape.value.value === null : shape.language && shape.size === 1;
      if (shape.list || isNothing) return yield* this.reader.object(value, shape, place);
    }
    yield* this.reader.list(value, line, place);
  }

  private *languageMap(map: JsonObject, { context, definition }: Entry, place: Place): Steps {
    const { terms } = this;
    for (let at = 0; at < map.length; at++) {
      const language = context.key(map.key(at)).iri === '@none' ? undefined : map.key(at);
      const items = asArray(map.value(at), map.line(at));
      for (let index = 0; index < items.length; index++) {
        if (this.reader.isPauseDue()) yield;
        const item = items.item(index);
        terms.line = items.line(index);
        if (typeof item === 'string')
          this.reader.literal(terms.sink.string(item, language, directionOf(context, definition)), place);
        else if (item !== null)
          terms.refuse('invalid language map value', `${excerpt(map.key(at))} has ${show(item)}`);
      }
    }
  }

  private *indexMap(
    map: JsonObject,
    kind: string,
    { context: outer, definition }: Entry,
    place: Place,
  ): Steps {
    for (let at = 0; at < map.length; at++) {
      const [index, line] = [map.key(at), map.keyLine(at)];
      let context: ActiveContext | undefined = kind === '@index' ? outer : (outer.previous ?? outer);
      const scoped = kind === '@type' && context.key(index).definition?.scoped;
      if (scoped) context = yield* this.reader.scopedContext(context, scoped, line, 'type');
      this.terms.line = line;
      const indexed =
        outer.key(index).iri === '@none' ? {} : this.indexed(kind, index, outer, definition!.index);
      if (context) yield* this.reader.values(map.value(at), map.line(at), { ...place, context, indexed });
    }
  }

  private indexed(
    kind: string,
    index: string,
    context: ActiveContext,
    property: string | undefined,
  ): Indexed {
    const { terms } = this;
    if (kind === '@type') return { fact: [RDF_TYPE, terms.resource(context, index, 'type')] };
    if (kind === '@id') {
      let id: EncodedTerm | undefined;
      return { id: () => (id ??= terms.resource(context, index, 'id')) };
    }
    if (property === undefined) return {};
    const { iri, definition } = context.key(property);
    return iri === null ? {} : { fact: [terms.predicate(iri), terms.scalar(context, definition, index)] };
  }
}
