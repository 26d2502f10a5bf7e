import { excerpt } from '../../errors/describe.js';
import { type EncodedTerm, depthOfTerm, encodeIri, encodeTriple } from '../../terms/encoded-term.js';
import { isBlankLabel, MAX_TERM_LENGTH, MAX_TRIPLE_DEPTH } from '../../terms/grammar.js';
import { RDF_NS } from '../../terms/namespaces.js';
import { flatCopy } from '../input/flat-copy.js';
import { QuadSink } from '../input/quad-sink.js';
import { LOSSY_ADVICE, type ReadContext, type QuadReader, tripleTooDeep } from '../input/reader.js';
import { type Attributes, readAttributes, resolveIn, type ElementScope } from './attributes.js';
import { RESERVED, type SyntaxAttribute } from './reserved.js';
import { XmlLiteral } from './xml-literal.js';
import { type XmlElement, type XmlHandler, XmlParser } from './xml-parser.js';

const rdf = (local: string): EncodedTerm => encodeIri(RDF_NS + local);
const [TYPE, FIRST, REST, NIL] = ['type', 'first', 'rest', 'nil'].map(rdf);
const XSI_NS = 'http://www.w3.org/2001/XMLSchema-instance';
const NOT_SPACE = /[^ \t\r\n]/;

/** A statement that waits for its object. */
interface Arc {
  readonly subject: EncodedTerm;
  readonly predicate: EncodedTerm;
  /** From `rdf:ID`. */
  readonly statement?: EncodedTerm;
  /** From `rdf:annotation` or `rdf:annotationNodeID`. */
  readonly reifier?: EncodedTerm;
}

/** An open element, by what it may contain. */
type Frame = { readonly scope: ElementScope } & (
  | { readonly kind: 'nodes' | 'nothing' }
  | { readonly kind: 'properties'; readonly subject: EncodedTerm; members: number }
  | { readonly kind: 'object'; readonly arc: Arc; readonly datatype?: string; text: string; isTaken: boolean }
  | { readonly kind: 'collection'; readonly arc: Arc; last?: EncodedTerm }
  | { readonly kind: 'markup'; readonly arc?: Arc; readonly literal: XmlLiteral }
  | { readonly kind: 'triple'; readonly arc: Arc }
);

/** The grammar of RDF 1.2 XML Syntax, over a stream of XML events. */
export class RdfXmlReader implements QuadReader, XmlHandler {
  private readonly xml: XmlParser = new XmlParser(this);
  private readonly sink: QuadSink;
  /** The open elements around `frame`. */
  private readonly frames: Frame[] = [];
  /** For each open `parseType="Triple"`, the triple found in it so far. */
  private readonly tripleTerms: (EncodedTerm | undefined)[] = [];
  private readonly usedIds = new Set<EncodedTerm>();
  /** Leads each message if the root is not `rdf:RDF`, as the document is then likely some other XML. */
  private doubt = '';
  private frame: Frame;

  constructor(private readonly context: ReadContext) {
    this.sink = new QuadSink(context, this.xml);
    this.frame = { kind: 'nodes', scope: { base: context.baseIri } };
  }

  write(text: string): void {
    this.xml.write(text);
  }

  end(): void {
    this.xml.end();
  }

  open(element: XmlElement): void {
    const { frame } = this;
    if (frame.kind === 'markup') {
      frame.literal.open(element);
      return this.checkLength(frame.literal.value);
    }
    const isRoot = this.frames.length === 0;
    const isWrapper = isRoot && element.namespace === RDF_NS && element.local === 'RDF';
    if (isRoot && !isWrapper) this.doubt = doubtAbout(element);
    if (isRoot && element.name === 'html') this.fail('It is an HTML page');
    for (const [prefix, namespace] of element.declared) this.context.prefixes.add(prefix, namespace);
    const attributes = readAttributes(element, frame.scope, this.fail);
    this.frames.push(frame);
    if (isWrapper) {
      // Hints such as xsi:schemaLocation are about the file, and have no subject.
      const properties = attributes.properties.filter(([iri]) => !iri.startsWith(XSI_NS));
      this.allowOnly(element, { ...attributes, properties }, []);
      this.frame = { kind: 'nodes', scope: attributes.scope };
    } else if (frame.kind === 'properties') {
      const isMember = element.namespace === RDF_NS && element.local === 'li';
      const predicate = isMember ? rdf(`_${++frame.members}`) : this.nameOf(element);
      this.frame = this.openProperty(element, attributes, this.arcOf(frame.subject, predicate, attributes));
    } else {
      this.frame = this.openNode(element, attributes, frame);
    }
  }

  close(): void {
    const { frame, sink } = this;
    if (frame.kind === 'markup' && frame.literal.isInsideElement) return frame.literal.close();
    this.frame = this.frames.pop()!;
    switch (frame.kind) {
      case 'object':
        if (frame.isTaken) break;
        if (frame.datatype === undefined) this.complete(frame.arc, this.string(frame.text, frame.scope));
        else this.complete(frame.arc, sink.typed(frame.text, resolveIn(frame.scope, frame.datatype)));
        break;
      case 'collection':
        if (frame.last) this.add(frame.last, REST, NIL);
        else this.complete(frame.arc, NIL);
        break;
      case 'markup':
        if (frame.arc) this.complete(frame.arc, sink.typed(frame.literal.value, `${RDF_NS}XMLLiteral`));
        break;
      case 'triple':
        this.complete(frame.arc, this.tripleTerms.pop() ?? this.fail('A triple term has no triple'));
        break;
      default:
    }
  }

  text(text: string): void {
    const { frame } = this;
    if (frame.kind === 'markup') {
      frame.literal.text(text);
      this.checkLength(frame.literal.value);
    } else if (frame.kind === 'object' && !frame.isTaken) {
      this.checkLength((frame.text += text));
    } else if (NOT_SPACE.test(text)) {
      this.fail(`The text ${excerpt(text.trim())} is not allowed here`);
    }
  }

  aside(markup: string): void {
    if (this.frame.kind === 'markup') this.frame.literal.aside(markup);
  }

  private openNode(element: XmlElement, attributes: Attributes, parent: Frame): Frame {
    const { scope, syntax } = attributes;
    const type = element.namespace === RDF_NS && element.local === 'Description' ? '' : this.nameOf(element);
    this.allowOnly(element, attributes, ['about', 'ID', 'nodeID'], true);
    if (Object.keys(syntax).length > 1) this.fail('A node has only one of rdf:about, rdf:ID and rdf:nodeID');
    const subject =
      this.idOf(attributes) ?? this.resource(scope, syntax.about, syntax.nodeID) ?? this.sink.blank();
    this.attach(element, subject, parent);
    if (type) this.add(subject, TYPE, type);
    this.addProperties(subject, attributes);
    return { kind: 'properties', scope, subject, members: 0 };
  }

  /** Makes a node the object of the property, or the next member of the collection, that it stands in. */
  private attach({ name }: XmlElement, node: EncodedTerm, parent: Frame): void {
    if (parent.kind === 'collection') {
      const cell = this.sink.blank();
      if (parent.last) this.add(parent.last, REST, cell);
      else this.complete(parent.arc, cell);
      this.add((parent.last = cell), FIRST, node);
    } else if (parent.kind === 'object' || parent.kind === 'nothing') {
      if (parent.kind !== 'object' || parent.isTaken || parent.datatype || NOT_SPACE.test(parent.text)) {
        this.fail(
          `<${name}> is in a property that has a value already. Markup needs rdf:parseType="Literal"`,
        );
      }
      parent.isTaken = true;
      this.complete(parent.arc, node);
    }
  }

  private openProperty(element: XmlElement, attributes: Attributes, arc: Arc): Frame {
    const { scope, syntax, properties } = attributes;
    const allow = (others: SyntaxAttribute[], takesProperties?: boolean): void =>
      this.allowOnly(
        element,
        attributes,
        ['ID', 'annotation', 'annotationNodeID', ...others],
        takesProperties,
      );
    if (syntax.parseType !== undefined) {
      allow(['parseType']);
      return this.openParseType(syntax.parseType, scope, arc);
    }
    const named = this.resource(scope, syntax.resource, syntax.nodeID);
    if (named === undefined && properties.length === 0) {
      allow(['datatype']);
      return { kind: 'object', scope, arc, datatype: syntax.datatype, text: '', isTaken: false };
    }
    allow(['resource', 'nodeID'], true);
    const object = named ?? this.sink.blank();
    this.complete(arc, object);
    this.addProperties(object, attributes);
    return { kind: 'nothing', scope };
  }

  private openParseType(parseType: string, scope: ElementScope, arc: Arc): Frame {
    switch (parseType) {
      case 'Resource': {
        const subject = this.sink.blank();
        this.complete(arc, subject);
        return { kind: 'properties', scope, subject, members: 0 };
      }
      case 'Collection':
        return { kind: 'collection', scope, arc };
      case 'Triple':
        if (!scope.hasVersion) {
          if (this.context.lossy) return { kind: 'markup', scope, literal: new XmlLiteral() };
          this.fail(`A triple term needs rdf:version="1.2" on an element around it. ${LOSSY_ADVICE}`);
        }
        if (this.tripleTerms.push(undefined) > MAX_TRIPLE_DEPTH) throw tripleTooDeep(this.xml.line);
        return { kind: 'triple', scope, arc };
      default:
        return { kind: 'markup', scope, arc, literal: new XmlLiteral() };
    }
  }

  private arcOf(subject: EncodedTerm, predicate: EncodedTerm, attributes: Attributes): Arc {
    const { scope, syntax } = attributes;
    const reifier = this.resource(scope, syntax.annotation, syntax.annotationNodeID);
    return { subject, predicate, statement: this.idOf(attributes), reifier };
  }

  private complete({ subject, predicate, statement, reifier }: Arc, object: EncodedTerm): void {
    this.add(subject, predicate, object);
    if (reifier) {
      if (depthOfTerm(object) === MAX_TRIPLE_DEPTH) throw tripleTooDeep(this.xml.line);
      this.add(reifier, rdf('reifies'), encodeTriple(subject, predicate, object));
    }
    if (statement) {
      this.add(statement, TYPE, rdf('Statement'));
      this.add(statement, rdf('subject'), subject);
      this.add(statement, rdf('predicate'), predicate);
      this.add(statement, rdf('object'), object);
    }
  }

  private addProperties(subject: EncodedTerm, { scope, properties }: Attributes): void {
    for (const [iri, value] of properties) {
      const predicate = this.sink.iri(iri);
      const object = predicate === TYPE ? this.sink.iri(resolveIn(scope, value)) : this.string(value, scope);
      this.add(subject, predicate, object);
    }
  }

  private add(subject: EncodedTerm, predicate: EncodedTerm, object: EncodedTerm): void {
    const innermost = this.tripleTerms.length - 1;
    if (innermost < 0) return this.sink.add(subject, predicate, object, this.context.graph);
    if (this.tripleTerms[innermost]) this.fail('A triple term has more than one triple');
    this.tripleTerms[innermost] = encodeTriple(subject, predicate, object);
  }

  private nameOf({ name, namespace, local }: XmlElement): EncodedTerm {
    if (!namespace) this.fail(`The element <${name}> has no namespace`);
    if (namespace === RDF_NS && RESERVED.has(local)) this.fail(`The element <${name}> is not allowed here`);
    return this.sink.iri(namespace + local);
  }

  private string(text: string, { language, direction, hasVersion }: ElementScope): EncodedTerm {
    return this.sink.string(text, language, hasVersion ? direction : '');
  }

  private resource(scope: ElementScope, reference?: string, label?: string): EncodedTerm | undefined {
    if (label === undefined) {
      return reference === undefined ? undefined : this.sink.iri(resolveIn(scope, reference));
    }
    if (reference !== undefined) this.fail('A node cannot have both an IRI and a node ID');
    return this.sink.blank(this.checkName(label));
  }

  private idOf({ scope, syntax: { ID } }: Attributes): EncodedTerm | undefined {
    if (ID === undefined) return undefined;
    const term = this.sink.iri(resolveIn(scope, `#${this.checkName(ID)}`));
    if (this.usedIds.has(term)) this.fail(`The rdf:ID ${excerpt(ID)} is used twice`);
    this.usedIds.add(flatCopy(term));
    return term;
  }

  /** An XML name without a colon is a blank node label, except that it may end in a dot and not start with a digit. */
  private checkName(name: string): string {
    if (/^(?:\d|$)/.test(name) || !isBlankLabel(`${name}_`)) this.fail(`${excerpt(name)} is not an XML name`);
    return name;
  }

  private allowOnly(
    { name }: XmlElement,
    { syntax, properties }: Attributes,
    allowed: string[],
    takesProperties = false,
  ): void {
    for (const local in syntax) {
      if (!allowed.includes(local)) this.fail(`rdf:${local} is not allowed on this <${name}>`);
    }
    if (properties.length > 0 && !takesProperties) {
      this.fail(`The property ${excerpt(properties[0][0])} is not allowed on this <${name}>`);
    }
  }

  private checkLength(text: string): void {
    if (text.length <= MAX_TERM_LENGTH) return;
    this.xml.fail(`A term is over the limit of ${MAX_TERM_LENGTH} characters`, 'LIMIT');
  }

  private readonly fail: (problem: string) => never = (problem) => this.xml.fail(this.doubt + problem);
}

function doubtAbout({ name, local, namespace }: XmlElement): string {
  const isOwlXml = local === 'Ontology' && namespace === 'http://www.w3.org/2002/07/owl#';
  return isOwlXml
    ? 'The document seems to be OWL/XML. Save it as RDF/XML or Turtle. '
    : `The root element is <${name}>, so the document may not be RDF/XML. `;
}
