/**
 * Evaluates the algebra from the inside out, as section 18 of the specification defines it. It shares the parser and
 * the expressions with the engine, and none of its operators. A solution is an object from variables to codes.
 */
import { isHidden, isVariable } from '../../../src/sparql/algebra.js';
import { createAccumulator } from '../../../src/sparql/expressions/aggregates.js';
import { compileCondition, compileExpression } from '../../../src/sparql/expressions/compile.js';
import { compareValues } from '../../../src/sparql/expressions/order.js';
import { integerValue, valueOf } from '../../../src/sparql/expressions/value.js';
import { usedBy } from '../../../src/sparql/variables.js';
import { partsOfTriple } from '../../../src/terms/encoded-term.js';

/** Thrown for a request that is too much work for a quick test. */
export class TooLarge extends Error {}

const MAX_ROWS = 20_000;
const MAX_WORK = 300_000;
const ENVIRONMENT = { now: new Date(0), solution: 0 };
const TRUTHS = ['#boolean false', '#boolean true'];

const compatible = (a, b) => Object.keys(a).every((name) => (b[name] ?? a[name]) === a[name]);
const solutionOf = (entries) => Object.fromEntries(entries.filter(([, term]) => term !== undefined));
const restricted = (row, names) => solutionOf(names.map((name) => [name, row[name]]));
const keyOf = (row) => JSON.stringify(Object.entries(row).sort());

export const unique = (items, key = JSON.stringify) => [
  ...new Map(items.map((item) => [key(item), item])).values(),
];

function groupBy(items, key) {
  const groups = new Map();
  for (const item of items) {
    const name = key(item);
    (groups.get(name) ?? groups.set(name, []).get(name)).push(item);
  }
  return groups;
}

/** The one solution that makes the terms equal to the codes, or none. */
function match(terms, codes) {
  const row = {};
  return terms.every((term, at) => (isVariable(term) ? (row[term] ??= codes[at]) : term) === codes[at])
    ? [row]
    : [];
}

export class Reference {
  /** A quad is an array of four codes. */
  constructor(quads, dataset, unionDefaultGraph) {
    const graphs = groupBy(quads, (quad) => quad[3]);
    const merge = (names) =>
      unique(
        names.flatMap((name) => graphs.get(name) ?? []),
        ([s, p, o]) => `${s} ${p} ${o}`,
      );
    const names = dataset?.named ?? [...graphs.keys()].filter((name) => name !== '');
    this.defaultGraph = merge(dataset?.default ?? (unionDefaultGraph ? [...graphs.keys()] : ['']));
    this.namedGraphs = new Map(names.map((name) => [name, graphs.get(name) ?? []]));
    this.work = 0;
  }

  spend(work) {
    if ((this.work += work) > MAX_WORK) throw new TooLarge();
  }

  /** Inside EXISTS, `outer` is the solution under test. Its variables act as constants, except inside subqueries. */
  solutions(operation, graph = this.defaultGraph, outer = {}) {
    const rows = this.evaluate(operation, graph, outer);
    this.spend(1 + rows.length);
    if (rows.length > MAX_ROWS) throw new TooLarge();
    return rows.filter((row) => compatible(row, outer));
  }

  evaluate(operation, graph, outer) {
    const of = (part) => this.solutions(part, graph, outer);
    const alone = () => this.solutions(operation.input, graph);
    const holds = (row) => this.compute(operation.condition, graph, { ...outer, ...row }, compileCondition);
    switch (operation.type) {
      case 'triple':
        this.spend(graph.length / 8);
        return graph.flatMap((triple) => match(operation.terms, triple));
      case 'path':
        return this.pathSolutions(operation, graph);
      case 'join': {
        const terms = operation.inputs.filter(({ type }) => type === 'tripleTerm');
        const others = operation.inputs.filter(({ type }) => type !== 'tripleTerm');
        return this.takeApart(
          others.reduce((rows, part) => this.join(rows, of(part)), [{}]),
          terms,
        );
      }
      case 'union':
        return operation.inputs.flatMap(of);
      case 'leftJoin':
        return this.withPartners(of(operation.left), of(operation.right), (row, partners) => {
          const joined = partners.map((other) => ({ ...row, ...other }));
          const kept = operation.condition ? joined.filter(holds) : joined;
          return kept.length > 0 ? kept : [row];
        });
      case 'minus':
        return this.withPartners(of(operation.left), of(operation.right), (row, partners) =>
          partners.some((other) => Object.keys(other).some((name) => name in row)) ? [] : [row],
        );
      case 'filter':
        return of(operation.input).filter(holds);
      case 'extend':
        return of(operation.input).map((row) => {
          const value = this.compute(operation.expression, graph, { ...outer, ...row });
          return value ? { ...row, [operation.variable]: value.term } : row;
        });
      case 'graph':
        return [...this.namedGraphs].flatMap(([name, triples]) =>
          match([operation.name], [name]).flatMap((row) =>
            this.join([row], this.solutions(operation.input, triples, outer)),
          ),
        );
      case 'values':
        return operation.rows.map((codes) =>
          solutionOf(operation.variables.map((name, at) => [name, codes[at]])),
        );
      case 'group':
        return this.group(operation, alone(), graph);
      case 'orderBy':
        return this.sort(operation.keys, alone(), graph);
      case 'project':
        return alone().map((row) => restricted(row, operation.variables));
      case 'distinct':
        return unique(alone(), keyOf);
      case 'slice':
        return alone().slice(operation.offset, operation.offset + operation.limit);
    }
  }

  /** What `combine` makes of each solution on the left and those on the right that are compatible with it. */
  withPartners(left, right, combine) {
    const isEverywhere = (name) => [left, right].every((rows) => rows.every((row) => name in row));
    const names = Object.keys(left[0] ?? {}).filter(isEverywhere);
    const key = (row) => names.map((name) => row[name]).join(' ');
    const buckets = groupBy(right, key);
    return left.flatMap((row) => {
      const bucket = buckets.get(key(row)) ?? [];
      this.spend(bucket.length);
      return combine(
        row,
        bucket.filter((other) => compatible(row, other)),
      );
    });
  }

  join(left, right) {
    return this.withPartners(left, right, (row, partners) => partners.map((other) => ({ ...row, ...other })));
  }

  /** Applies the patterns of triple terms, outermost first. */
  takeApart(rows, patterns) {
    const next = patterns.find(({ term }) => !patterns.some(({ parts }) => parts.includes(term)));
    if (!next) return rows;
    const matched = rows.flatMap((row) =>
      row[next.term][0] === '(' ? this.join([row], match(next.parts, partsOfTriple(row[next.term]))) : [],
    );
    return this.takeApart(
      matched,
      patterns.filter((pattern) => pattern !== next),
    );
  }

  compute(expression, graph, row, compile = compileExpression) {
    this.spend(1);
    const decided = (part) => {
      if (part.type === 'call') return { ...part, args: part.args.map(decided) };
      if (part.type !== 'exists') return part;
      return { type: 'constant', term: TRUTHS[Number(this.solutions(part.pattern, graph, row).length > 0)] };
    };
    const names = [...usedBy(expression)];
    return compile(
      decided(expression),
      names,
      ENVIRONMENT,
    )(names.map((name) => row[name] && valueOf(row[name])));
  }

  group({ keys, aggregates }, rows, graph) {
    const groups = keys.length > 0 ? groupBy(rows, (row) => keyOf(restricted(row, keys))).values() : [rows];
    return Array.from(groups, (members) => ({
      ...restricted(members[0], keys),
      ...solutionOf(aggregates.map((one) => [one.variable, this.aggregate(one, members, graph)?.term])),
    }));
  }

  aggregate(aggregate, rows, graph) {
    const { name, distinct, expression } = aggregate;
    const visible = (row) => solutionOf(Object.entries(row).filter(([variable]) => !isHidden(variable)));
    if (!expression) return integerValue((distinct ? unique(rows.map(visible), keyOf) : rows).length);
    const all = rows.map((row) => this.compute(expression, graph, row));
    const values = distinct ? unique(all, (value) => value?.term) : all;
    if (name === 'count') return integerValue(values.filter(Boolean).length);
    const accumulator = createAccumulator(aggregate);
    for (const value of values) accumulator.add(value);
    return accumulator.result();
  }

  sort(keys, rows, graph) {
    const compare = (a, b) =>
      keys.reduce((order, key, at) => order || compareValues(a[at], b[at]) * (key.descending ? -1 : 1), 0);
    return rows
      .map((row) => ({ row, values: keys.map(({ expression }) => this.compute(expression, graph, row)) }))
      .sort((a, b) => compare(a.values, b.values))
      .map(({ row }) => row);
  }

  pathSolutions({ subject, path, object }, graph) {
    const constants = [subject, object].map((end) => (isVariable(end) ? undefined : end));
    return this.pairs(path, graph, ...constants).flatMap((pair) => match([subject, object], pair));
  }

  /** The ends of a path's matches. A path of no steps holds for the graph's nodes, and for a constant end. */
  pairs(path, graph, start, end) {
    this.spend(graph.length / 8);
    switch (path.type) {
      case 'link':
        return graph.filter(([, p]) => p === path.iri).map(([s, , o]) => [s, o]);
      case 'negated':
        return graph.filter(([, p]) => !path.iris.includes(p)).map(([s, , o]) => [s, o]);
      case 'inverse':
        return this.pairs(path.path, graph, end, start).map(([s, o]) => [o, s]);
      case 'alternative':
        return path.paths.flatMap((part) => this.pairs(part, graph, start, end));
      case 'sequence':
        return path.paths
          .map((part, at, { length }) => this.pairs(part, graph, at === 0 && start, at === length - 1 && end))
          .reduce((before, after) => {
            const onward = groupBy(after, ([s]) => s);
            return before.flatMap(([s, stop]) => (onward.get(stop) ?? []).map(([, o]) => [s, o]));
          });
      default:
        return this.closure(path, graph, start, end);
    }
  }

  closure({ type, path }, graph, start, end) {
    if (end && !start) {
      return this.closure({ type, path: { type: 'inverse', path } }, graph, end).map(([s, o]) => [o, s]);
    }
    const steps = groupBy([...this.pairs(path, graph), ...this.pairs(path, graph, start)], ([s]) => s);
    const next = (node) => (steps.get(node) ?? []).map(([, o]) => o);
    const starts = start ? [start] : new Set(graph.flatMap(([s, , o]) => [s, o]));
    return [...starts].flatMap((from) => {
      const reached = new Set(type === 'oneOrMore' ? next(from) : [from, ...next(from)]);
      if (type !== 'zeroOrOne') for (const node of reached) for (const to of next(node)) reached.add(to);
      this.spend(reached.size);
      return Array.from(reached, (to) => [from, to]);
    });
  }
}
