/** The shapes of request for which Oxigraph 0.5 departs from the specification. The reference still checks them. */
import { isVariable } from '../../../src/sparql/algebra.js';
import { inScope, mentioned, usedBy } from '../../../src/sparql/variables.js';

/** Whether some part of the algebra, however deep, passes the test. */
function has(node, test) {
  if (typeof node !== 'object' || node === null) return false;
  return test(node) || Object.values(node).some((part) => has(part, test));
}

const ofType = (pattern) => (node) => pattern.test(node.type);
const inside = (type, test) => (parsed) => has(parsed, (node) => node.type === type && test(node));

const DEPARTURES = [
  // A merge of graphs is a set, but Oxigraph matches a triple once for each graph that has it.
  (_, { text, unionDefaultGraph }) => unionDefaultGraph || /(FROM|USING) :.*\1 :/.test(text),
  // Likewise, a graph that is named twice is one graph.
  (_, { text }) => /NAMED (:g\d).*NAMED \1/.test(text),
  // GRAPH evaluates its whole group once in each graph. Oxigraph only passes the name down to the triple patterns.
  inside('graph', ({ input }) => has(input, ofType(/minus|values|project|extend|exists|graph/))),
  // For the same reason it binds the graph's variable inside the group, where it is not yet bound.
  inside('graph', ({ name, input }) => mentioned(input).has(name)),
  // A path of no steps leads from a constant to itself, even if the graph does not have that term.
  inside(
    'path',
    ({ subject, path, object }) => ![subject, object].every(isVariable) && has(path, ofType(/zeroOr/)),
  ),
  // Between variables, it holds only for the graph's own nodes. Oxigraph lets in those of other graphs through a join.
  inside('graph', ({ input }) => has(input, ofType(/zeroOr/))),
  // MINUS compares its two sides alone. Inside OPTIONAL, Oxigraph takes the outer variables to be shared.
  inside('leftJoin', ({ right }) => has(right, ofType(/minus/))),
  // An EXISTS sees only the variables of its own group. Oxigraph may show it those of a neighbouring group.
  inside('join', (join) =>
    inside(
      'filter',
      ({ input, condition }) =>
        has(condition, ofType(/exists/)) &&
        [...usedBy(condition)].some((name) => inScope(join).has(name) && !inScope(input).has(name)),
    )(join),
  ),
  // An alternative is a union, which keeps repeats. Oxigraph drops them.
  inside('path', ({ path }) => !/OrMore|OrOne/.test(path.type) && has(path, ofType(/alternative/))),
  // A negated set matches once for each triple. Oxigraph counts so too, except where it knows both ends.
  inside('path', ({ path }) => !/OrMore|OrOne/.test(path.type) && has(path, ofType(/negated/))),
  // A subquery hides the variables that it does not select. Oxigraph moves filters on them inside.
  inside(
    'filter',
    ({ input, condition }) =>
      has(input, ofType(/project/)) && [...usedBy(condition)].some((name) => !inScope(input).has(name)),
  ),
  // A blank node in a pattern is no part of a solution, but Oxigraph tells solutions apart by it.
  (_, { text }) => text.includes('COUNT(DISTINCT *)') && /\[\]|<<\(|\/[:(!]|\)\//.test(text),
  // All deletions come before all insertions. Oxigraph makes both for one solution after another.
  inside('modify', (step) => step.delete.length > 0 && step.insert.length > 0),
  // Not a fault, as the specification allows both: Oxigraph keeps a graph that an earlier step has emptied, or takes a
  // missing one as empty, and so clears the target.
  ({ steps }) => steps?.slice(1).some(ofType(/copy|move/)),
  // Without GROUP BY there is always one group. Oxigraph has none if it can tell beforehand that there is no solution.
  inside(
    'group',
    ({ keys, input }) =>
      keys.length === 0 && has(input, ({ rows, name }) => rows?.length === 0 || name === 'bound'),
  ),
  // EXISTS substitutes the solution's values, so they are no variables for MINUS to share. For a variable that BIND or
  // a subquery sets, the specification defines no result.
  inside('exists', ({ pattern }) => has(pattern, ofType(/minus|extend|project/))),
];

export const departs = (parsed, request) => DEPARTURES.some((covers) => covers(parsed, request));
