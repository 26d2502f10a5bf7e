/** The triples and quads in braces of CONSTRUCT, INSERT and DELETE. */
import type { Operation, QuadTemplate, TermOrVariable } from '../algebra.js';
import { BasicPattern } from './basic-pattern.js';
import { joinOf } from './combine.js';
import type { ParserState } from './parser-state.js';
import { AFTER_TRIPLE, TripleParser, type TripleRules } from './triples.js';

interface TemplateRules extends TripleRules {
  /** For the triples outside any GRAPH block. */
  readonly graph: TermOrVariable;
  readonly noGraphBlocks?: boolean;
  /** For CONSTRUCT WHERE and DELETE WHERE, whose template is their pattern as well. */
  readonly isPattern?: boolean;
}

/** `where` is the empty join unless the template is a pattern. */
export function readTemplate(
  state: ParserState,
  rules: TemplateRules,
): { quads: QuadTemplate[]; where: Operation } {
  const { tokens } = state;
  const quads: QuadTemplate[] = [];
  const pattern = rules.isPattern ? new BasicPattern(state.scope) : undefined;
  const joined: Operation[] = [];
  let { graph } = rules;
  const triples = new TripleParser(state, rules, {
    add(subject, predicate, object) {
      quads.push([subject, predicate, object, graph]);
      pattern?.add(subject, predicate, object);
    },
  });
  const close = (lacksDot: boolean) => tokens.expect('}', lacksDot ? AFTER_TRIPLE : '"}" or a triple');

  tokens.expect('{');
  for (;;) {
    const lacksDot = triples.readBlock();
    if (pattern) joined.push(pattern.takeJoin());
    if (rules.noGraphBlocks || !tokens.accept('GRAPH')) {
      close(lacksDot);
      return { quads, where: joinOf(joined) };
    }
    graph = triples.readGraphName();
    tokens.expect('{');
    close(triples.readBlock());
    if (pattern) joined.push({ type: 'graph', name: graph, input: pattern.takeJoin() });
    graph = rules.graph;
    tokens.accept('.');
  }
}
