/** What the attributes of an element mean to RDF/XML. */
import { excerpt } from '../../errors/describe.js';
import { resolveUnchecked } from '../../iri/resolve.js';
import type { Direction } from '../../terms/encoded-term.js';
import { hasScheme } from '../../terms/grammar.js';
import { RDF_NS } from '../../terms/namespaces.js';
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

export interface Attributes {
  readonly scope: ElementScope;
  readonly syntax: Partial<Record<SyntaxAttribute, string>>;
  readonly properties: [iri: string, value: string][];
}

/** A relative reference stays so if there is no base. */
export function resolveIn({ base }: ElementScope, reference: string): string {
  return base === undefined || hasScheme(reference) ? reference : resolveUnchecked(reference, base);
}

export function readAttributes(
  element: XmlElement,
  outer: ElementScope,
  fail: (problem: string) => never,
): Attributes {
  const syntax: Attributes['syntax'] = {};
  const properties: Attributes['properties'] = [];
  let scope = outer;
  for (const { name, local, namespace: written, value } of element.attributes) {
    const namespace = written || (UNPREFIXED.has(local) ? RDF_NS : '');
    if (namespace === RDF_NS && RESERVED.has(local)) {
      const known = SYNTAX_ATTRIBUTES.find((each) => each === local);
      if (!known || known in syntax) fail(`The attribute ${name} is not allowed here`);
      syntax[known] = value;
    } else if (namespace === RDF_NS && local === 'version') {
      scope = { ...scope, hasVersion: value !== '1.1' };
    } else if (namespace === XML_NS && local === 'lang') {
      scope = { ...scope, language: value };
    } else if (namespace === XML_NS && local === 'base') {
      const base = resolveIn(outer, value);
      scope = { ...scope, base: hasScheme(base) ? base : undefined };
    } else if (namespace === ITS_NS && local === 'dir') {
      if (value !== 'ltr' && value !== 'rtl' && value !== '') fail(`${name} must be "ltr" or "rtl"`);
      scope = { ...scope, direction: value };
    } else if (!/^xml/i.test(name) && !(namespace === ITS_NS && local === 'version')) {
      if (!namespace) fail(`The attribute ${excerpt(name)} has no namespace`);
      properties.push([namespace + local, value]);
    }
  }
  return { scope, syntax, properties };
}
