import { excerpt } from '../errors/describe.js';
import {
  type Code,
  DIR_LANG_STRING,
  type Direction,
  iriCode,
  LANG_STRING,
  languageCode,
  stringCode,
  typedCode,
} from '../terms/code.js';
import { hasScheme, iriProblem, isBlankLabel, isLanguageTag } from '../terms/grammar.js';
import { addTerm, errorAt, type ReadContext } from './reader.js';

/** Checks terms and adds quads, for the formats whose syntax lets any text stand for an IRI, a label or a tag. */
export class QuadSink {
  /** The nodes whose labels N-Quads could not write. */
  private readonly renamed = new Map<string, Code>();

  constructor(
    private readonly context: ReadContext,
    private readonly place: { readonly line: number },
  ) {}

  iri(iri: string): Code {
    const problem = iriProblem(iri);
    if (!problem) return iriCode(iri);
    const cause = hasScheme(iri) ? problem : 'is relative and there is no base. Pass the baseIri option';
    this.fail(`The IRI ${excerpt(iri)} ${cause}`);
  }

  blank(label?: string): Code {
    const { labels } = this.context;
    if (label === undefined) return labels.anonymous();
    if (isBlankLabel(label)) return labels.labelled(label);
    if (!this.renamed.has(label)) this.renamed.set(label, labels.anonymous());
    return this.renamed.get(label)!;
  }

  /** RDF has no direction without a language. */
  string(text: string, language?: string, direction?: Direction): Code {
    if (!language) return stringCode(text);
    if (!isLanguageTag(language)) this.fail(`${excerpt(language)} is not a language tag`);
    return languageCode(text, language, direction);
  }

  typed(text: string, datatype: string): Code {
    this.iri(datatype);
    if (datatype === LANG_STRING || datatype === DIR_LANG_STRING) {
      this.fail(`A literal of type ${excerpt(datatype)} needs a language tag instead`);
    }
    return typedCode(text, datatype);
  }

  add(subject: Code, predicate: Code, object: Code, graph: Code): void {
    const { into } = this.context;
    into.quad(this.indexOf(subject), this.indexOf(predicate), this.indexOf(object), this.indexOf(graph));
  }

  fail(problem: string): never {
    throw errorAt('SYNTAX', problem, this.place.line);
  }

  private indexOf(code: Code): number {
    return this.context.into.find(code) ?? addTerm(this.context, code, this.place.line);
  }
}
