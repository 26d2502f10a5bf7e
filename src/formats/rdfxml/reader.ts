import { hasCode, SixfoldError } from '../../errors/error.js';
import { RDF_NS } from '../../terms/namespaces.js';
import { errorAt, type QuadReader, type ReadContext } from '../input/reader.js';
import { type ElementScope, xmlScope } from './attributes.js';
import { Grammar, isRdfElement } from './grammar.js';
import { XmlTerms } from './terms.js';
import { type XmlElement, type XmlHandler, XmlParser } from './xml-parser.js';

/** A root that has given this many triples and faults is a node, and no wrapper. */
const MAX_DOUBTFUL = 100_000;

/** A root element that may be a node of RDF/XML, or other XML with `rdf:RDF` somewhere inside. */
interface Doubt {
  readonly root: XmlElement;
  /** What is wrong if it is a node. */
  readonly faults: SixfoldError[];
}

/**
 * Finds the RDF/XML in an XML document: its root, or else each `rdf:RDF` inside a wrapper such as XMP or SVG. A root of
 * another name is read as a node, and its triples and faults wait until an `rdf:RDF` shows or the document ends.
 */
export class RdfXmlReader implements QuadReader, XmlHandler {
  private readonly xml: XmlParser;
  private readonly terms: XmlTerms;
  private grammar: Grammar | undefined;
  private doubt: Doubt | undefined;
  /** What the document and each open element hand down, as far as XML itself defines it. */
  private readonly scopes: ElementScope[];

  constructor(
    private readonly context: ReadContext,
    private readonly allowsWrapper: boolean,
  ) {
    this.xml = new XmlParser(this, context.invalid);
    this.terms = new XmlTerms(context, (error) => this.skip(error));
    this.scopes = [{ base: context.baseIri }];
  }

  write(text: string): void {
    this.xml.write(text);
  }

  end(): void {
    this.xml.end();
    if (this.doubt) this.takeRootAsNode(this.doubt);
  }

  open(element: XmlElement): void {
    const { scopes, context, doubt } = this;
    const scope = scopes.at(-1)!;
    const isRoot = scopes.push(xmlScope(element, scope)) === 2;
    const isRdf = isRdfElement(element, 'RDF');
    if (isRoot && element.name === 'html')
      throw errorAt('SYNTAX', 'The document is an HTML page', element.line);
    if (isRoot) {
      this.grammar = new Grammar(scope, this.terms, context);
      if (!isRdf && !hasIdentity(element)) {
        this.doubt = { root: element, faults: [] };
        this.grammar.triples.hold();
      }
    } else if (isRdf && (!this.grammar || (doubt && !this.grammar.isInLiteral))) {
      if (!this.allowsWrapper) {
        const problem = 'The RDF is inside other XML, which writing it back would destroy. Use load()';
        throw errorAt('SYNTAX', problem, element.line);
      }
      this.doubt = undefined;
      // XMP and SVG write rdf:about="" for the file that they are in.
      this.terms.self ??= context.labels.anonymous();
      this.grammar = new Grammar(scope, this.terms, context);
    } else if (doubt && this.grammar && this.grammar.triples.heldCount + doubt.faults.length > MAX_DOUBTFUL) {
      this.takeRootAsNode(doubt);
    }
    if (!this.grammar?.isInLiteral) {
      for (const [prefix, namespace] of element.declared) context.prefixes.add(prefix, namespace);
    }
    this.grammar?.open(element);
  }

  close(): void {
    this.scopes.pop();
    this.grammar?.close();
    if (this.grammar?.isFinished && !this.doubt) this.grammar = undefined;
  }

  text(text: string): void {
    this.grammar?.text(text, this.xml.line);
  }

  aside(markup: string): void {
    this.grammar?.aside(markup);
  }

  private skip(error: unknown): void {
    const { doubt } = this;
    if (!doubt || !hasCode(error, 'SYNTAX')) return this.context.invalid.skip(error);
    doubt.faults.push(error);
    // The document will be refused unless it is a wrapper.
    if (!this.context.invalid.areSkipped || !declaresRdf(doubt.root)) this.grammar = undefined;
  }

  private takeRootAsNode({ root, faults }: Doubt): void {
    this.doubt = undefined;
    for (const { message, line } of faults) {
      const error = new SixfoldError(
        'SYNTAX',
        message.replace(': ', () => `: ${doubtAbout(root)} `),
        { line },
      );
      if (!declaresRdf(root)) throw error;
      this.context.invalid.skip(error);
    }
    this.grammar!.triples.release();
  }
}

function hasIdentity(element: XmlElement): boolean {
  const isNamed = element.attributes.some(
    ({ namespace, local }) => namespace === RDF_NS && local !== 'version',
  );
  return isNamed || isRdfElement(element, 'Description');
}

function declaresRdf({ declared }: XmlElement): boolean {
  return declared.some(([, namespace]) => namespace === RDF_NS);
}

function doubtAbout({ name, local, namespace }: XmlElement): string {
  const isOwlXml = local === 'Ontology' && namespace === 'http://www.w3.org/2002/07/owl#';
  return isOwlXml
    ? 'The document seems to be OWL/XML. Save it as RDF/XML or Turtle.'
    : `The root element is <${name}> and holds no <rdf:RDF>, so the document may not be RDF/XML.`;
}
