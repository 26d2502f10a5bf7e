/** Basic graph patterns, with their paths and triple terms (sections 18.2.2.4 and 18.2.2.5). */
import { BLANK, type EncodedTerm, IRI, kindOfTerm } from '../../terms/encoded-term.js';
import { isVariable, type Operation, type Path, type TemplateTerm, type TermOrVariable } from '../algebra.js';
import { joinOf } from './combine.js';
import { tooDeep } from './checks/depth.js';
import { MAX_DEPTH } from './checks/limits.js';
import { tripleTerm } from './terms.js';
import type { TripleSink } from './triples.js';
import type { VariableScope } from './checks/variable-scope.js';

/** Turns triples into the patterns to join. */
export class BasicPattern implements TripleSink {
  private patterns: Operation[] = [];
  /** Inner terms first. */
  private tripleTerms: Operation[] = [];

  constructor(private readonly scope: VariableScope) {}

  add(subject: TemplateTerm, predicate: TermOrVariable, object: TemplateTerm): void {
    this.push({ type: 'triple', terms: [this.flatten(subject), predicate, this.flatten(object)] });
  }

  addPath(subject: TemplateTerm, path: Path, object: TemplateTerm): void {
    this.addSteps(this.flatten(subject), path, this.flatten(object));
  }

  /** The join of what was added since the last call. */
  takeJoin(): Operation {
    const join = joinOf([...this.patterns, ...this.tripleTerms.reverse()]);
    this.patterns = [];
    this.tripleTerms = [];
    return join;
  }

  private addSteps(subject: TermOrVariable, path: Path, object: TermOrVariable): void {
    if (path.type === 'link') {
      this.push({ type: 'triple', terms: [subject, path.iri, object] });
    } else if (path.type === 'inverse') {
      this.addSteps(object, path.path, subject);
    } else if (path.type === 'sequence') {
      const stops = [subject, ...path.paths.slice(1).map(() => this.scope.hidden()), object];
      path.paths.forEach((step, at) => this.addSteps(stops[at], step, stops[at + 1]));
    } else {
      this.push({ type: 'path', subject, path, object });
    }
  }

  private push(pattern: Operation): void {
    if (this.patterns.push(pattern) > MAX_DEPTH) throw tooDeep();
  }

  /** A hidden variable stands for a blank node, and for a triple term that is no constant. */
  private flatten(term: TemplateTerm): TermOrVariable {
    if (typeof term === 'string')
      return !isVariable(term) && kindOfTerm(term) === BLANK ? this.scope.forBlankNode(term) : term;
    const constant = constantOf(term);
    if (constant) return constant;
    const parts = [this.flatten(term[0]), this.flatten(term[1]), this.flatten(term[2])] as const;
    const variable = this.scope.hidden();
    this.tripleTerms.push({ type: 'tripleTerm', term: variable, parts });
    return variable;
  }
}

/** Undefined where the term has a variable or a blank node in it, or is a triple term that RDF does not allow. */
function constantOf(term: TemplateTerm): EncodedTerm | undefined {
  if (typeof term === 'string') return isVariable(term) || kindOfTerm(term) === BLANK ? undefined : term;
  const subject = typeof term[0] === 'string' && constantOf(term[0]);
  if (!subject || kindOfTerm(subject) !== IRI) return undefined;
  const predicate = constantOf(term[1]);
  const object = predicate && constantOf(term[2]);
  return predicate && object && tripleTerm(subject, predicate, object);
}
