import { excerpt } from '../../errors/describe.js';
import type { EncodedTerm } from '../../terms/encoded-term.js';
import { isBlankLabel } from '../../terms/grammar.js';
import { RDF_NS } from '../../terms/namespaces.js';
import { flatCopy } from '../input/flat-copy.js';
import { DROPPED, QuadSink, type TermFaults } from '../input/quad-sink.js';
import { errorAt, type ReadContext } from '../input/reader.js';
import { type Attribute, type Attributes, type ElementScope, resolveIn } from './attributes.js';
import { RESERVED } from './reserved.js';
import type { XmlElement } from './xml-parser.js';

/** The terms that RDF/XML's names, attributes and text stand for. One that is not valid is `DROPPED`. */
export class XmlTerms implements TermFaults {
  line = 1;
  /** What an empty reference stands for where there is no base. */
  self: EncodedTerm | undefined;
  readonly sink: QuadSink;
  private readonly usedIds = new Set<EncodedTerm>();

  constructor(
    context: ReadContext,
    readonly dropTerm: (error: Error) => void,
  ) {
    this.sink = new QuadSink(context, this);
  }

  name({ name, namespace, local, line }: XmlElement): EncodedTerm {
    if (!namespace) throw errorAt('SYNTAX', `The element <${name}> has no namespace`, line);
    if (namespace === RDF_NS && RESERVED.has(local))
      throw errorAt('SYNTAX', `The element <${name}> is not allowed here`, line);
    return this.iri(namespace + local, line);
  }

  iri(iri: string, line: number): EncodedTerm {
    this.line = line;
    return this.sink.iri(iri);
  }

  string({ language, direction, hasVersion }: ElementScope, text: string, line: number): EncodedTerm {
    this.line = line;
    return this.sink.string(text, language, hasVersion ? direction : '');
  }

  typed(text: string, datatype: string, line: number): EncodedTerm {
    this.line = line;
    return this.sink.typed(text, datatype);
  }

  resource(scope: ElementScope, reference?: Attribute, label?: Attribute): EncodedTerm | undefined {
    if (reference && label)
      throw errorAt('SYNTAX', 'A node cannot have both an IRI and a node ID', label.line);
    if (label) return this.isName(label) ? this.sink.blank(label.value) : DROPPED;
    if (!reference) return undefined;
    const iri = resolveIn(scope, reference.value);
    return (iri === '' && this.self) || this.iri(iri, reference.line);
  }

  id({ scope, syntax: { ID } }: Attributes): EncodedTerm | undefined {
    if (!ID) return undefined;
    const term = this.isName(ID) ? this.iri(resolveIn(scope, `#${ID.value}`), ID.line) : DROPPED;
    if (term === DROPPED) return term;
    if (this.usedIds.has(term)) return this.drop(`The rdf:ID ${excerpt(ID.value)} is used twice`, ID);
    this.usedIds.add(flatCopy(term));
    return term;
  }

  /** An XML name without a colon is a blank node label, except that it may end in a dot and not start with a digit. */
  private isName(attribute: Attribute): boolean {
    const { value } = attribute;
    if (!/^(?:\d|$)/.test(value) && isBlankLabel(`${value}_`)) return true;
    this.drop(`${excerpt(value)} is not an XML name`, attribute);
    return false;
  }

  private drop(problem: string, { line }: Attribute): EncodedTerm {
    this.dropTerm(errorAt('SYNTAX', problem, line));
    return DROPPED;
  }
}
