/**
 * Where Traqula departs from SPARQL 1.2. `explainsAcceptance` is for a request that only Traqula takes: it gets our
 * message, and must find the fault in Traqula's tree too. `explainsRefusal` is for one that only Traqula refuses: it
 * gets Traqula's message, and must show that Traqula takes the request once that one cause is out of the way.
 */
import { tokensOf } from './mutations.js';
import {
  binds,
  bindsBeforeSelect,
  find,
  groupingsOf,
  has,
  is,
  isGrouped,
  nameOf,
  selectsAll,
  setsAgain,
} from './traqula-tree.js';

/** `isInTree` gets the tree and what the pattern captures from our message. */
const missed = (pattern, isInTree) => ({
  explainsAcceptance({ message, tree }) {
    const match = pattern.exec(message);
    return match !== null && isInTree(tree, match[1]);
  },
});

/** For one of Traqula's checks beyond the grammar. `applies` gets the tree and what the pattern captures. */
const overStrict = (pattern, applies) => ({
  explainsRefusal({ text, message, askTraqula }) {
    const match = pattern.exec(message);
    const tree = match && askTraqula(text, { skipValidation: true }).result;
    return Boolean(tree) && applies(tree, match[1]);
  },
});

/** For a fault of Traqula's lexer. `rewrite` gives the same request in tokens that it can read. */
const misread = (rewrite) => ({
  explainsRefusal: ({ text, askTraqula }) => !askTraqula(rewrite(text)).error,
});

const someSelect = (tree, test) => find(tree, is('select')).some(test);
const isDistinctCall = (node) => node.subType === 'functionCall' && node.distinct;

export const DEPARTURES = [
  {
    name: 'misses many targets of AS that are in scope already',
    example: 'SELECT (1 AS ?o) { ?s ?p ?o }',
    ...missed(/\?(\S+) is already in scope/, setsAgain),
  },
  {
    name: 'misses ungrouped variables in a subquery, beside an aggregate or without GROUP BY',
    example: 'SELECT ?s (SUM(?o) AS ?n) { ?s ?p ?o }',
    ...missed(/\?(\S+) must be in GROUP BY/, (tree, name) =>
      someSelect(tree, (select) => {
        const uses = (column) =>
          has(
            column.expression ?? column,
            (node) => is('variable')(node) && node.value === name,
            is('aggregate', 'patternOperation'),
          );
        const at = select.variables.findIndex(uses);
        const isSetBefore = binds(select.variables.slice(0, at), name);
        return at >= 0 && isGrouped(select) && !isSetBefore && !bindsBeforeSelect(select, name);
      }),
    ),
  },
  {
    name: 'takes SELECT * over groups in a subquery or without GROUP BY',
    example: 'SELECT * {} HAVING (COUNT(*) > 1)',
    ...missed(/SELECT \* cannot/, (tree) =>
      someSelect(tree, (select) => selectsAll(select) && isGrouped(select)),
    ),
  },
  {
    name: 'takes a variable twice in the head of VALUES',
    example: 'ASK { VALUES (?a ?a) {} }',
    ...missed(/VALUES lists \?(\S+) twice/, (tree, name) =>
      find(tree, is('values')).some(
        ({ variables }) => variables.filter(({ value }) => value === name).length > 1,
      ),
    ),
  },
  {
    name: 'takes a list or a property list, and so a blank node, as a subject to delete',
    example: 'DELETE WHERE { [ <ex:p> ?o ] }',
    ...missed(/A blank node cannot be deleted/, (tree) =>
      find(tree, is('deletedata', 'deletewhere', 'modify')).some((step) =>
        has(step.data ?? step.delete, is('blankNode')),
      ),
    ),
  },
  {
    name: 'takes a blank node label that is also in a subquery or in an EXISTS outside the pattern',
    example: 'ASK { _:a ?p ?o { SELECT * { _:a ?p ?o } } }',
    ...missed(/shared by two basic graph patterns/, (tree) => {
      const labelsIn = (node) => find(node, is('blankNode')).map(({ label }) => label);
      const all = labelsIn(find(tree, is('bgp')));
      const count = (labels, label) => labels.filter((other) => other === label).length;
      return find(tree, (node) => node.type === 'query').some(({ where }) =>
        labelsIn(where).some((label, _, inside) => count(inside, label) < count(all, label)),
      );
    }),
  },
  {
    name: 'takes an aggregate in a FILTER or a BIND inside an EXISTS of SELECT, HAVING or ORDER BY',
    example: 'SELECT (EXISTS { FILTER(COUNT(*)) } AS ?e) {}',
    ...missed(/: Aggregates are only allowed/, (tree) =>
      find(tree, is('patternOperation')).some((exists) => has(exists, is('aggregate'), is('select'))),
    ),
  },
  {
    name: 'takes a custom aggregate as a whole FILTER or key of GROUP BY, or inside an aggregate',
    example: 'ASK { FILTER <ex:f>(DISTINCT ?a) }',
    ...missed(/DISTINCT makes this call an aggregate/, (tree) =>
      has(
        tree,
        (node) =>
          (is('filter')(node) && isDistinctCall(node.expression)) ||
          (is('aggregate', 'patternOperation')(node) && has(node, isDistinctCall)) ||
          (node.type === 'query' && groupingsOf(node).some(isDistinctCall)),
      ),
    ),
  },
  {
    name: 'takes rdf:langString or rdf:dirLangString as the datatype of a literal without a language tag',
    example: 'ASK { ?s ?p "a"^^<http://www.w3.org/1999/02/22-rdf-syntax-ns#langString> }',
    ...missed(/is written with a language tag/, (tree) =>
      has(tree, (node) => /(?:l|dirL)angString$/.test(node.langOrIri?.value)),
    ),
  },
  {
    name: 'refuses a variable that is selected twice',
    example: 'SELECT ?a ?a {}',
    ...overStrict(/^Variable (\S+) used more than once in SELECT/, (tree, name) =>
      someSelect(tree, ({ variables }) =>
        variables.some((column, at) => column.value === name && binds(variables.slice(0, at), name)),
      ),
    ),
  },
  {
    name: 'takes variables that a subquery does not select to be in scope of a BIND',
    example: 'ASK { { SELECT ?a {} VALUES ?b { 1 } } BIND(1 AS ?b) }',
    ...overStrict(
      /^Variable used to bind is already bound \(\?(\S+)\)/,
      (tree, name) =>
        !setsAgain(tree, name) && someSelect(tree, (select) => has(select, (node) => nameOf(node) === name)),
    ),
  },
  {
    name: "takes a subquery's variables to be in scope of SELECT after grouping has dropped them",
    example: 'SELECT (COUNT(*) AS ?a) { SELECT ?a {} }',
    ...overStrict(
      /^Target id of 'AS' \(\?(\S+)\) already used in subquery/,
      (tree, name) => !setsAgain(tree, name) && someSelect(tree, isGrouped),
    ),
  },
  {
    name: 'refuses to select over groups a variable of the VALUES at the end, which is joined after grouping',
    example: 'SELECT ?b {} GROUP BY ?a VALUES ?b { 1 }',
    ...overStrict(/^(?:Variable not allowed in|Use of ungrouped variable in) projection/, (tree) =>
      someSelect(tree, ({ values, variables }) =>
        find(variables, is('variable')).some(({ value }) => binds(values, value)),
      ),
    ),
  },
  {
    name: 'cannot read a decimal without a digit before its point',
    example: 'ASK { ?s ?p .5 }',
    ...misread((text) =>
      tokensOf(text).reduce(
        (result, token) =>
          /^[+-]?\.\d+$/.test(token) ? result.replace(token, token.replace('.', '0.')) : result,
        text,
      ),
    ),
  },
  {
    name: 'reads NOT EXISTS only with exactly one space, and the like of NOT IN or INSERT DATA not without one',
    example: 'ASK { FILTER NOT\nEXISTS {} }',
    ...misread((text) => text.replace(/\b(NOT|INSERT|DELETE)\s*(EXISTS|IN|DATA|WHERE)\b/gi, '$1 $2')),
  },
];
