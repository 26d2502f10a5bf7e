/** The operations of an update. */
import { type EncodedTerm, DEFAULT_GRAPH } from '../../terms/encoded-term.js';
import type { Operation, Update, UpdateStep } from '../algebra.js';
import { translateTriples } from './basic-pattern.js';
import { joinOf } from './combine.js';
import { translateDataset } from './dataset.js';
import { Fault } from './fault.js';
import { MAX_UPDATE_STEPS, overLimit } from './limits.js';
import { translateGroup } from './patterns.js';
import type { Prologue } from './prologue.js';
import { Scope } from './scope.js';
import { translateTemplate } from './templates.js';
import type * as Tree from './tree.js';

/** The INSERT DATA that each blank node label belongs to. */
type LabelOwners = Map<string, Tree.UpdateOperation>;

export function translateUpdate({ updates }: Tree.Update, text: string, prologue: Prologue): Update {
  const steps: UpdateStep[] = [];
  const owners: LabelOwners = new Map();
  for (const { context, operation } of updates) {
    prologue.declare(context);
    if (operation) steps.push(translateStep(operation, new Scope(text, prologue, translateGroup), owners));
    if (steps.length > MAX_UPDATE_STEPS) throw overLimit(MAX_UPDATE_STEPS, 'operations');
  }
  return { form: 'update', steps };
}

function translateStep(step: Tree.UpdateOperation, scope: Scope, owners: LabelOwners): UpdateStep {
  const graphOf = (reference?: Tree.GraphRef): EncodedTerm =>
    reference?.subType === 'specific' ? scope.iri(reference.graph) : DEFAULT_GRAPH;
  switch (step.subType) {
    case 'load': {
      const source = scope.prologue.iri(step.source);
      return { type: 'load', source, graph: graphOf(step.destination), silent: step.silent };
    }
    case 'clear':
    case 'drop': {
      const { subType } = step.destination;
      const graphs = subType === 'all' || subType === 'named' ? subType : { name: graphOf(step.destination) };
      return { type: 'clear', graphs };
    }
    case 'create':
      return { type: 'create', graph: graphOf(step.destination), silent: step.silent };
    case 'add':
    case 'copy':
    case 'move':
      return {
        type: step.subType,
        from: graphOf(step.source),
        to: graphOf(step.destination),
        silent: step.silent,
      };
    case 'insertdata': {
      const insert = translateTemplate(step.data, DEFAULT_GRAPH, scope, (term) => {
        if ((owners.get(term.label) ?? step) !== step) {
          throw new Fault('A blank node label cannot be shared by two INSERT DATA operations.', term);
        }
        owners.set(term.label, step);
      });
      return { type: 'modify', delete: [], insert, where: joinOf([]) };
    }
    case 'deletedata':
    case 'deletewhere': {
      const where = step.subType === 'deletewhere' ? quadPattern(step.data, scope) : joinOf([]);
      return {
        type: 'modify',
        delete: translateTemplate(step.data, DEFAULT_GRAPH, scope),
        insert: [],
        where,
      };
    }
    case 'modify':
      return translateModify(step, scope);
  }
}

function translateModify(step: Tree.UpdateOperationModify, scope: Scope): UpdateStep {
  const graph = step.graph ? scope.iri(step.graph) : DEFAULT_GRAPH;
  return {
    type: 'modify',
    delete: translateTemplate(step.delete, graph, scope),
    insert: translateTemplate(step.insert, graph, scope),
    dataset: translateDataset(step.from, scope) ?? (step.graph && { default: [graph] }),
    where: translateGroup(step.where.patterns, scope),
    baseIri: scope.prologue.baseIri,
  };
}

function quadPattern(blocks: readonly Tree.Quads[], scope: Scope): Operation {
  const triples = (block: Tree.PatternBgp) => joinOf(translateTriples(block, scope, block));
  return joinOf(
    blocks.map((block) =>
      block.type === 'graph'
        ? { type: 'graph', name: scope.iriOrVariable(block.graph), input: triples(block.triples) }
        : triples(block),
    ),
  );
}
