/** The `bindings` option: puts values in the place of variables, throughout a request. */
import { SixfoldError } from '../errors/error.js';
import { type EncodedTerm, encodeTyped } from '../terms/encoded-term.js';
import { XSD_NS } from '../terms/namespaces.js';
import {
  type Expression,
  isVariable,
  type Operation,
  type QuadTemplate,
  type Query,
  type TemplateTerm,
  type TermOrVariable,
  type AlgebraTriple,
  type Update,
  type UpdateStep,
  type Variable,
} from './algebra.js';
import { bindRemotePattern, holdsBlankNode } from './bind-remote.js';
import { inScope } from './variables.js';

type Bindings = ReadonlyMap<Variable, EncodedTerm>;

const TRUE: Expression = { type: 'constant', term: encodeTyped('true', `${XSD_NS}boolean`) };

/**
 * A bound variable stays in the result where it is selected. Bindings that the request has no variable for are
 * ignored. Throws `INVALID_ARGUMENT` where AS sets a bound variable, or a blank node would go to a SERVICE.
 */
export function bindVariables<T extends Query | Update>(request: T, bindings: Bindings): T {
  return bindings.size === 0 ? request : (new Binder(bindings).request(request) as T);
}

class Binder {
  private readonly bindings: Bindings;

  constructor(bindings: Bindings) {
    this.bindings = bindings;
  }

  request(request: Query | Update): Query | Update {
    if (request.form === 'update') return { ...request, steps: request.steps.map((step) => this.step(step)) };
    const where = this.operation(request.where);
    switch (request.form) {
      case 'select':
        return { ...request, where: this.reselect(where, request.variables) };
      case 'ask':
        return { ...request, where };
      case 'describe':
        return { ...request, where, terms: request.terms.map((term) => this.term(term)) };
      case 'construct': {
        const kept = new Set<Variable>();
        return {
          ...request,
          template: this.template(request.template, kept),
          where: this.extend(where, kept),
        };
      }
    }
  }

  private step(step: UpdateStep): UpdateStep {
    if (step.type !== 'modify') return step;
    const kept = new Set<Variable>();
    const templates = { delete: this.template(step.delete, kept), insert: this.template(step.insert, kept) };
    return { ...step, ...templates, where: this.extend(this.operation(step.where), kept) };
  }

  /** A blank node in a template would mean a new node, so its variable stays, and is added to `kept`. */
  private template(quads: readonly QuadTemplate[], kept: Set<Variable>): QuadTemplate[] {
    const atom = (term: TermOrVariable): TermOrVariable => {
      const value = this.term(term);
      if (!isVariable(term) || !holdsBlankNode(value)) return value;
      kept.add(term);
      return term;
    };
    const part = (term: TemplateTerm): TemplateTerm =>
      typeof term === 'string' ? atom(term) : [part(term[0]), part(term[1]), part(term[2])];
    return quads.map(([subject, predicate, object, graph]) => [
      part(subject),
      part(predicate),
      part(object),
      atom(graph),
    ]);
  }

  /** Puts the bound variables back into the outermost projection. */
  private reselect(operation: Operation, variables: readonly Variable[]): Operation {
    if (operation.type === 'slice' || operation.type === 'distinct') {
      return { ...operation, input: this.reselect(operation.input, variables) };
    }
    const input = operation.type === 'project' ? operation.input : operation;
    return { type: 'project', input: this.extend(input, variables), variables };
  }

  /** Gives those of the variables that are bound their values. An ordering stays on top, next to its LIMIT. */
  private extend(operation: Operation, variables: Iterable<Variable>): Operation {
    if (operation.type === 'orderBy') return { ...operation, input: this.extend(operation.input, variables) };
    let input = operation;
    for (const variable of variables) {
      const term = this.bindings.get(variable);
      if (term === undefined || inScope(operation).has(variable)) continue;
      input = { type: 'extend', input, variable, expression: { type: 'constant', term } };
    }
    return input;
  }

  private term(term: TermOrVariable): TermOrVariable {
    return (isVariable(term) && this.bindings.get(term)) || term;
  }

  private triple([subject, predicate, object]: AlgebraTriple): AlgebraTriple {
    return [this.term(subject), this.term(predicate), this.term(object)];
  }

  private unbound(variables: readonly Variable[]): Variable[] {
    return variables.filter((variable) => !this.bindings.has(variable));
  }

  private operation(node: Operation): Operation {
    switch (node.type) {
      case 'triple':
        return { ...node, terms: this.triple(node.terms) };
      case 'tripleTerm':
        return { ...node, parts: this.triple(node.parts) };
      case 'path':
        return { ...node, subject: this.term(node.subject), object: this.term(node.object) };
      case 'textQuery': {
        const [outputs, args] = [node.outputs, node.args].map((terms) =>
          terms.map((term) => this.term(term)),
        );
        return { ...node, outputs, args };
      }
      case 'join':
      case 'union':
        return { ...node, inputs: node.inputs.map((input) => this.operation(input)) };
      case 'leftJoin': {
        const condition = node.condition && this.expression(node.condition);
        return { ...node, left: this.operation(node.left), right: this.operation(node.right), condition };
      }
      case 'minus': {
        const { left, right } = node;
        const shared = (variable: Variable) => inScope(left).has(variable) && inScope(right).has(variable);
        const overlaps = node.overlaps || [...this.bindings.keys()].some(shared);
        return { ...node, left: this.operation(left), right: this.operation(right), overlaps };
      }
      case 'filter':
        return { ...node, input: this.operation(node.input), condition: this.expression(node.condition) };
      case 'extend':
        if (this.bindings.has(node.variable)) throw setByRequest(node.variable);
        return { ...node, input: this.operation(node.input), expression: this.expression(node.expression) };
      case 'graph':
        return { ...node, name: this.term(node.name), input: this.operation(node.input) };
      case 'values':
        return this.values(node);
      case 'service':
        return this.service(node);
      case 'group':
        return this.group(node);
      case 'orderBy': {
        const keys = node.keys.map((key) => ({ ...key, expression: this.expression(key.expression) }));
        return { ...node, input: this.operation(node.input), keys };
      }
      case 'project':
        return { ...node, input: this.operation(node.input), variables: this.unbound(node.variables) };
      case 'distinct':
      case 'slice':
        return { ...node, input: this.operation(node.input) };
    }
  }

  private values(node: Operation<'values'>): Operation {
    const values = node.variables.map((variable) => this.bindings.get(variable));
    if (values.every((value) => value === undefined)) return node;
    const rows = node.rows
      .filter((row) => row.every((term, at) => term === undefined || term === (values[at] ?? term)))
      .map((row) => row.filter((_, at) => values[at] === undefined));
    return { type: 'values', variables: this.unbound(node.variables), rows };
  }

  /** A bound key stays a key: without any, no solutions would still make one group. */
  private group(node: Operation<'group'>): Operation {
    const aggregates = node.aggregates.map((aggregate) => ({
      ...aggregate,
      expression: aggregate.expression && this.expression(aggregate.expression),
    }));
    return { ...node, input: this.extend(this.operation(node.input), node.keys), aggregates };
  }

  private service(node: Operation<'service'>): Operation {
    const pattern = bindRemotePattern(node.pattern, (variable, isAssigned) => {
      const term = this.bindings.get(variable);
      if (term === undefined) return undefined;
      if (isAssigned) throw setByRequest(variable);
      if (!holdsBlankNode(term)) return term;
      throw new SixfoldError(
        'INVALID_ARGUMENT',
        `${variable} is bound to a blank node, which no SERVICE can know.`,
      );
    });
    return {
      ...node,
      endpoint: this.term(node.endpoint),
      pattern,
      variables: this.unbound(node.variables),
      certain: this.unbound(node.certain),
    };
  }

  private expression(node: Expression): Expression {
    switch (node.type) {
      case 'constant':
        return node;
      case 'variable': {
        const term = this.bindings.get(node.variable);
        return term === undefined ? node : { type: 'constant', term };
      }
      case 'call': {
        const args = node.args.map((arg) => this.expression(arg));
        return node.name === 'bound' && args[0].type === 'constant' ? TRUE : { ...node, args };
      }
      case 'exists':
        return { ...node, pattern: this.operation(node.pattern) };
    }
  }
}

function setByRequest(variable: Variable): SixfoldError {
  return new SixfoldError(
    'INVALID_ARGUMENT',
    `${variable} is set by AS in the request, so it cannot have a binding.`,
  );
}
