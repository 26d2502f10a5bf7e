/** Basic graph patterns, with their paths and triple terms (sections 18.2.2.4 and 18.2.2.5). */
import type { Operation, Path, TermOrVariable } from '../algebra.js';
import { constantCode, groundCode } from './constants.js';
import { tooDeep } from './depth.js';
import { MAX_DEPTH } from './limits.js';
import { translatePath } from './paths.js';
import type { Scope } from './scope.js';
import type * as Tree from './tree.js';
import { forEachTriple } from './triples.js';

/** The patterns to join. Blocks of triples may share blank nodes if they have the same `owner`. */
export function translateTriples(block: Tree.PatternBgp, scope: Scope, owner: object): Operation[] {
  const patterns: Operation[] = [];
  /** Inner terms first. */
  const tripleTerms: Operation[] = [];

  function translateTerm(term: Tree.Term): TermOrVariable {
    if (term.subType === 'variable') return scope.variable(term);
    if (term.subType === 'blankNode') return scope.blankNode(term, owner);
    if (term.subType !== 'triple') return constantCode(term, scope.prologue);
    const encoded = groundCode(term, scope.prologue);
    if (encoded) return encoded;
    const parts = [
      translateTerm(term.subject),
      translateTerm(term.predicate),
      translateTerm(term.object),
    ] as const;
    const variable = scope.hiddenVariable();
    tripleTerms.push({ type: 'tripleTerm', term: variable, parts });
    return variable;
  }

  function addPath(subject: TermOrVariable, path: Path, object: TermOrVariable): void {
    if (path.type === 'link') {
      patterns.push({ type: 'triple', terms: [subject, path.iri, object] });
    } else if (path.type === 'inverse') {
      addPath(object, path.path, subject);
    } else if (path.type === 'sequence') {
      const stops = [subject, ...path.paths.slice(1).map(() => scope.hiddenVariable()), object];
      path.paths.forEach((step, at) => addPath(stops[at], step, stops[at + 1]));
    } else {
      patterns.push({ type: 'path', subject, path, object });
    }
  }

  forEachTriple(block.triples, (subject, verb, object) => {
    if (verb.type === 'path')
      addPath(translateTerm(subject), translatePath(verb, scope), translateTerm(object));
    else
      patterns.push({
        type: 'triple',
        terms: [translateTerm(subject), translateTerm(verb), translateTerm(object)],
      });
    if (patterns.length > MAX_DEPTH) throw tooDeep();
  });
  return [...patterns, ...tripleTerms.reverse()];
}
