import { excerpt } from '../../errors/describe.js';
import { hasCode } from '../../errors/error.js';
import {
  asEncodedTerm,
  type EncodedTerm,
  DIR_LANG_STRING,
  type Direction,
  encodeIri,
  LANG_STRING,
  encodeLangString,
  encodeString,
  encodeTyped,
  isIriTerm,
} from '../../terms/encoded-term.js';
import { hasLoneSurrogate, hasScheme, iriProblem, isBlankLabel, isLanguageTag } from '../../terms/grammar.js';
import { flatCopy } from './flat-copy.js';
import { checkTerm, errorAt, type ReadContext } from './reader.js';

/** Stands for a term that is not valid. A quad that has it is left out. */
export const DROPPED = asEncodedTerm('!');

export const NO_BASE = 'is relative and there is no base. Pass the baseIri option';
const MAX_KNOWN_DATATYPES = 256;

/** Where a reader is, and what it does about a term that is not valid. */
export interface TermFaults {
  readonly line: number;
  /** Returns if the term is to be left out. `isIllFormed` says that RDF has no such IRI, tag or datatype. */
  dropTerm(error: Error, isIllFormed: boolean): void;
}

/** Checks terms and adds quads, for the formats whose syntax lets any text stand for an IRI, a label or a tag. */
export class QuadSink {
  /** The nodes whose labels N-Quads could not write. */
  private readonly renamed = new Map<string, EncodedTerm>();
  /** Some that are known to be valid. */
  private readonly datatypes = new Set<string>();

  constructor(
    private readonly context: ReadContext,
    private readonly faults: TermFaults,
  ) {}

  /** `ifRelative` ends a sentence about an IRI that was not resolved. */
  iri(iri: string, ifRelative = NO_BASE): EncodedTerm {
    const term = encodeIri(iri);
    const { into } = this.context;
    // Reading the term flattens it, which the look-up would otherwise do twice. The batch's own string is found sooner.
    const known = isIriTerm(term) ? into.find(term) : undefined;
    if (known !== undefined) return into.termAt(known);
    const problem = iriProblem(iri);
    if (!problem) return this.checked(term);
    return this.drop(
      `The IRI ${excerpt(iri)} ${hasScheme(iri) ? problem : ifRelative}`,
      !hasLoneSurrogate(iri),
    );
  }

  blank(label?: string): EncodedTerm {
    const { labels } = this.context;
    if (label === undefined) return labels.anonymous();
    if (isBlankLabel(label)) return this.checked(labels.labelled(label));
    if (hasLoneSurrogate(label))
      return this.drop(`The label ${excerpt(label)} holds a lone surrogate`, false);
    if (!this.renamed.has(label)) this.renamed.set(flatCopy(label), labels.anonymous());
    return this.renamed.get(label)!;
  }

  /** RDF has no direction without a language. */
  string(text: string, language?: string, direction?: Direction): EncodedTerm {
    if (!language) return this.literal(text, encodeString(text));
    if (isLanguageTag(language)) return this.literal(text, encodeLangString(text, language, direction));
    return this.drop(`${excerpt(language)} is not a language tag`, true);
  }

  typed(text: string, datatype: string): EncodedTerm {
    const { datatypes } = this;
    if (!datatypes.has(datatype)) {
      if (this.iri(datatype) === DROPPED) return DROPPED;
      if (datatypes.size < MAX_KNOWN_DATATYPES) datatypes.add(flatCopy(datatype));
    }
    if (datatype !== LANG_STRING && datatype !== DIR_LANG_STRING)
      return this.literal(text, encodeTyped(text, datatype));
    return this.drop(`A literal of type ${excerpt(datatype)} needs a language tag instead`, true);
  }

  /** Precondition: the terms come from this sink, or are known to be valid. */
  add(subject: EncodedTerm, predicate: EncodedTerm, object: EncodedTerm, graph: EncodedTerm): void {
    if (subject === DROPPED || predicate === DROPPED || object === DROPPED || graph === DROPPED) return;
    const { into } = this.context;
    into.quad(this.indexOf(subject), this.indexOf(predicate), this.indexOf(object), this.indexOf(graph));
  }

  /** The term, unless it is over a limit or `strict` refuses it. */
  checked(term: EncodedTerm): EncodedTerm {
    try {
      checkTerm(this.context, term, this.faults.line);
      return term;
    } catch (error) {
      if (!hasCode(error, 'SYNTAX')) throw error;
      this.faults.dropTerm(error, !hasLoneSurrogate(term));
      return DROPPED;
    }
  }

  private literal(text: string, term: EncodedTerm): EncodedTerm {
    if (!hasLoneSurrogate(text)) return this.checked(term);
    return this.drop(`The string ${excerpt(text)} holds a lone surrogate`, false);
  }

  private drop(problem: string, isIllFormed: boolean): EncodedTerm {
    this.faults.dropTerm(errorAt('SYNTAX', problem, this.faults.line), isIllFormed);
    return DROPPED;
  }

  private indexOf(term: EncodedTerm): number {
    const { into } = this.context;
    return into.find(term) ?? into.add(flatCopy(term));
  }
}
