import { excerpt } from '../../errors/describe.js';
import { isBlankLabel } from '../../terms/grammar.js';
import { RDF_NS } from '../../terms/namespaces.js';
import { isAscii } from '../output/ascii.js';
import { cannotWrite, type Prefix } from '../output/writer.js';
import { escapeXml, XML_NS } from '../xml-text.js';
import { RESERVED } from './reserved.js';

/** No prefix of ours may be bound to these. */
const RESERVED_NAMESPACES = [XML_NS, 'http://www.w3.org/2000/xmlns/'];

const MAX_CACHED = 1024;

const WAY_OUT = 'Write Turtle or N-Triples instead.';

export const escape = (text: string): string => escapeXml(text, WAY_OUT);

/** A property element's name, and what its start tag begins with. */
interface ElementName {
  readonly name: string;
  readonly start: string;
}

/** Splits predicates into a namespace and an XML name. */
export class ElementNames {
  /** For the root element. Every other namespace is declared as the default on the element that needs it. */
  readonly declared: readonly Prefix[];
  private readonly cache = new Map<string, ElementName>();

  constructor(
    prefixes: readonly Prefix[],
    private readonly asciiNames: boolean,
  ) {
    const usable = prefixes.filter(
      ([name, iri]) => !/^(?:|rdf|its|[Xx][Mm][Ll].*)$/.test(name) && !RESERVED_NAMESPACES.includes(iri),
    );
    this.declared = [['rdf', RDF_NS], ...usable];
  }

  of(predicate: string): ElementName {
    let found = this.cache.get(predicate);
    if (!found) {
      if (this.cache.size === MAX_CACHED) this.cache.clear();
      this.cache.set(predicate, (found = this.split(predicate)));
    }
    return found;
  }

  private split(iri: string): ElementName {
    // A reader refuses these as properties or, for `li`, reads another IRI.
    if (iri.startsWith(RDF_NS) && RESERVED.has(iri.slice(RDF_NS.length))) {
      throw cannotWrite(
        `RDF/XML cannot hold the predicate ${excerpt(iri)}, a name of its syntax. ${WAY_OUT}`,
      );
    }
    const starts = nameStarts(iri, this.asciiNames);
    for (const at of starts) {
      const prefix = this.declared.find(
        ([, namespace]) => namespace.length === at && iri.startsWith(namespace),
      );
      if (!prefix) continue;
      const name = `${prefix[0]}:${iri.slice(at)}`;
      return { name, start: name };
    }
    const at = starts.find((start) => !RESERVED_NAMESPACES.includes(iri.slice(0, start)));
    if (at !== undefined) {
      const name = iri.slice(at);
      return { name, start: `${name} xmlns="${escape(iri.slice(0, at))}"` };
    }
    const why =
      this.asciiNames && nameStarts(iri, false).length > 0
        ? 'in ASCII, since an XML name has no escapes. Leave out the option ascii, or write Turtle.'
        : `because it does not end in an XML name. ${WAY_OUT}`;
    throw cannotWrite(`RDF/XML cannot hold the predicate ${excerpt(iri)} ${why}`);
  }
}

/** The offsets from which the rest of an IRI is an NCName, lowest first. Turtle took its characters from XML. */
function nameStarts(iri: string, asciiOnly: boolean): number[] {
  const starts: number[] = [];
  let at = iri.length;
  for (const char of [...iri].reverse()) {
    if (!isBlankLabel(`a${char}a`) || (asciiOnly && !isAscii(char))) break;
    at -= char.length;
    if (isBlankLabel(char) && !/\d/.test(char)) starts.push(at);
  }
  return starts.reverse();
}
