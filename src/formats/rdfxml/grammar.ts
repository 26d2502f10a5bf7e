import { excerpt } from '../../errors/describe.js';
import { type EncodedTerm, encodeIri } from '../../terms/encoded-term.js';
import { MAX_TERM_LENGTH } from '../../terms/grammar.js';
import { RDF_NS } from '../../terms/namespaces.js';
import { RDF_FIRST, RDF_NIL, RDF_REST, RDF_TYPE } from '../../terms/rdf-terms.js';
import { DROPPED } from '../input/quad-sink.js';
import { errorAt, LOSSY_ADVICE, type ReadContext } from '../input/reader.js';
import { countLineBreaks } from '../input/text-slices.js';
import {
  allowOnly,
  type Attribute,
  type Attributes,
  type ElementScope,
  readAttributes,
  resolveIn,
} from './attributes.js';
import type { SyntaxAttribute } from './reserved.js';
import type { XmlTerms } from './terms.js';
import { Triples } from './triples.js';
import { XmlLiteral } from './xml-literal.js';
import type { XmlElement } from './xml-parser.js';

const rdf = (local: string): EncodedTerm => encodeIri(RDF_NS + local);
const XSI_NS = 'http://www.w3.org/2001/XMLSchema-instance';
const NOT_SPACE = /[^ \t\r\n]/;

/** A statement that waits for its object. */
interface Arc {
  readonly subject: EncodedTerm;
  readonly predicate: EncodedTerm;
  readonly line: number;
  /** From `rdf:ID`. */
  readonly statement?: EncodedTerm;
  /** From `rdf:annotation` or `rdf:annotationNodeID`. */
  readonly reifier?: EncodedTerm;
}

/** An open element, by what it may contain. */
type Frame = {
  readonly scope: ElementScope;
  /** For a property element whose triples are held: where they start. */
  mark?: number;
} & (
  | { readonly kind: 'nodes' | 'nothing' | 'skipped' }
  | {
      readonly kind: 'properties';
      readonly subject: EncodedTerm;
      members: number;
      readonly mayBeMarkup?: boolean;
    }
  | {
      readonly kind: 'object';
      readonly arc: Arc;
      readonly datatype?: Attribute;
      text: string;
      isTaken: boolean;
    }
  | { readonly kind: 'collection'; readonly arc: Arc; last?: EncodedTerm }
  | { readonly kind: 'markup'; readonly arc?: Arc; readonly literal: XmlLiteral }
  | { readonly kind: 'triple'; readonly arc: Arc }
);

export const isRdfElement = ({ namespace, local }: XmlElement, name: string): boolean =>
  namespace === RDF_NS && local === name;

/**
 * The grammar of RDF 1.2 XML Syntax, over the XML events of one `rdf:RDF` or root node. An invalid term takes out the
 * triples that have it. An element that breaks the grammar is skipped, with the property whose value it is.
 */
export class Grammar {
  readonly triples: Triples;
  /** The open elements around `frame`. */
  private readonly frames: Frame[] = [];
  private frame: Frame;

  constructor(
    scope: ElementScope,
    private readonly terms: XmlTerms,
    private readonly context: ReadContext,
  ) {
    this.triples = new Triples(terms, context.graph);
    this.frame = { kind: 'nodes', scope };
  }

  get isFinished(): boolean {
    return this.frames.length === 0;
  }

  get isInLiteral(): boolean {
    return this.frame.kind === 'markup';
  }

  open(element: XmlElement): void {
    const { frame } = this;
    if (frame.kind === 'markup' && !element.fault) {
      frame.literal.open(element);
      return checkLength(frame.literal.value, element.line);
    }
    this.frames.push(frame);
    this.frame = { kind: 'skipped', scope: frame.scope };
    if (frame.kind === 'skipped') return;
    const mark =
      frame.kind === 'properties' && this.context.invalid.areSkipped ? this.triples.hold() : undefined;
    try {
      this.frame = this.frameOf(element, frame);
    } catch (error) {
      this.skip(error);
      if (frame.kind === 'collection') this.attach(DROPPED, frame);
      else if (frame.kind === 'markup') this.skipLiteral(frame.literal);
      else if (frame.kind === 'object' || frame.kind === 'nothing')
        this.frames.push(this.skipped(this.frames.pop()!));
    }
    this.frame.mark = mark;
  }

  close(): void {
    const { frame } = this;
    if (frame.kind === 'markup' && frame.literal.depth > 0) return frame.literal.close();
    this.frame = this.frames.pop()!;
    this.finish(frame);
    if (frame.mark !== undefined) this.triples.release();
  }

  /** `line` is where the text ends. */
  text(text: string, line: number): void {
    const { frame } = this;
    if (frame.kind === 'markup') {
      frame.literal.text(text);
      checkLength(frame.literal.value, line);
    } else if (frame.kind === 'object' && !frame.isTaken) {
      checkLength((frame.text += text), line);
    } else if (frame.kind !== 'skipped' && NOT_SPACE.test(text)) {
      const start = line - countLineBreaks(text.trimStart());
      this.skip(errorAt('SYNTAX', `The text ${excerpt(text.trim())} is not allowed here`, start));
      const isMarkup = frame.kind === 'properties' && frame.mayBeMarkup;
      if (isMarkup) this.frames.push(this.skipped(this.frames.pop()!));
      if (isMarkup || frame.kind === 'object' || frame.kind === 'nothing') this.frame = this.skipped(frame);
    }
  }

  aside(markup: string): void {
    if (this.frame.kind === 'markup') this.frame.literal.aside(markup);
  }

  private skip(error: unknown): void {
    this.terms.dropTerm(error as Error);
    this.triples.spoilTripleTerm();
  }

  /** Takes back what an element has said, and returns a frame that ignores the rest of it. */
  private skipped({ scope, mark }: Frame): Frame {
    if (mark !== undefined) this.triples.takeBack(mark);
    return { kind: 'skipped', scope, mark };
  }

  /** The elements that are open inside an XML literal get frames of their own. */
  private skipLiteral({ depth }: XmlLiteral): void {
    const frame = this.skipped(this.frames.pop()!);
    this.frames.push(frame);
    for (let level = 0; level < depth; level++) this.frames.push({ kind: 'skipped', scope: frame.scope });
  }

  private frameOf(element: XmlElement, parent: Frame): Frame {
    const isMember = parent.kind === 'properties' && isRdfElement(element, 'li');
    if (isMember) parent.members++;
    if (element.fault) throw element.fault;
    if (
      parent.kind === 'nothing' ||
      (parent.kind === 'object' && (parent.isTaken || parent.datatype || NOT_SPACE.test(parent.text)))
    ) {
      const problem = `<${element.name}> is in a property that has a value already. Markup needs rdf:parseType="Literal"`;
      throw errorAt('SYNTAX', problem, element.line);
    }
    const attributes = readAttributes(element, parent.scope);
    if (parent.kind === 'properties') {
      const predicate = isMember ? rdf(`_${parent.members}`) : this.terms.name(element);
      return this.openProperty(element, attributes, parent.subject, predicate);
    }
    if (this.frames.length > 1 || !isRdfElement(element, 'RDF'))
      return this.openNode(element, attributes, parent);
    // Hints such as xsi:schemaLocation are about the file, and have no subject.
    const properties = attributes.properties.filter(([iri]) => !iri.startsWith(XSI_NS));
    try {
      allowOnly(element, { ...attributes, properties }, []);
    } catch (error) {
      this.skip(error);
    }
    return { kind: 'nodes', scope: attributes.scope };
  }

  private finish(frame: Frame): void {
    const { terms, triples } = this;
    if (frame.kind === 'object' && !frame.isTaken) {
      const { arc, scope, text, datatype } = frame;
      if (datatype) this.complete(arc, terms.typed(text, resolveIn(scope, datatype.value), datatype.line));
      else this.complete(arc, terms.string(scope, text, arc.line));
    } else if (frame.kind === 'collection') {
      if (frame.last) triples.add(frame.last, RDF_REST, RDF_NIL);
      else this.complete(frame.arc, RDF_NIL);
    } else if (frame.kind === 'markup' && frame.arc) {
      this.complete(frame.arc, terms.typed(frame.literal.value, `${RDF_NS}XMLLiteral`, frame.arc.line));
    } else if (frame.kind === 'triple') {
      const term = triples.closeTripleTerm();
      if (!term) this.skip(errorAt('SYNTAX', 'A triple term has no triple', frame.arc.line));
      this.complete(frame.arc, term ?? DROPPED);
    }
  }

  private openNode(element: XmlElement, attributes: Attributes, parent: Frame): Frame {
    const { terms } = this;
    const { scope, syntax } = attributes;
    const type = isRdfElement(element, 'Description') ? '' : terms.name(element);
    allowOnly(element, attributes, ['about', 'ID', 'nodeID'], true);
    const [, second] = Object.values(syntax);
    if (second)
      throw errorAt('SYNTAX', 'A node has only one of rdf:about, rdf:ID and rdf:nodeID', second.line);
    const named = terms.id(attributes) ?? terms.resource(scope, syntax.about, syntax.nodeID);
    const subject = named ?? terms.sink.blank();
    this.attach(subject, parent);
    if (type) this.triples.add(subject, RDF_TYPE, type);
    this.addProperties(subject, attributes);
    const mayBeMarkup = parent.kind === 'object' && !named && type !== '';
    return { kind: 'properties', scope, subject, members: 0, mayBeMarkup };
  }

  /** Makes a node the object of the property, or the next member of the collection, that it stands in. */
  private attach(node: EncodedTerm, parent: Frame): void {
    if (parent.kind === 'collection') {
      const cell = this.terms.sink.blank();
      if (parent.last) this.triples.add(parent.last, RDF_REST, cell);
      else this.complete(parent.arc, cell);
      this.triples.add((parent.last = cell), RDF_FIRST, node);
    } else if (parent.kind === 'object') {
      parent.isTaken = true;
      this.complete(parent.arc, node);
    }
  }

  private openProperty(
    element: XmlElement,
    attributes: Attributes,
    subject: EncodedTerm,
    predicate: EncodedTerm,
  ): Frame {
    const { terms } = this;
    const { scope, syntax, properties } = attributes;
    const isEmpty = !syntax.parseType && (syntax.resource || syntax.nodeID || properties.length > 0);
    const own: SyntaxAttribute[] = isEmpty
      ? ['resource', 'nodeID']
      : [syntax.parseType ? 'parseType' : 'datatype'];
    allowOnly(element, attributes, ['ID', 'annotation', 'annotationNodeID', ...own], Boolean(isEmpty));
    const reifier = terms.resource(scope, syntax.annotation, syntax.annotationNodeID);
    const arc = { subject, predicate, line: element.line, statement: terms.id(attributes), reifier };
    if (syntax.parseType) return this.openParseType(syntax.parseType.value, scope, arc);
    if (!isEmpty) return { kind: 'object', scope, arc, datatype: syntax.datatype, text: '', isTaken: false };
    const object = terms.resource(scope, syntax.resource, syntax.nodeID) ?? terms.sink.blank();
    this.complete(arc, object);
    this.addProperties(object, attributes);
    return { kind: 'nothing', scope };
  }

  private openParseType(parseType: string, scope: ElementScope, arc: Arc): Frame {
    switch (parseType) {
      case 'Resource': {
        const subject = this.terms.sink.blank();
        this.complete(arc, subject);
        return { kind: 'properties', scope, subject, members: 0 };
      }
      case 'Collection':
        return { kind: 'collection', scope, arc };
      case 'Triple':
        if (!scope.hasVersion) {
          if (this.context.lossy) return { kind: 'markup', scope, literal: new XmlLiteral() };
          const problem = `A triple term needs rdf:version="1.2" on an element around it. ${LOSSY_ADVICE}`;
          throw errorAt('SYNTAX', problem, arc.line);
        }
        this.triples.openTripleTerm(arc.line);
        return { kind: 'triple', scope, arc };
      default:
        return { kind: 'markup', scope, arc, literal: new XmlLiteral() };
    }
  }

  private complete({ subject, predicate, statement, reifier }: Arc, value: EncodedTerm): void {
    const { triples } = this;
    const isValid = ![subject, predicate, value, statement, reifier].includes(DROPPED);
    const object = isValid ? value : DROPPED;
    triples.add(subject, predicate, object);
    if (reifier) triples.add(reifier, rdf('reifies'), triples.tripleTerm(subject, predicate, object));
    if (statement && isValid) {
      triples.add(statement, RDF_TYPE, rdf('Statement'));
      triples.add(statement, rdf('subject'), subject);
      triples.add(statement, rdf('predicate'), predicate);
      triples.add(statement, rdf('object'), object);
    }
  }

  private addProperties(subject: EncodedTerm, { scope, properties }: Attributes): void {
    const { terms } = this;
    for (const [iri, { value, line }] of properties) {
      const predicate = terms.iri(iri, line);
      const object =
        predicate === RDF_TYPE ? terms.iri(resolveIn(scope, value), line) : terms.string(scope, value, line);
      this.triples.add(subject, predicate, object);
    }
  }
}

function checkLength(text: string, line: number): void {
  if (text.length > MAX_TERM_LENGTH)
    throw errorAt('LIMIT', `A term is over the limit of ${MAX_TERM_LENGTH} characters`, line);
}
