import { excerpt } from '../../errors/describe.js';
import {
  type EncodedTerm,
  DIR_LANG_STRING,
  type Direction,
  encodeIri,
  LANG_STRING,
  encodeLangString,
  encodeString,
  encodeTyped,
} from '../../terms/encoded-term.js';
import { hasScheme, iriProblem, isBlankLabel, isLanguageTag } from '../../terms/grammar.js';
import { addTerm, errorAt, type ReadContext } from './reader.js';

/** Checks terms and adds quads, for the formats whose syntax lets any text stand for an IRI, a label or a tag. */
export class QuadSink {
  /** The nodes whose labels N-Quads could not write. */
  private readonly renamed = new Map<string, EncodedTerm>();

  constructor(
    private readonly context: ReadContext,
    private readonly place: { readonly line: number },
  ) {}

  iri(iri: string): EncodedTerm {
    const problem = iriProblem(iri);
    if (!problem) return encodeIri(iri);
    const cause = hasScheme(iri) ? problem : 'is relative and there is no base. Pass the baseIri option';
    this.fail(`The IRI ${excerpt(iri)} ${cause}`);
  }

  blank(label?: string): EncodedTerm {
    const { labels } = this.context;
    if (label === undefined) return labels.anonymous();
    if (isBlankLabel(label)) return labels.labelled(label);
    if (!this.renamed.has(label)) this.renamed.set(label, labels.anonymous());
    return this.renamed.get(label)!;
  }

  /** RDF has no direction without a language. */
  string(text: string, language?: string, direction?: Direction): EncodedTerm {
    if (!language) return encodeString(text);
    if (!isLanguageTag(language)) this.fail(`${excerpt(language)} is not a language tag`);
    return encodeLangString(text, language, direction);
  }

  typed(text: string, datatype: string): EncodedTerm {
    this.iri(datatype);
    if (datatype === LANG_STRING || datatype === DIR_LANG_STRING) {
      this.fail(`A literal of type ${excerpt(datatype)} needs a language tag instead`);
    }
    return encodeTyped(text, datatype);
  }

  add(subject: EncodedTerm, predicate: EncodedTerm, object: EncodedTerm, graph: EncodedTerm): void {
    const { into } = this.context;
    into.quad(this.indexOf(subject), this.indexOf(predicate), this.indexOf(object), this.indexOf(graph));
  }

  fail(problem: string): never {
    throw errorAt('SYNTAX', problem, this.place.line);
  }

  private indexOf(term: EncodedTerm): number {
    return this.context.into.find(term) ?? addTerm(this.context, term, this.place.line);
  }
}
