/** What the attributes of an element mean to RDF/XML. */
import { excerpt } from '../../errors/describe.js';
import { resolveUnchecked } from '../../iri/resolve.js';
import type { Direction } from '../../terms/encoded-term.js';
import { hasScheme } from '../../terms/grammar.js';
import { RDF_NS } from '../../terms/namespaces.js';
import { errorAt } from '../input/reader.js';
import { ITS_NS, XML_NS } from '../xml-text.js';
import { RESERVED, SYNTAX_ATTRIBUTES, type SyntaxAttribute } from './reserved.js';
import type { XmlElement } from './xml-parser.js';

/** Documents from before 2004 may write these without a prefix. */
const UNPREFIXED = new Set(['ID', 'about', 'resource', 'parseType', 'type']);

/** What an element hands down to those inside it. */
export interface ElementScope {
  readonly base?: string;
  readonly language?: string;
  readonly direction?: Direction;
  /** Whether `rdf:version` has switched RDF 1.2 on. */
  readonly hasVersion?: boolean;
}

export interface Attribute {
  readonly value: string;
  readonly line: number;
}

export interface Attributes {
  readonly scope: ElementScope;
  readonly syntax: Partial<Record<SyntaxAttribute, Attribute>>;
  readonly properties: [iri: string, attribute: Attribute][];
}

/** A relative reference stays so if there is no base. */
export function resolveIn({ base }: ElementScope, reference: string): string {
  return base === undefined || hasScheme(reference) ? reference : resolveUnchecked(reference, base);
}

/** The base and the language, which any XML element hands down. */
export function xmlScope(element: XmlElement, outer: ElementScope): ElementScope {
  let scope = outer;
  for (const { local, namespace, value } of element.attributes) {
    if (namespace !== XML_NS) continue;
    if (local === 'lang') {
      scope = { ...scope, language: value };
    } else if (local === 'base') {
      const base = resolveIn(outer, value);
      scope = { ...scope, base: hasScheme(base) ? base : undefined };
    }
  }
  return scope;
}

export function readAttributes(element: XmlElement, outer: ElementScope): Attributes {
  const syntax: Attributes['syntax'] = {};
  const properties: Attributes['properties'] = [];
  let scope = xmlScope(element, outer);
  for (const attribute of element.attributes) {
    const { name, local, value, line } = attribute;
    const namespace = attribute.namespace || (UNPREFIXED.has(local) ? RDF_NS : '');
    if (namespace === RDF_NS && RESERVED.has(local)) {
      const known = SYNTAX_ATTRIBUTES.find((each) => each === local);
      if (!known || known in syntax)
        throw errorAt('SYNTAX', `The attribute ${name} is not allowed here`, line);
      syntax[known] = attribute;
    } else if (namespace === RDF_NS && local === 'version') {
      scope = { ...scope, hasVersion: value !== '1.1' };
    } else if (namespace === ITS_NS && local === 'dir') {
      if (value !== 'ltr' && value !== 'rtl' && value !== '')
        throw errorAt('SYNTAX', `${name} must be "ltr" or "rtl"`, line);
      scope = { ...scope, direction: value };
    } else if (!/^xml/i.test(name) && !(namespace === ITS_NS && local === 'version')) {
      if (!namespace) throw errorAt('SYNTAX', `The attribute ${excerpt(name)} has no namespace`, line);
      properties.push([namespace + local, attribute]);
    }
  }
  return { scope, syntax, properties };
}

/** Refuses the attributes of RDF's syntax that are not `allowed`, and properties unless the element takes them. */
export function allowOnly(
  { name }: XmlElement,
  { syntax, properties }: Attributes,
  allowed: SyntaxAttribute[],
  takesProperties = false,
): void {
  for (const key in syntax) {
    const local = key as SyntaxAttribute;
    if (!allowed.includes(local))
      throw errorAt('SYNTAX', `rdf:${local} is not allowed on this <${name}>`, syntax[local]!.line);
  }
  if (properties.length === 0 || takesProperties) return;
  const [[iri, { line }]] = properties;
  throw errorAt('SYNTAX', `The property ${excerpt(iri)} is not allowed on this <${name}>`, line);
}
