/** Creating term definitions (JSON-LD 1.1 API, section 4.2). */
import canonicalize from 'canonicalize';
import { excerpt } from '../../errors/describe.js';
import { hasScheme } from '../../terms/grammar.js';
import { errorAt } from '../input/reader.js';
import {
  type ActiveContext,
  invalidJsonLd,
  isKeyword,
  looksLikeKeyword,
  show,
  type TermDefinition,
} from './active-context.js';

export type PlainObject = Record<string, unknown>;

const MAX_DEPENDENCIES = 200;
const ENTRIES =
  '@id @reverse @container @context @direction @index @language @nest @prefix @protected @type'.split(' ');
const CONTAINERS = /^(?:@list|(?:@graph(?: @id| @index)?|@id|@index|@language|@type)?)$/;

export const isPlainObject = (value: unknown): value is PlainObject =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

const isIdentifier = (text: string): boolean => hasScheme(text) || text.startsWith('_:');

interface Surroundings {
  /** What relative URLs of scoped contexts are resolved against. */
  readonly url: string | undefined;
  readonly overridesProtected: boolean;
  lineOf(term: string): number;
}

/** Adds the terms of one local context to an active one. Each is defined after those that it depends on. */
export class TermDefiner {
  private readonly isDefined = new Map<string, boolean>();
  /** The terms that are being defined, innermost last. */
  private readonly chain: string[] = [];

  constructor(
    private readonly active: ActiveContext,
    private readonly local: PlainObject,
    private readonly surroundings: Surroundings,
  ) {}

  readonly define = (term: string): void => {
    const { active, local, chain, isDefined } = this;
    if (!Object.hasOwn(local, term) || isDefined.get(term)) return;
    if (chain.push(term) > MAX_DEPENDENCIES) {
      const problem = `A term may depend on a chain of ${MAX_DEPENDENCIES} others at most`;
      throw errorAt('LIMIT', problem, this.surroundings.lineOf(term));
    }
    if (isDefined.has(term)) this.fail('cyclic IRI mapping', 'depends on itself');
    isDefined.set(term, false);
    const previous = active.definition(term);
    active.terms.set(term, undefined);
    let definition = this.create(term, local[term]) ?? previous;
    if (previous?.isProtected && !this.surroundings.overridesProtected) {
      if (meaningOf(definition!) !== meaningOf(previous))
        this.fail('protected term redefinition', 'is protected');
      definition = previous;
    }
    active.terms.set(term, definition);
    isDefined.set(term, true);
    chain.pop();
  };

  /** Undefined for a definition that is to be ignored. */
  private create(term: string, written: unknown): TermDefinition | undefined {
    if (term === '') this.fail('invalid term definition', 'is empty');
    if (isKeyword(term) && !(term === '@type' && onlySetsContainer(written)))
      this.fail('keyword redefinition', 'is a keyword');
    if (!isKeyword(term) && looksLikeKeyword(term)) return undefined;
    const value = written === null || typeof written === 'string' ? { '@id': written } : written;
    if (!isPlainObject(value)) this.fail('invalid term definition', `is defined as ${show(value)}`);
    const other = Object.keys(value).find((key) => !ENTRIES.includes(key));
    if (other !== undefined) this.fail('invalid term definition', `has the entry ${excerpt(other)}`);
    const isProtected = (value['@protected'] ?? this.local['@protected']) === true;
    const type = '@type' in value ? this.typeOf(value['@type']) : undefined;
    const isReverse = '@reverse' in value;
    const iri = isReverse ? this.reverseIri(value) : this.iriOf(term, value['@id']);
    if (iri === undefined) return undefined;
    const isSimple = typeof written === 'string' && !/[:/]/.test(term);
    const said = value['@prefix'];
    if (said !== undefined && typeof said !== 'boolean')
      this.fail('invalid @prefix value', `has the @prefix ${show(said)}`);
    const isPrefix = said ?? (isSimple && iri !== null && /^_:|[:/?#[\]@]$/.test(iri));
    if ('@prefix' in value && (/[:/]/.test(term) || (isPrefix && isKeyword(iri ?? ''))))
      this.fail('invalid term definition', 'cannot be a prefix');
    const definition: TermDefinition = { iri, isPrefix, isProtected, isReverse, type, container: [] };
    this.addContainer(definition, value);
    this.addOthers(definition, value);
    return definition;
  }

  private typeOf(written: unknown): string {
    const type = typeof written === 'string' ? this.expand(written) : null;
    if (type !== null && (hasScheme(type) || ['@id', '@json', '@none', '@vocab'].includes(type))) return type;
    this.fail('invalid type mapping', `has the @type ${show(written)}`);
  }

  private reverseIri(value: PlainObject): string | undefined {
    const written = value['@reverse'];
    if ('@id' in value || '@nest' in value)
      this.fail('invalid reverse property', 'has @reverse beside @id or @nest');
    if (typeof written === 'string' && looksLikeKeyword(written)) return undefined;
    const iri = typeof written === 'string' ? this.expand(written) : null;
    if (iri !== null && isIdentifier(iri)) return iri;
    this.fail('invalid IRI mapping', `is the reverse of ${show(written)}, which is no IRI`);
  }

  private iriOf(term: string, id: unknown): string | null | undefined {
    if (id === null) return null;
    if (id === undefined || id === term) return this.impliedIri(term);
    if (typeof id === 'string' && !isKeyword(id) && looksLikeKeyword(id)) return undefined;
    const iri = typeof id === 'string' ? this.expand(id) : null;
    if (iri === null || !(isKeyword(iri) || isIdentifier(iri)))
      this.fail('invalid IRI mapping', `maps to ${show(id)}, which is no IRI`);
    if (iri === '@context') this.fail('invalid keyword alias', 'cannot stand for @context');
    if (/.:.|\//s.test(term)) {
      this.isDefined.set(term, true);
      if (this.expand(term) !== iri) this.fail('invalid IRI mapping', 'is an IRI, and maps to another');
    }
    return iri;
  }

  private impliedIri(term: string): string {
    const { active } = this;
    const colon = term.indexOf(':', 1);
    if (colon > 0) {
      const prefix = term.slice(0, colon);
      if (prefix === '_' || term.startsWith('//', colon + 1)) return term;
      this.define(prefix);
      const namespace = active.definition(prefix)?.iri;
      return namespace ? namespace + term.slice(colon + 1) : term;
    }
    if (term === '@type') return term;
    if (active.vocabulary !== undefined) return active.vocabulary + term;
    this.fail('invalid IRI mapping', 'has no @id, and there is no @vocab');
  }

  private addContainer(definition: TermDefinition, value: PlainObject): void {
    const written = value['@container'];
    if (written !== undefined && written !== null) {
      const container = (definition.container = [written].flat().sort() as string[]);
      const kinds = container.filter((each) => each !== '@set').join(' ');
      const isValid =
        container.every((each) => typeof each === 'string' && isKeyword(each)) && CONTAINERS.test(kinds);
      if (!isValid || (kinds === '@list' && container.length > 1))
        this.fail('invalid container mapping', `has the @container ${excerpt(JSON.stringify(written))}`);
      if (definition.isReverse && kinds !== '' && kinds !== '@index')
        this.fail('invalid reverse property', 'may only have the @container @set or @index');
      if (kinds === '@type' && !['@id', '@vocab'].includes((definition.type ??= '@id')))
        this.fail('invalid type mapping', 'is a type map, and needs the @type @id or @vocab');
    }
    if (!('@index' in value)) return;
    const index = value['@index'];
    if (
      typeof index !== 'string' ||
      !definition.container.includes('@index') ||
      !hasScheme(this.expand(index) ?? '')
    )
      this.fail(
        'invalid term definition',
        `has the @index ${show(index)}, which needs a property and an index map`,
      );
    definition.index = index;
  }

  private addOthers(definition: TermDefinition, value: PlainObject): void {
    const { '@language': language, '@direction': direction, '@nest': nest } = value;
    if ('@context' in value) definition.scoped = { value: value['@context'], url: this.surroundings.url };
    if (language !== undefined && !('@type' in value)) {
      if (language !== null && typeof language !== 'string')
        this.fail('invalid language mapping', `has the @language ${show(language)}`);
      definition.language = language?.toLowerCase() ?? '';
    }
    if (direction !== undefined && !('@type' in value)) {
      if (direction !== null && direction !== 'ltr' && direction !== 'rtl')
        this.fail('invalid base direction', `has the @direction ${show(direction)}`);
      definition.direction = direction ?? '';
    }
    if (nest === undefined) return;
    if (typeof nest !== 'string' || (isKeyword(nest) && nest !== '@nest'))
      this.fail('invalid @nest value', `has the @nest ${show(nest)}`);
    definition.nest = nest;
  }

  private expand(value: string): string | null {
    return this.active.expand(value, 'term', this.define);
  }

  /** `problem` is about the term that is being defined. */
  private fail(code: string, problem: string): never {
    const term = this.chain.at(-1)!;
    throw invalidJsonLd(code, `The term ${excerpt(term)} ${problem}`, this.surroundings.lineOf(term));
  }
}

function onlySetsContainer(value: unknown): boolean {
  if (!isPlainObject(value)) return false;
  const entries = Object.entries(value);
  const isAllowed = ([key, each]: [string, unknown]): boolean =>
    key === '@protected' || (key === '@container' && each === '@set');
  return entries.length > 0 && entries.every(isAllowed);
}

function meaningOf(definition: TermDefinition): string | undefined {
  return canonicalize({
    ...definition,
    isProtected: undefined,
    scoped: definition.scoped && [definition.scoped.value],
  });
}
