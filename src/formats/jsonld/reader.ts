import { hasCode } from '../../errors/error.js';
import type { EncodedTerm } from '../../terms/encoded-term.js';
import { DROPPED } from '../input/quad-sink.js';
import type { ReadServices } from '../input/read.js';
import { errorAt, type QuadReader, type ReadContext } from '../input/reader.js';
import type { ActiveContext } from './active-context.js';
import type { ContextSources } from './context-loader.js';
import { ContextProcessor, type Steps } from './context-processor.js';
import { JsonParser, MAX_HELD_BYTES, type OpenContainer } from './json-parser.js';
import { type Json, JsonArray, JsonObject } from './json.js';
import { type EarlyGraphs, NodeQuads } from './node-quads.js';
import type { Place } from './places.js';
import { type Shape, Shapes } from './shapes.js';
import { JsonLdTerms } from './terms.js';

/** A `@graph` that takes less memory than this is read after its object has ended, when nothing can change it. */
const LARGE_BYTES = 2 ** 23;
const URGENT_BYTES = MAX_HELD_BYTES - LARGE_BYTES;

/** A graph whose members are read as they arrive, and what its object had said by then. */
interface EarlyGraph {
  readonly place: Place;
  readonly shape: Shape;
  readonly isDefault: boolean;
}

type Services = ContextSources & Pick<ReadServices, 'provisional' | 'isEndless'>;

/**
 * Reads JSON-LD 1.1. The items of a top-level array are read as they arrive, and so are those of a large `@graph`. A key
 * that comes after such a graph may yet name it, or change its context.
 */
export class JsonLdReader implements QuadReader, EarlyGraphs {
  private readonly json: JsonParser;
  private readonly contexts: ContextProcessor;
  private readonly shapes: Shapes;
  private readonly quads: NodeQuads;
  private readonly early = new Map<JsonObject, EarlyGraph>();
  /** The arrays that cannot be read early, and those that can only when memory runs short. */
  private readonly reluctance = new WeakMap<OpenContainer, number>();
  private readonly searched = new WeakSet<ActiveContext>();
  private top: Place | undefined;
  private steps: Steps | undefined;

  constructor(
    private readonly reading: ReadContext,
    private readonly services: Services,
    /** The URL of a context that a `Link` header names. */
    private readonly linkedContext?: string,
  ) {
    this.json = new JsonParser((error) => reading.lossy || reading.invalid.skip(error));
    this.contexts = new ContextProcessor(reading, services);
    this.shapes = new Shapes(this.contexts, reading);
    this.quads = new NodeQuads(this.shapes, this.contexts, new JsonLdTerms(reading), this, reading);
  }

  write(text: string): void {
    this.json.write(text);
    this.steps = this.readOpenArrays();
  }

  end(): void {
    this.json.end();
    this.steps = this.readDocument(this.json.value, this.json.valueLine);
  }

  resume(): boolean | Promise<boolean> {
    const { done, value } = this.steps!.next();
    return !done && (value?.then(() => true) ?? true);
  }

  *settle(object: JsonObject, shape: Shape, name: () => EncodedTerm): Steps<EncodedTerm | undefined> {
    const early = this.early.get(object);
    if (!early) return undefined;
    this.early.delete(object);
    const { provisional } = this.services;
    const isRoot = object === this.json.value;
    const hasSameContext = shape.inheritedContexts === early.shape.inheritedContexts;
    const isDefault = isRoot && shape.hasOnly(shape.graph);
    if (hasSameContext && isDefault === early.isDefault && !shape.id === !early.shape.id)
      return early.place.graph;
    if (!hasSameContext || !provisional) {
      const problem =
        'This large @graph was read as it arrived, and a later key changes its context or its name. ' +
        'Put the other keys of its object before it';
      throw errorAt('LIMIT', problem, shape.graph!.line);
    }
    const graph = name();
    yield provisional.rename(graph === DROPPED ? undefined : graph);
    return graph;
  }

  private *topPlace(): Steps<Place> {
    const { contexts, linkedContext } = this;
    return (this.top ??= {
      role: 'member',
      graph: this.reading.graph,
      context: linkedContext ? yield* contexts.embed(contexts.initial, linkedContext, 1) : contexts.initial,
    });
  }

  /** An invalid context of the whole document is fatal, since nothing could be read without it. */
  private *readDocument(root: Json, line: number): Steps {
    const place = yield* this.topPlace();
    if (!(root instanceof JsonObject)) return yield* this.readMembers(root, line, place);
    const shape = yield* this.shapes.of(root, line, place);
    this.notePrefixes(shape.typeContext);
    if (!shape.graph || !shape.hasOnly(shape.graph)) return yield* this.quads.object(root, shape, place);
    yield* this.quads.reportFaults(shape);
    const name = (): EncodedTerm => (shape.hasUnreadableKey ? DROPPED : place.graph);
    const graph = (yield* this.settle(root, shape, name)) ?? name();
    yield* this.readMembers(shape.graph.value, shape.graph.line, {
      ...place,
      graph,
      context: shape.graph.context,
    });
  }

  private *readMembers(members: Json, line: number, place: Place): Steps {
    yield* this.quads.values(members, line, { ...place, onContext: (context) => this.notePrefixes(context) });
  }

  private *readOpenArrays(): Steps {
    const { json } = this;
    let place: Place | undefined = yield* this.topPlace();
    for (const [depth, open] of json.open.entries()) {
      if (open.container instanceof JsonArray)
        yield* this.readMembers(json.takeItems(open), open.line, place);
      else place = yield* this.graphPlace(open.container, depth, place);
      if (!place) break;
    }
    json.checkMemory();
  }

  /** Where the items of the array stand that is open in an object, if they are to be read already. */
  private *graphPlace(object: JsonObject, depth: number, outer: Place): Steps<Place | undefined> {
    const { json, services } = this;
    const { key, keyLine, line } = json.open[depth];
    const array = json.open.at(depth + 1);
    if (!(array?.container instanceof JsonArray)) return undefined;
    const known = this.early.get(object);
    if (known) return known.shape.graph!.value === array.container ? known.place : undefined;
    const { heldBytes } = json;
    if (heldBytes < (this.reluctance.get(array) ?? LARGE_BYTES)) return undefined;

    const soFar = new JsonObject();
    soFar.cells = object.cells.slice();
    soFar.set(soFar.length, key, array.container, keyLine, array.line);
    const isRoot = depth === 0;
    const shape = yield* isRoot ? this.shapes.of(soFar, line, outer) : this.shapeSoFar(soFar, line, outer);
    const isGraph = shape?.graph?.value === array.container && !shape.value && !shape.list && !shape.set;
    if (!isGraph || (!isRoot && !shape.id)) return void this.reluctance.set(array, Infinity);
    const hasContext = !isRoot || shape.inheritedContexts > 0 || this.linkedContext !== undefined;
    const isSafe = hasContext && (shape.id || services.provisional || services.isEndless);
    if (!isSafe && heldBytes < URGENT_BYTES) return void this.reluctance.set(array, URGENT_BYTES);

    const isDefault = isRoot && shape.hasOnly(shape.graph) && !shape.hasUnreadableKey;
    const graph = isDefault ? outer.graph : this.quads.subjectOf(shape);
    if (!shape.id) services.provisional?.start(graph);
    const place: Place = { role: 'member', graph, context: shape.graph!.context };
    this.early.set(object, { place, shape, isDefault });
    return place;
  }

  /** What is wrong with an object is reported once it has ended. */
  private *shapeSoFar(object: JsonObject, line: number, place: Place): Steps<Shape | undefined> {
    try {
      return yield* this.shapes.of(object, line, place);
    } catch (error) {
      if (hasCode(error, 'SYNTAX')) return undefined;
      throw error;
    }
  }

  private notePrefixes(context: ActiveContext): void {
    if (this.searched.has(context)) return;
    for (const layer of context.layers) {
      if (this.searched.has(layer)) continue;
      this.searched.add(layer);
      for (const [term, definition] of layer.terms) {
        if (definition?.isPrefix && definition.iri) this.reading.prefixes.add(term, definition.iri);
      }
    }
  }
}
