/** The templates of CONSTRUCT, INSERT and DELETE. */
import { encodeBlank } from '../../terms/encoded-term.js';
import type { QuadTemplate, TemplateTerm, TermOrVariable } from '../algebra.js';
import { constantCode } from './constants.js';
import type { Scope } from './scope.js';
import type * as Tree from './tree.js';
import { forEachTriple } from './triples.js';

/** `graph` is for the triples outside any GRAPH block. `onBlankNode` sees each use of a blank node. */
export function translateTemplate(
  blocks: readonly Tree.Quads[],
  graph: TermOrVariable,
  scope: Scope,
  onBlankNode?: (term: Tree.TermBlank) => void,
): QuadTemplate[] {
  function translateTerm(term: Tree.Term): TemplateTerm {
    switch (term.subType) {
      case 'variable':
        return scope.variable(term);
      case 'blankNode':
        onBlankNode?.(term);
        return encodeBlank(term.label);
      case 'triple':
        return [translateTerm(term.subject), translateTerm(term.predicate), translateTerm(term.object)];
      default:
        return constantCode(term, scope.prologue);
    }
  }

  const quads: QuadTemplate[] = [];
  for (const block of blocks) {
    const name = block.type === 'graph' ? scope.iriOrVariable(block.graph) : graph;
    forEachTriple((block.type === 'graph' ? block.triples : block).triples, (subject, verb, object) => {
      // The grammar allows no path in a template.
      quads.push([translateTerm(subject), translateTerm(verb as Tree.Term), translateTerm(object), name]);
    });
  }
  return quads;
}
