/** What a JSON object is to JSON-LD: the part of expansion that looks at one object (JSON-LD 1.1 API, section 5.1). */
import { excerpt } from '../../errors/describe.js';
import type { SixfoldError } from '../../errors/error.js';
import { hasLoneSurrogate } from '../../terms/grammar.js';
import { errorAt, LOSSY_ADVICE, type ReadContext } from '../input/reader.js';
import {
  type ActiveContext,
  invalidJsonLd,
  isKeyword,
  type LocalContext,
  type TermDefinition,
} from './active-context.js';
import type { ContextProcessor, Steps } from './context-processor.js';
import { asArray, type Json, JsonObject } from './json.js';

/** A key and its value, with the context that they are read in. */
export interface Entry {
  readonly key: string;
  /** What the key expands to. */
  readonly iri: string;
  readonly definition: TermDefinition | undefined;
  readonly keyLine: number;
  readonly value: Json;
  readonly line: number;
  readonly context: ActiveContext;
}

const SINGLE_KEYWORDS = {
  '@id': 'id',
  '@value': 'value',
  '@language': 'language',
  '@direction': 'direction',
  '@index': 'index',
  '@list': 'list',
  '@set': 'set',
  '@graph': 'graph',
  '@reverse': 'reverse',
} as const;

/** An object's entries by their meaning, those under `@nest` included. Entries without a meaning are left out. */
export class Shape {
  id: Entry | undefined;
  value: Entry | undefined;
  language: Entry | undefined;
  direction: Entry | undefined;
  index: Entry | undefined;
  list: Entry | undefined;
  set: Entry | undefined;
  graph: Entry | undefined;
  reverse: Entry | undefined;
  readonly types: Entry[] = [];
  /** Properties, and `@included`. */
  readonly others: Entry[] = [];
  /** How many entries there are. */
  size = 0;
  /** How many of the object's own contexts reach the nodes inside it. */
  inheritedContexts = 0;
  /** What is wrong with the entries that were left out. An error takes much memory, so each is made when it is due. */
  faults: (() => SixfoldError)[] | undefined;
  /** Whether one of those may have been the `@id`. */
  hasUnreadableKey = false;

  constructor(
    /** The context for its types, which their own contexts do not change. */
    readonly typeContext: ActiveContext,
    public context: ActiveContext,
    readonly line: number,
  ) {}

  addFault(fault: () => SixfoldError): void {
    (this.faults ??= []).push(fault);
  }

  /** Whether it has no entries but these. */
  hasOnly(...entries: (Entry | undefined)[]): boolean {
    let count = 0;
    for (const entry of entries) if (entry) count++;
    return count === this.size;
  }
}

/** Where an object stands. */
export interface Setting {
  readonly context: ActiveContext;
  /** The context of the property whose value it is. */
  readonly scoped?: LocalContext;
  /** Whether it is a value in an index, id or type map. */
  readonly isInMap?: boolean;
}

export class Shapes {
  constructor(
    private readonly contexts: ContextProcessor,
    private readonly reading: ReadContext,
  ) {}

  /** Throws if the object has an invalid context, or a keyword twice. */
  *of(object: JsonObject, line: number, setting: Setting): Steps<Shape> {
    const { contexts } = this;
    let { context } = setting;
    if (context.previous && !setting.isInMap && isNewNode(object, context)) context = context.previous;
    if (setting.scoped) context = yield* contexts.scope(context, setting.scoped, 'property', line);
    const embedded = object.indexOf('@context');
    if (embedded >= 0)
      context = yield* contexts.embed(context, object.value(embedded), object.line(embedded));
    const shape = new Shape(context, context, line);
    if (embedded >= 0) shape.inheritedContexts++;
    for (const scoped of typeContextsOf(object, context)) {
      shape.context = yield* contexts.scope(shape.context, scoped, 'type', line);
      if (!shape.context.previous) shape.inheritedContexts++;
    }
    const nests = this.collect(shape, object, shape.context);
    for (let nest; (nest = nests?.pop());) {
      const scoped = nest.definition?.scoped;
      const inner = scoped
        ? yield* contexts.scope(nest.context, scoped, 'property', nest.line)
        : nest.context;
      const { key } = nest;
      const items = asArray(nest.value, nest.line);
      for (let at = 0; at < items.length; at++) {
        const item = items.item(at);
        if (item instanceof JsonObject && !hasKeyword(item, inner, '@value'))
          this.collect(shape, item, inner, nests);
        else
          shape.addFault(() =>
            invalidJsonLd('invalid @nest value', `${excerpt(key)} must hold properties`, items.line(at)),
          );
      }
    }
    return shape;
  }

  /** Adds an object's entries to a shape, but those of `@nest` to `nests`, which it returns. */
  private collect(
    shape: Shape,
    object: JsonObject,
    context: ActiveContext,
    nests?: Entry[],
  ): Entry[] | undefined {
    for (let at = 0; at < object.length; at++) {
      const key = object.key(at);
      const { iri, definition } = context.key(key);
      const value = object.value(at);
      const keyLine = object.keyLine(at);
      const line = object.line(at);
      if (this.reading.invalid.undecoded && hasLoneSurrogate(key)) {
        shape.addFault(() => errorAt('SYNTAX', this.reading.invalid.undecoded!, keyLine));
        shape.hasUnreadableKey = true;
      } else if (iri === null || !(iri.includes(':') || isKeyword(iri))) {
        // A term that the context maps to null is left out on purpose.
        if (!this.reading.lossy && !(iri === null && definition))
          shape.addFault(() => undefinedKey(key, keyLine));
      } else if (iri === '@nest') {
        (nests ??= []).push({ key, iri, definition, keyLine, value, line, context });
      } else if (value !== null || (iri[0] === '@' && iri !== '@language') || definition?.type === '@json') {
        addEntry(shape, { key, iri, definition, keyLine, value, line, context });
      }
    }
    return nests;
  }
}

function addEntry(shape: Shape, entry: Entry): void {
  const { iri } = entry;
  if (iri === '@type') {
    shape.types.push(entry);
  } else if (iri === '@included' || !isKeyword(iri)) {
    shape.others.push(entry);
  } else {
    const name = SINGLE_KEYWORDS[iri as keyof typeof SINGLE_KEYWORDS];
    if (name === undefined) return;
    if (shape[name])
      throw invalidJsonLd('colliding keywords', `${excerpt(entry.key)} is a second ${iri}`, entry.line);
    shape[name] = entry;
  }
  shape.size++;
}

function undefinedKey(key: string, line: number): SixfoldError {
  const problem = `No @context defines the key ${excerpt(key)}, so it means nothing in JSON-LD`;
  return errorAt('SYNTAX', `${problem}. ${LOSSY_ADVICE}`, line);
}

function hasKeyword(object: JsonObject, context: ActiveContext, keyword: string): boolean {
  for (let at = 0; at < object.length; at++) if (context.key(object.key(at)).iri === keyword) return true;
  return false;
}

/** A context that does not propagate still applies to values and to bare references. */
function isNewNode(object: JsonObject, context: ActiveContext): boolean {
  return (
    !hasKeyword(object, context, '@value') && !(object.length === 1 && hasKeyword(object, context, '@id'))
  );
}

const NONE: readonly LocalContext[] = [];

/** In the order in which they apply: by key, and then by type. */
function typeContextsOf(object: JsonObject, context: ActiveContext): readonly LocalContext[] {
  let found: [key: string, type: string, scoped: LocalContext][] | undefined;
  for (let at = 0; at < object.length; at++) {
    if (context.key(object.key(at)).iri !== '@type') continue;
    const types = asArray(object.value(at), 0);
    for (let index = 0; index < types.length; index++) {
      const type = types.item(index);
      const scoped = typeof type === 'string' && context.key(type).definition?.scoped;
      if (scoped) (found ??= []).push([object.key(at), type, scoped]);
    }
  }
  const compare = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);
  return (
    found?.sort((a, b) => compare(a[0], b[0]) || compare(a[1], b[1])).map(([, , scoped]) => scoped) ?? NONE
  );
}
