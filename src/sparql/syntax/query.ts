/** The four forms of query. */
import { DEFAULT_GRAPH } from '../../terms/encoded-term.js';
import type { Query, TermOrVariable } from '../algebra.js';
import { joinOf } from './combine.js';
import { acceptDataset } from './dataset.js';
import type { ParserState } from './parser-state.js';
import { readSelectBody, readSelection, readSolutions, readWhere } from './solutions.js';
import { readTemplate } from './templates.js';
import { acceptVariable } from './terms.js';

/** What follows the prologue. */
export function acceptQuery(state: ParserState): Query | undefined {
  const { tokens, prologue } = state;
  const query = acceptForm(state);
  if (query && !tokens.is('end')) throw tokens.unexpected('the end of the query');
  return query && { ...query, baseIri: prologue.baseIri };
}

function acceptForm(state: ParserState): Query | undefined {
  const { tokens } = state;
  if (tokens.accept('SELECT')) {
    const selection = readSelection(state);
    return { form: 'select', dataset: acceptDataset(state, 'FROM'), ...readSelectBody(state, selection) };
  }
  if (tokens.accept('ASK'))
    return {
      form: 'ask',
      dataset: acceptDataset(state, 'FROM'),
      where: readSolutions(state, readWhere(state)),
    };
  if (tokens.accept('CONSTRUCT')) return readConstruct(state);
  return tokens.accept('DESCRIBE') ? readDescribe(state) : undefined;
}

function readConstruct(state: ParserState): Query {
  const { tokens } = state;
  const rules = { graph: DEFAULT_GRAPH, noGraphBlocks: true };
  const template = tokens.is('{') ? readTemplate(state, rules).quads : undefined;
  const dataset = acceptDataset(state, 'FROM');
  if (template)
    return { form: 'construct', template, dataset, where: readSolutions(state, readWhere(state)) };
  tokens.expect('WHERE', dataset ? undefined : '"{" or FROM or WHERE');
  const { quads, where } = readTemplate(state, { ...rules, isPattern: true });
  return { form: 'construct', template: quads, dataset, where: readSolutions(state, where) };
}

function readDescribe(state: ParserState): Query {
  const { tokens, prologue, scope } = state;
  const terms: TermOrVariable[] = [];
  const isStar = tokens.accept('*');
  if (!isStar) {
    for (let term; (term = acceptVariable(state) ?? prologue.acceptIri());) terms.push(term);
    if (terms.length === 0) throw tokens.unexpected('"*" or a variable or an IRI');
  }
  const dataset = acceptDataset(state, 'FROM');
  const where = readSolutions(state, tokens.is('WHERE') || tokens.is('{') ? readWhere(state) : joinOf([]));
  return { form: 'describe', terms: isStar ? scope.visibleIn(where) : terms, dataset, where };
}
