import { relativizer } from '../../iri/relativize.js';
import type { Batch, Position } from '../../terms/batch.js';
import {
  BLANK,
  datatypeOfTerm,
  directionOfTerm,
  type EncodedTerm,
  IRI,
  isBlankTerm,
  isLangString,
  isPlainString,
  isResourceTerm,
  isTripleTerm,
  kindOfTerm,
  languageOfTerm,
  partsOfTriple,
  TRIPLE,
  valueOfTerm,
} from '../../terms/encoded-term.js';
import { fittingLabel } from '../output/ascii.js';
import { INDENT, PIECE_LENGTH, type Prefix, type QuadWriter, refuseNamedGraph } from '../output/writer.js';
import { ITS } from '../xml-text.js';
import { ElementNames, escape } from './element-names.js';

/** The labels that every edition of XML takes as names. */
const PLAIN_NAME = /^[A-Za-z_][\w.-]*$/;

/**
 * Writes RDF/XML as a stream: one `rdf:Description` for each run of triples with the same subject. Only those that
 * hold a triple term or a base direction announce RDF 1.2, so a document without these is plain RDF/XML 1.1.
 */
export class RdfXmlWriter implements QuadWriter {
  private readonly names: ElementNames;
  private readonly relativize: ((iri: string) => string) | undefined;
  /** What is yet to be written before the first description. */
  private head: string;
  /** Undefined while no description is open. */
  private subject: EncodedTerm | undefined;
  private hasVersion = false;

  constructor(prefixes: readonly Prefix[], baseIri: string | undefined, asciiNames: boolean) {
    this.names = new ElementNames(prefixes, asciiNames);
    const attributes = this.names.declared.map(([name, iri]) => `xmlns:${name}="${escape(iri)}"`);
    if (baseIri !== undefined) {
      attributes.push(`xml:base="${escape(baseIri)}"`);
      this.relativize = relativizer(baseIri);
    }
    this.head = `<?xml version="1.0" encoding="UTF-8"?>\n<rdf:RDF ${attributes.join(`\n${INDENT}${INDENT}`)}>\n`;
  }

  check(term: EncodedTerm, position: Position): void {
    if (position === 'graph') refuseNamedGraph('RDF/XML', term);
    else if (position === 'predicate') this.names.of(valueOfTerm(term));
    else this.content(term);
  }

  *write({ terms, cells }: Batch): Generator<string, void> {
    const contents = new Array<string | undefined>(terms.length);
    let output = this.start();
    for (let at = 0; at < cells.length; at += 4) {
      this.check(terms[cells[at + 3]], 'graph');
      const subject = terms[cells[at]];
      const object = terms[cells[at + 2]];
      const needsVersion = isTripleTerm(object) || directionOfTerm(object) !== '';
      if (subject !== this.subject || (needsVersion && !this.hasVersion)) {
        const version = needsVersion ? ' rdf:version="1.2"' : '';
        output += `${this.closeDescription()}${INDENT}<rdf:Description${this.node(subject, 'about')}${version}>\n`;
        this.subject = subject;
        this.hasVersion = needsVersion;
      }
      const content = (contents[cells[at + 2]] ??= this.content(object));
      output += `${INDENT}${INDENT}${this.property(terms[cells[at + 1]], object, content)}\n`;
      if (output.length < PIECE_LENGTH) continue;
      yield output;
      output = '';
    }
    yield output;
  }

  *finish(): Generator<string, void> {
    yield `${this.start()}${this.closeDescription()}</rdf:RDF>\n`;
  }

  private start(): string {
    const { head } = this;
    this.head = '';
    return head;
  }

  private closeDescription(): string {
    return this.subject === undefined ? '' : `${INDENT}</rdf:Description>\n`;
  }

  private node(term: EncodedTerm, attribute: 'about' | 'resource'): string {
    const value = valueOfTerm(term);
    if (isBlankTerm(term)) return ` rdf:nodeID="${fittingLabel(value, PLAIN_NAME.test(value))}"`;
    return ` rdf:${attribute}="${escape(this.relativize?.(value) ?? value)}"`;
  }

  private property(predicate: EncodedTerm, object: EncodedTerm, content: string): string {
    const { name, start } = this.names.of(valueOfTerm(predicate));
    return isResourceTerm(object) ? `<${start}${content}/>` : `<${start}${content}</${name}>`;
  }

  /** What an object puts between a property element's name and its end. */
  private content(term: EncodedTerm): string {
    switch (kindOfTerm(term)) {
      case IRI:
      case BLANK:
        return this.node(term, 'resource');
      case TRIPLE: {
        const [subject, predicate, object] = partsOfTriple(term);
        const property = this.property(predicate, object, this.content(object));
        return ` rdf:parseType="Triple"><rdf:Description${this.node(subject, 'about')}>${property}</rdf:Description>`;
      }
      default:
        return `${literalAttributes(term)}>${escape(valueOfTerm(term))}`;
    }
  }
}

/** An XML literal is written as escaped text like any other: `rdf:parseType="Literal"` would canonicalise it. */
function literalAttributes(term: EncodedTerm): string {
  if (isPlainString(term)) return '';
  if (!isLangString(term)) return ` rdf:datatype="${escape(datatypeOfTerm(term))}"`;
  const direction = directionOfTerm(term);
  return ` xml:lang="${languageOfTerm(term)}"${direction && ` ${ITS} its:dir="${direction}"`}`;
}
