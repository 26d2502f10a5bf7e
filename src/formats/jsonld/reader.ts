import type { Context } from 'jsonld/lib/context.js';
import type { EncodedTerm } from '../../terms/encoded-term.js';
import { QuadSink } from '../input/quad-sink.js';
import type { ReadContext, QuadReader } from '../input/reader.js';
import { ActiveContext } from './active-context.js';
import type { ContextSources } from './context-loader.js';
import { Expander } from './expander.js';
import { type Json, type JsonObject, JsonParser, LINE } from './json-parser.js';
import { NodeQuads } from './node-quads.js';

/** How many members of a graph are expanded between two yields. */
const MEMBERS_PER_STEP = 64;

/** Reads JSON-LD 1.1. The members of its graphs are expanded one by one, so the expanded form is never whole. */
export class JsonLdReader implements QuadReader {
  /** Where the node starts that is being expanded. */
  line = 1;
  private readonly json: JsonParser;
  private readonly expander: Expander;
  private readonly quads: NodeQuads;
  private readonly searched = new WeakSet<Context>();
  private memberCount = 0;

  constructor(
    private readonly context: ReadContext,
    sources: ContextSources,
    /** The URL of a context that a `Link` header names. */
    private readonly linkedContext?: string,
  ) {
    this.json = new JsonParser(context.lossy);
    this.expander = new Expander(context, sources, this);
    this.quads = new NodeQuads(new QuadSink(context, this), context.lossy);
  }

  write(text: string): void {
    this.json.write(text);
  }

  end(): void {
    this.json.end();
  }

  async *finish(): AsyncGenerator<void> {
    const { value } = this.json;
    let active: Context = new ActiveContext();
    if (this.linkedContext) active = await this.apply(active, this.linkedContext);
    yield* this.members(
      Array.isArray(value) ? value : [value],
      active,
      this.context.graph,
      !Array.isArray(value),
    );
  }

  /** `isRoot` says that the one member is the whole document, whose bare `@graph` is the default graph. */
  private async *members(
    members: Json[],
    outer: Context,
    graph: EncodedTerm,
    isRoot = false,
  ): AsyncGenerator<void> {
    for (let at = 0; at < members.length; at++) {
      const member = members[at];
      // Its memory is free for the store once it is read.
      members[at] = null;
      const object = isObject(member) ? member : {};
      this.line = object[LINE] ?? this.line;
      const inherited = outer.revertToPreviousContext();
      const active = '@context' in object ? await this.apply(inherited, object['@context']) : inherited;
      const inner = this.detachGraph(object, active);
      const nodes = await this.expander.expand(outer, member);
      const isBareGraph = isRoot && nodes.length === 1 && Object.keys(nodes[0]).join() === '@graph';
      const names = (isBareGraph ? nodes[0]['@graph']! : nodes).map((node) => this.quads.node(node, graph));
      if (inner) yield* this.members(inner, active, isBareGraph ? graph : names[0]);
      if (++this.memberCount % MEMBERS_PER_STEP === 0) yield;
    }
  }

  /** Takes the members out of an object's `@graph`, unless the context of its type might reach them. */
  private detachGraph(object: JsonObject, active: Context): Json[] | undefined {
    const members = object['@graph'];
    if (!Array.isArray(members)) return undefined;
    const values = Object.values(object).flatMap((value) => (value === members ? [] : value));
    if (values.some((value) => active.mappings.get(value as string)?.['@context'] !== undefined))
      return undefined;
    object['@graph'] = [];
    return members;
  }

  private async apply(outer: Context, local: Json): Promise<Context> {
    const active = await this.expander.apply(outer, local);
    if (!this.searched.has(active)) {
      this.searched.add(active);
      for (const [term, { _prefix, '@id': iri }] of active.mappings) {
        if (_prefix && iri) this.context.prefixes.add(term, iri);
      }
    }
    return active;
  }
}

function isObject(value: Json): value is JsonObject {
  return typeof value === 'object' && value !== null && LINE in value;
}
