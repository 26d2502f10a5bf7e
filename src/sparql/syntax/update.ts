/** The operations of an update. */
import { type EncodedTerm, DEFAULT_GRAPH, valueOfTerm } from '../../terms/encoded-term.js';
import type { Update, UpdateStep } from '../algebra.js';
import { acceptDataset } from './dataset.js';
import { bounded } from './checks/depth.js';
import { MAX_UPDATE_STEPS, overLimit } from './checks/limits.js';
import type { ParserState } from './parser-state.js';
import { readGroup } from './patterns.js';
import { readTemplate } from './templates.js';
import { readIri } from './terms.js';
import { VariableScope } from './checks/variable-scope.js';

/** The INSERT DATA that each blank node label belongs to. */
type LabelOwners = Map<string, object>;

/** What follows the first prologue. */
export function readUpdate(state: ParserState): Update {
  const { tokens, prologue } = state;
  const steps: UpdateStep[] = [];
  const owners: LabelOwners = new Map();
  while (!tokens.is('end')) {
    const step = acceptStep({ ...state, scope: new VariableScope() }, owners);
    if (!step) {
      const forms = steps.length === 0 ? 'SELECT, ASK, CONSTRUCT, DESCRIBE or ' : '';
      throw tokens.unexpected(`${forms}an update such as INSERT`);
    }
    if (steps.push(step) > MAX_UPDATE_STEPS) throw overLimit(MAX_UPDATE_STEPS, 'operations');
    if (!tokens.is('end')) tokens.expect(';', '";" or the end of the update');
    prologue.readDeclarations();
  }
  return { form: 'update', steps };
}

function acceptStep(state: ParserState, owners: LabelOwners): UpdateStep | undefined {
  const { tokens } = state;
  const { kind } = tokens;
  const readSilent = () => {
    tokens.advance();
    return tokens.accept('SILENT');
  };
  switch (kind) {
    case 'LOAD': {
      const silent = readSilent();
      const source = valueOfTerm(readIri(state));
      const graph = tokens.accept('INTO') ? readNamedGraph(state) : DEFAULT_GRAPH;
      return { type: 'load', source, graph, silent };
    }
    case 'CLEAR':
    case 'DROP':
      readSilent();
      if (tokens.accept('ALL')) return { type: 'clear', graphs: 'all' };
      if (tokens.accept('NAMED')) return { type: 'clear', graphs: 'named' };
      if (tokens.accept('DEFAULT')) return { type: 'clear', graphs: { name: DEFAULT_GRAPH } };
      return { type: 'clear', graphs: { name: readNamedGraph(state, 'GRAPH or DEFAULT or NAMED or ALL') } };
    case 'CREATE':
      return { type: 'create', silent: readSilent(), graph: readNamedGraph(state) };
    case 'ADD':
    case 'COPY':
    case 'MOVE': {
      const silent = readSilent();
      const from = readGraphOrDefault(state);
      tokens.expect('TO');
      const type = kind.toLowerCase() as 'add' | 'copy' | 'move';
      return { type, from, to: readGraphOrDefault(state), silent };
    }
    case 'INSERT':
      tokens.advance();
      if (tokens.accept('DATA')) return readInsertData(state, owners);
      if (!tokens.is('{')) throw tokens.unexpected('"{" or DATA');
      return readModify(state, false);
    case 'DELETE':
      tokens.advance();
      return tokens.is('{') ? readModify(state, true) : readShortDelete(state);
    case 'WITH': {
      tokens.advance();
      const graph = readIri(state);
      const deletes = tokens.accept('DELETE');
      if (!deletes) tokens.expect('INSERT', 'DELETE or INSERT');
      return readModify(state, deletes, graph);
    }
    default:
      return undefined;
  }
}

function readNamedGraph(state: ParserState, expected?: string): EncodedTerm {
  state.tokens.expect('GRAPH', expected);
  return readIri(state);
}

function readGraphOrDefault(state: ParserState): EncodedTerm {
  if (state.tokens.accept('DEFAULT')) return DEFAULT_GRAPH;
  return readIri(state, state.tokens.accept('GRAPH') ? 'an IRI' : 'DEFAULT or GRAPH or an IRI');
}

function readInsertData(state: ParserState, owners: LabelOwners): UpdateStep {
  const { tokens, scope } = state;
  const checkLabel = (label: string) => {
    if ((owners.get(label) ?? scope) !== scope)
      throw tokens.fault('A blank node label cannot be shared by two INSERT DATA operations.');
    owners.set(label, scope);
  };
  const { quads, where } = readTemplate(state, { graph: DEFAULT_GRAPH, noVariables: true, checkLabel });
  return { type: 'modify', delete: [], insert: quads, where };
}

/** DELETE DATA or DELETE WHERE, from its second word on. */
function readShortDelete(state: ParserState): UpdateStep {
  const isPattern = state.tokens.accept('WHERE');
  if (!isPattern) state.tokens.expect('DATA', '"{" or DATA or WHERE');
  const rules = { graph: DEFAULT_GRAPH, noBlankNodes: true, noVariables: !isPattern, isPattern };
  const { quads, where } = readTemplate(state, rules);
  return { type: 'modify', delete: quads, insert: [], where };
}

/** From the first template on, which is that of DELETE if `deletes`, and else that of INSERT. */
function readModify(state: ParserState, deletes: boolean, withGraph?: EncodedTerm): UpdateStep {
  const { tokens, prologue } = state;
  const graph = withGraph ?? DEFAULT_GRAPH;
  const deleted = deletes ? readTemplate(state, { graph, noBlankNodes: true }).quads : [];
  const insert = !deletes || tokens.accept('INSERT') ? readTemplate(state, { graph }).quads : [];
  const dataset = acceptDataset(state, 'USING') ?? (withGraph ? { default: [withGraph] } : undefined);
  tokens.expect('WHERE');
  const where = bounded(readGroup(state));
  return { type: 'modify', delete: deleted, insert, dataset, where, baseIri: prologue.baseIri };
}
