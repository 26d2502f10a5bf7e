/** Context processing (JSON-LD 1.1 API, section 4.1). */
import { excerpt, publicUrl } from '../../errors/describe.js';
import { hasCode } from '../../errors/error.js';
import { resolveUnchecked } from '../../iri/resolve.js';
import { hasScheme } from '../../terms/grammar.js';
import { errorAt, type ReadContext } from '../input/reader.js';
import { ActiveContext, invalidJsonLd, isKeyword, type LocalContext, show } from './active-context.js';
import { ContextLoader, type ContextSources, type RemoteContext } from './context-loader.js';
import { type Json, sizeOf, toPlain } from './json.js';
import { isPlainObject, type PlainObject, TermDefiner } from './term-definitions.js';

/** Work that pauses so that the batch can be taken, or to wait for a promise. */
export type Steps<Result = void> = Generator<Promise<unknown> | undefined, Result, void>;

/** How many terms and contexts one `@context` may define and include, since includes can multiply. */
const MAX_WORK = 500_000;
const MAX_INCLUDE_DEPTH = 200;
/** Bounds the memory of the results that are remembered, in terms. */
const MAX_CACHED_WEIGHT = 200_000;
const CONTEXT_WEIGHT = 200;
const SETTINGS = [
  '@base',
  '@direction',
  '@import',
  '@language',
  '@propagate',
  '@protected',
  '@version',
  '@vocab',
];

/** How a context applies: where it stands, or as that of a property or a type. */
type Use = 'embedded' | 'property' | 'type';

interface Run {
  readonly overridesProtected: boolean;
  /** The URLs of the remote contexts that led here. */
  readonly includes: readonly string[];
  readonly depth: number;
  /** Whether the result is only computed to find the errors of a scoped context. */
  readonly isCheck: boolean;
  readonly line: number;
}

/** Applies the contexts of one document, and remembers the results. */
export class ContextProcessor {
  readonly initial: ActiveContext;
  private readonly loader: ContextLoader;
  private readonly loaded = new Map<string, RemoteContext>();
  private readonly checkedUrls = new Set<string>();
  private readonly lines = new WeakMap<object, Map<string, number>>();
  /** By the outer context, and then the text of an embedded context, or a scoped one. */
  private readonly results: Record<Use, Map<ActiveContext, Map<unknown, ActiveContext>>> = {
    embedded: new Map(),
    property: new Map(),
    type: new Map(),
  };
  private cachedWeight = 0;
  private work = 0;

  constructor(
    private readonly context: ReadContext,
    sources: ContextSources,
  ) {
    this.initial = ActiveContext.initial(context.baseIri);
    this.loader = new ContextLoader(sources);
  }

  /** Applies the value of a `@context` entry. */
  *embed(active: ActiveContext, written: Json, line: number): Steps<ActiveContext> {
    if (sizeOf(written) > MAX_WORK) throw tooLarge(line);
    const text = JSON.stringify(toPlain(written));
    const known = this.results.embedded.get(active)?.get(text);
    if (known) return known;
    const { undecoded } = this.context.invalid;
    if (undecoded && text.includes('\\udfff')) throw errorAt('SYNTAX', undecoded, line);
    const local = { value: toPlain(written, this.lines), url: this.context.baseIri };
    this.cachedWeight += text.length / 100;
    return yield* this.compute(active, local, 'embedded', text, line);
  }

  /** Applies the context in the definition of a property or a type. */
  *scope(
    active: ActiveContext,
    local: LocalContext,
    use: 'property' | 'type',
    line: number,
  ): Steps<ActiveContext> {
    return (
      this.results[use].get(active)?.get(local) ?? (yield* this.compute(active, local, use, local, line))
    );
  }

  private *compute(
    active: ActiveContext,
    local: LocalContext,
    use: Use,
    key: unknown,
    line: number,
  ): Steps<ActiveContext> {
    this.work = 0;
    const run = { overridesProtected: use === 'property', includes: [], depth: 0, isCheck: false, line };
    const result = yield* this.process(active, local, run, use !== 'type');
    if (this.cachedWeight > MAX_CACHED_WEIGHT) {
      for (const results of Object.values(this.results)) results.clear();
      this.cachedWeight = 0;
    }
    this.cachedWeight += this.work + CONTEXT_WEIGHT;
    const results = this.results[use];
    results.set(active, (results.get(active) ?? new Map<unknown, ActiveContext>()).set(key, result));
    return result;
  }

  private *process(
    active: ActiveContext,
    { value, url }: LocalContext,
    run: Run,
    propagates = true,
  ): Steps<ActiveContext> {
    if (run.depth > MAX_INCLUDE_DEPTH)
      throw errorAt('LIMIT', `Contexts may nest ${MAX_INCLUDE_DEPTH} deep at most`, run.line);
    const items: unknown[] = Array.isArray(value) ? value : [value];
    const said = isPlainObject(items[0]) ? items[0]['@propagate'] : undefined;
    const previous = (said ?? propagates) ? undefined : (active.previous ?? active);
    let result = new ActiveContext(active);
    result.previous ??= previous;
    for (const item of items) {
      this.count(run);
      if (typeof item === 'string') {
        result = yield* this.include(result, resolveUrl(item, url), run);
      } else if (isPlainObject(item)) {
        yield* this.define(result, yield* this.withImport(item, url, run), url, run, this.lines.get(item));
      } else if (item === null) {
        if (!run.overridesProtected && result.hasProtectedTerms)
          throw invalidJsonLd(
            'invalid context nullification',
            'A null @context would remove protected terms',
            run.line,
          );
        result = ActiveContext.initial(this.context.baseIri);
        result.previous = previous;
      } else {
        throw invalidJsonLd('invalid local context', `A @context cannot be ${show(item)}`, run.line);
      }
    }
    return result;
  }

  private *include(active: ActiveContext, url: string, run: Run): Steps<ActiveContext> {
    if (run.isCheck && (run.includes.includes(url) || this.checkedUrls.has(url))) return active;
    if (run.includes.includes(url))
      throw invalidJsonLd('context overflow', `The context ${publicUrl(url)} includes itself`, run.line);
    const remote = yield* this.load(url);
    const inner = { ...run, includes: [...run.includes, url], depth: run.depth + 1 };
    const result = yield* this.process(active, { value: remote.context, url: remote.url }, inner);
    this.checkedUrls.add(url);
    return result;
  }

  private *withImport(local: PlainObject, url: string | undefined, { line }: Run): Steps<PlainObject> {
    const reference = local['@import'];
    if (reference === undefined) return local;
    if (typeof reference !== 'string')
      throw invalidJsonLd('invalid @import value', `@import is ${show(reference)}`, line);
    const { context } = yield* this.load(resolveUrl(reference, url));
    const imported = `The imported context ${excerpt(reference)}`;
    if (!isPlainObject(context))
      throw invalidJsonLd('invalid remote context', `${imported} must be one object`, line);
    if ('@import' in context)
      throw invalidJsonLd('invalid context entry', `${imported} has an @import too`, line);
    return { ...context, ...local };
  }

  private *define(
    active: ActiveContext,
    local: PlainObject,
    url: string | undefined,
    run: Run,
    lines?: Map<string, number>,
  ): Steps {
    const lineOf = (key: string): number => lines?.get(key) ?? run.line;
    applySettings(active, local, lineOf);
    const definer = new TermDefiner(active, local, {
      url,
      overridesProtected: run.overridesProtected,
      lineOf,
    });
    const terms = Object.keys(local).filter((key) => !SETTINGS.includes(key));
    for (const term of terms) definer.define(term);
    for (const term of terms) {
      this.count(run);
      const scoped = active.terms.get(term)?.scoped;
      if (!scoped) continue;
      const check = {
        ...run,
        overridesProtected: true,
        isCheck: true,
        depth: run.depth + 1,
        line: lineOf(term),
      };
      try {
        yield* this.process(active, scoped, check);
      } catch (error) {
        if (!hasCode(error, 'SYNTAX') || run.isCheck) throw error;
        const cause = error.message.replace(/^.*?\): |\.$/g, '');
        throw invalidJsonLd(
          'invalid scoped context',
          `In the @context of ${excerpt(term)}: ${cause}`,
          error.line!,
        );
      }
    }
  }

  private *load(url: string): Steps<RemoteContext> {
    if (!this.loaded.has(url)) yield this.loader.load(url).then((remote) => this.loaded.set(url, remote));
    return this.loaded.get(url)!;
  }

  private count({ line }: Run): void {
    if (++this.work > MAX_WORK) throw tooLarge(line);
  }
}

function tooLarge(line: number): Error {
  return errorAt('LIMIT', `One @context may have or lead to ${MAX_WORK} terms and values at most`, line);
}

function resolveUrl(reference: string, base: string | undefined): string {
  return base === undefined || hasScheme(reference) ? reference : resolveUnchecked(reference, base);
}

function applySettings(active: ActiveContext, local: PlainObject, lineOf: (key: string) => number): void {
  function setting<Value>(
    key: string,
    code: string,
    isValid: (value: unknown) => boolean,
  ): Value | undefined {
    const value = local[key];
    if (value === undefined || isValid(value)) return value as Value;
    throw invalidJsonLd(code, `${key} cannot be ${show(value)}`, lineOf(key));
  }
  const isText = (value: unknown): boolean => value === null || typeof value === 'string';
  setting('@version', 'invalid @version value', (value) => value === 1.1);
  setting('@propagate', 'invalid @propagate value', (value) => typeof value === 'boolean');
  const base = setting<string | null>('@base', 'invalid base IRI', isText);
  if (base === null || (base !== undefined && hasScheme(base))) active.base = base;
  else if (base !== undefined && active.base) active.base = resolveUnchecked(base, active.base);
  const vocabulary = setting<string | null>(
    '@vocab',
    'invalid vocab mapping',
    (value) => isText(value) && !isKeyword((value as string | null) ?? ''),
  );
  if (vocabulary !== undefined)
    active.vocabulary = vocabulary === null ? undefined : (active.expand(vocabulary, 'type') ?? undefined);
  const language = setting<string | null>('@language', 'invalid default language', isText);
  if (language !== undefined) active.language = language ?? undefined;
  const isDirection = (value: unknown): boolean => value === null || value === 'ltr' || value === 'rtl';
  const direction = setting<'ltr' | 'rtl' | null>('@direction', 'invalid base direction', isDirection);
  if (direction !== undefined) active.direction = direction ?? undefined;
}
