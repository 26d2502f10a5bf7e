/**
 * Turns JSON-LD into quads in one pass. The specification expands the document, merges its nodes into a map and then
 * converts that, which gives the same quads but for repeats, and needs the whole document three times over.
 */
import { type EncodedTerm, isLiteralTerm } from '../../terms/encoded-term.js';
import { RDF_FIRST, RDF_NIL, RDF_REST, RDF_TYPE } from '../../terms/rdf-terms.js';
import { DROPPED } from '../input/quad-sink.js';
import type { ReadContext } from '../input/reader.js';
import { type ActiveContext, type LocalContext, show } from './active-context.js';
import { Containers, type ValueReader } from './containers.js';
import type { ContextProcessor, Steps } from './context-processor.js';
import { asArray, isScalar, type Json, JsonArray, JsonObject, type Scalar } from './json.js';
import type { Place } from './places.js';
import type { Entry, Setting, Shape, Shapes } from './shapes.js';
import type { JsonLdTerms } from './terms.js';

/** How many values are read between two pauses. */
const VALUES_PER_STEP = 2048;

/** Knows the graphs whose members were read before their object had ended. */
export interface EarlyGraphs {
  /** The name of such a graph, once all its members have it. Undefined for any other. */
  settle(object: JsonObject, shape: Shape, name: () => EncodedTerm): Steps<EncodedTerm | undefined>;
}

export class NodeQuads implements ValueReader {
  private readonly containers: Containers;
  private valueCount = 0;

  constructor(
    private readonly shapes: Shapes,
    private readonly contexts: ContextProcessor,
    private readonly terms: JsonLdTerms,
    private readonly early: EarlyGraphs,
    private readonly reading: ReadContext,
  ) {
    this.containers = new Containers(this, terms);
  }

  /** Reads a value, or the values of an array. */
  *values(value: Json, line: number, place: Place): Steps {
    const items = value instanceof JsonArray ? value : undefined;
    const scoped = place.key === undefined ? undefined : place.context.key(place.key).definition?.scoped;
    for (let at = 0; at < (items?.length ?? 1); at++) {
      if (this.isPauseDue()) yield;
      const item = items ? items.take(at) : value;
      const itemLine = items ? items.line(at) : line;
      if (item instanceof JsonObject) {
        if (item.length === 0 && place.role === 'member') continue;
        const shape = yield* this.shapeOf(item, itemLine, {
          context: place.context,
          scoped,
          isInMap: !!place.indexed,
        });
        if (shape) place.onContext?.(shape.typeContext);
        if (shape) yield* this.object(item, shape, place, items !== undefined);
        else place.link?.(DROPPED);
      } else if (item instanceof JsonArray) {
        yield* place.role === 'item' ? this.list(item, itemLine, place) : this.values(item, itemLine, place);
      } else if (item !== null) {
        const context = scoped ? yield* this.scopedContext(place.context, scoped, itemLine) : place.context;
        if (context) this.scalar(item, itemLine, context, place);
        else place.link?.(DROPPED);
      }
    }
  }

  /** Reads an object. `isInArray` says that a set in a list would be a list of its own. */
  *object(object: JsonObject, shape: Shape, place: Place, isInArray = false): Steps {
    const { terms } = this;
    const { value, list, set, index, context } = shape;
    if (shape.faults) yield* this.reportFaults(shape);
    if (index && typeof index.value !== 'string')
      terms.refuse('invalid @index value', `@index is ${show(index.value)}`, index.line);
    if (value) {
      const term = shape.faults ? DROPPED : terms.value(shape);
      if (term !== undefined) this.literal(term, place);
    } else if (list || set) {
      const { value: items, line } = list ?? set!;
      // The specification lets a type pass here, and with it an identifier.
      if (!shape.hasOnly(list ?? set, index, shape.types[0], shape.types[0] && shape.id)) {
        terms.refuse('invalid set or list object', 'A @list or @set may only have an @index', shape.line);
        place.link?.(DROPPED);
      } else if (list || (isInArray && place.role === 'item')) {
        yield* this.list(items, line, { ...place, context });
      } else {
        yield* this.values(items, line, { ...place, context });
      }
    } else if (!(shape.language && shape.size === 1)) {
      yield* this.node(object, shape, place);
    }
  }

  *reportFaults({ faults = [] }: Shape): Steps {
    for (const fault of faults) {
      this.reading.invalid.skip(fault());
      if (this.isPauseDue()) yield;
    }
  }

  /** The name of a node, but for what its place says. */
  subjectOf(shape: Shape, unnamed?: () => EncodedTerm): EncodedTerm {
    const { terms } = this;
    const { id } = shape;
    terms.line = (id ?? shape).line;
    if (id) return terms.resource(id.context, id.value, 'id');
    if (shape.hasUnreadableKey || (shape.faults && shape.size === 0)) return DROPPED;
    return unnamed?.() ?? terms.sink.blank();
  }

  isPauseDue(): boolean {
    return ++this.valueCount % VALUES_PER_STEP === 0;
  }

  *shapeOf(object: JsonObject, line: number, setting: Setting): Steps<Shape | undefined> {
    try {
      return yield* this.shapes.of(object, line, setting);
    } catch (error) {
      return void this.reading.invalid.skip(error);
    }
  }

  *scopedContext(
    outer: ActiveContext,
    scoped: LocalContext,
    line: number,
    use: 'property' | 'type' = 'property',
  ): Steps<ActiveContext | undefined> {
    try {
      return yield* this.contexts.scope(outer, scoped, use, line);
    } catch (error) {
      return void this.reading.invalid.skip(error);
    }
  }

  private scalar(value: Scalar, line: number, context: ActiveContext, place: Place): void {
    this.terms.line = line;
    if (place.key === undefined) return void this.admitsValue(place);
    const term = this.terms.scalar(context, context.key(place.key).definition, value);
    if (isLiteralTerm(term)) this.literal(term, place);
    else this.attach(place.wraps && term !== DROPPED ? this.wrapper(place) : term, place);
  }

  literal(term: EncodedTerm, place: Place): void {
    if (term === DROPPED || this.admitsValue(place)) place.link?.(term);
  }

  /** Whether a literal or a list may stand here. If not, that is reported. */
  private admitsValue(place: Place): boolean {
    const { terms } = this;
    const { role, wraps, indexed } = place;
    if (role === 'member' || wraps) {
      terms.lose('A value stands outside any property, so it means nothing in JSON-LD');
      if (wraps) this.attach(this.wrapper(place), place);
    } else if (role === 'included') {
      terms.refuse('invalid @included value', '@included may only hold nodes');
    } else if (role === 'reverse') {
      terms.refuse('invalid reverse property value', 'A value cannot be the subject of a reverse property');
    } else if (indexed?.fact || indexed?.id) {
      terms.refuse('invalid value object', 'A value cannot have what the key of its map says about it');
    } else {
      return true;
    }
    return false;
  }

  *list(items: Json, line: number, place: Place): Steps {
    const { sink } = this.terms;
    const { graph, context, key } = place;
    this.terms.line = line;
    if (!this.admitsValue(place)) return;
    let last: EncodedTerm | undefined;
    const extend = (next: EncodedTerm): void =>
      last ? sink.add(last, RDF_REST, next, graph) : place.link!(next);
    const link =
      place.link &&
      ((item: EncodedTerm): void => {
        const cell = sink.blank();
        extend(cell);
        sink.add((last = cell), RDF_FIRST, item, graph);
      });
    yield* this.values(items, line, { role: 'item', graph, context, key, link });
    if (link) extend(RDF_NIL);
  }

  private wrapper({ indexed }: Place): EncodedTerm {
    return indexed?.id?.() ?? this.terms.sink.blank();
  }

  private attach(node: EncodedTerm, { link, indexed, graph }: Place): void {
    link?.(node);
    if (indexed?.fact) this.terms.sink.add(node, ...indexed.fact, graph);
  }

  private *node(object: JsonObject, shape: Shape, outer: Place): Steps {
    const { terms } = this;
    let place = outer;
    if (
      outer.wraps === 'all' ||
      (outer.wraps && !(shape.graph && shape.hasOnly(shape.graph, shape.id, shape.index)))
    ) {
      place = { role: 'member', graph: this.wrapper(outer), context: outer.context };
      this.attach(place.graph, outer);
    }
    // A bare reference says nothing, whatever it names.
    if (place.role === 'member' && shape.hasOnly(shape.id) && typeof (shape.id?.value ?? '') === 'string')
      return;
    const { graph } = place;
    const name = (): EncodedTerm => this.subjectOf(shape, place.indexed?.id);
    const subject = (shape.graph && (yield* this.early.settle(object, shape, name))) ?? name();
    for (const { value, line } of shape.types) {
      const types = asArray(value, line);
      for (let at = 0; at < types.length; at++) {
        terms.line = types.line(at);
        terms.sink.add(subject, RDF_TYPE, terms.resource(shape.typeContext, types.item(at), 'type'), graph);
        if (this.isPauseDue()) yield;
      }
    }
    for (const entry of shape.others) {
      if (!this.addPlainProperty(subject, entry, graph)) yield* this.property(subject, entry, graph, false);
      if (this.isPauseDue()) yield;
    }
    if (shape.reverse) yield* this.reverseProperties(subject, shape.reverse, graph);
    if (shape.graph) {
      const { value, line, context } = shape.graph;
      yield* this.values(value, line, { role: 'member', graph: subject, context });
    }
    this.attach(subject, place);
  }

  /** Most properties have one value and a simple definition. This spares them the generators. */
  private addPlainProperty(subject: EncodedTerm, entry: Entry, graph: EncodedTerm): boolean {
    const { terms } = this;
    const { iri, definition, value } = entry;
    if (value === null || !isScalar(value) || iri === '@included') return false;
    if (
      definition &&
      (definition.scoped ||
        definition.isReverse ||
        definition.container.length > 0 ||
        definition.type === '@json')
    )
      return false;
    terms.line = entry.keyLine;
    const predicate = terms.predicate(iri);
    terms.line = entry.line;
    terms.sink.add(subject, predicate, terms.scalar(entry.context, definition, value), graph);
    return true;
  }

  private *reverseProperties(
    subject: EncodedTerm,
    { value, line, context }: Entry,
    graph: EncodedTerm,
  ): Steps {
    const { terms } = this;
    if (!(value instanceof JsonObject))
      return void terms.refuse('invalid @reverse value', `@reverse is ${show(value)}`, line);
    const shape = yield* this.shapeOf(value, line, { context });
    if (!shape) return;
    yield* this.reportFaults(shape);
    const properties = shape.others.filter(({ iri }) => iri !== '@included');
    if (properties.length < shape.size)
      terms.refuse('invalid reverse property map', '@reverse may only hold properties', line);
    for (const entry of properties) yield* this.property(subject, entry, graph, true);
  }

  private *property(subject: EncodedTerm, entry: Entry, graph: EncodedTerm, isUnderReverse: boolean): Steps {
    const { terms } = this;
    const { key, iri, definition, value, line, context } = entry;
    if (iri === '@included') return yield* this.values(value, line, { role: 'included', graph, context });
    terms.line = entry.keyLine;
    const predicate = terms.predicate(iri);
    terms.line = line;
    const isReverse = isUnderReverse !== (definition?.isReverse ?? false);
    const link =
      subject === DROPPED || predicate === DROPPED
        ? undefined
        : (term: EncodedTerm): void =>
            terms.sink.add(isReverse ? term : subject, predicate, isReverse ? subject : term, graph);
    const place: Place = { role: isReverse ? 'reverse' : 'object', graph, context, key, link };
    if (definition?.type === '@json') this.jsonLiteral(entry, place);
    else if (!definition?.container.length) yield* this.values(value, line, place);
    else yield* this.containers.read(entry, definition.container, place);
  }

  private jsonLiteral({ value, definition }: Entry, place: Place): void {
    const { sink } = this.terms;
    const term = this.terms.json(value);
    if (!definition!.container.includes('@list') || !place.link) return this.literal(term, place);
    const cell = sink.blank();
    place.link(cell);
    sink.add(cell, RDF_FIRST, term, place.graph);
    sink.add(cell, RDF_REST, RDF_NIL, place.graph);
  }
}
