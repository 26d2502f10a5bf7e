/** Random graph patterns. All draw on a few variables, so that they join, and so that scopes clash. */
import { times } from '../../open-test-store.js';
import { GRAPHS, LINKS } from './data.js';

const NODE_VARIABLES = ['?a', '?a', '?a', '?b', '?b', '?c'];
const VALUE_VARIABLES = ['?x', '?x', '?y'];
const VARIABLES = [...NODE_VARIABLES, ...VALUE_VARIABLES, '?g'];
const RELATIONS = ['<', '<=', '>', '>=', '=', '!='];

/** Keys under which only equal terms tie, and which do not leave the order of two datatypes to the engine. */
const tieBreakers = (name) => `STR(${name}) STR(DATATYPE(${name})) LANG(${name}) ${name}`;

export class Patterns {
  constructor(terms) {
    this.terms = terms;
    this.random = terms.random;
    this.aliases = 0;
  }

  /** Calls one of the `[weight, make]` options. */
  choose(...options) {
    let ticket = this.random.below(options.reduce((sum, [weight]) => sum + weight, 0));
    return options.find(([weight]) => (ticket -= weight) < 0)[1]();
  }

  several(most, make) {
    return times(1 + this.random.below(most), make);
  }

  /** Mostly one of `scope`, and else one that may well be out of scope. */
  variable(scope) {
    return this.random.pick(scope.size > 0 && this.random.chance(80) ? [...scope] : VARIABLES);
  }

  /** Like all that take a `scope`, it adds the variables that it binds. */
  bind(scope, names) {
    const name = this.random.pick(names);
    scope.add(name);
    return name;
  }

  constant() {
    const { terms } = this;
    return this.choose(
      [6, () => terms.iri()],
      [4, () => terms.literal()],
      [1, () => this.random.pick([':absent', ':g2', '"absent"', terms.tripleTerm()])],
    );
  }

  node(scope) {
    return this.choose(
      [40, () => this.bind(scope, NODE_VARIABLES)],
      [5, () => this.terms.iri()],
      [2, () => this.bind(scope, VARIABLES)],
      [1, () => '[]'],
    );
  }

  tripleTerm(scope) {
    const { random } = this;
    const predicate = random.chance(50) ? this.bind(scope, ['?p']) : random.pick(LINKS);
    const object = random.chance(15) ? this.tripleTerm(scope) : this.node(scope);
    return `<<( ${this.node(scope)} ${predicate} ${object} )>>`;
  }

  path(depth) {
    const { random } = this;
    const link = () => random.pick([...LINKS, ...LINKS, ':v']);
    if (depth === 0) return link();
    const part = () => this.path(random.below(depth));
    return this.choose(
      [6, () => `(${part()})${random.pick(['*', '+', '?'])}`],
      [2, () => `(${part()}/${part()})`],
      [2, () => `(${part()}|${part()})`],
      [2, () => `(^${part()})`],
      [1, () => `!(${this.several(2, () => random.pick(['', '', '^']) + link()).join('|')})`],
    );
  }

  triple(scope) {
    const { random } = this;
    const subject = this.node(scope);
    let object = this.node(new Set());
    if (object === subject) object = this.node(new Set());
    const useObject = () => (object[0] === '?' ? this.bind(scope, [object]) : object);
    const value = () => (random.chance(92) ? this.bind(scope, VALUE_VARIABLES) : this.terms.literal());
    const rest = this.choose(
      [10, () => `${random.pick(LINKS)} ${useObject()}`],
      [6, () => `${random.pick([':v', ':v', ':l'])} ${value()}`],
      [2, () => `${this.bind(scope, ['?p'])} ${random.chance(50) ? useObject() : value()}`],
      [1, () => `:t ${random.chance(80) ? this.tripleTerm(scope) : value()}`],
      [3, () => `${this.path(1 + random.below(3))} ${random.chance(92) ? useObject() : this.constant()}`],
    );
    return `${subject} ${rest} .`;
  }

  condition(scope, depth) {
    const { random, terms } = this;
    const name = this.variable(scope);
    const value = [...scope].find((other) => VALUE_VARIABLES.includes(other)) ?? name;
    const relation = random.pick(RELATIONS);
    const other = () => this.condition(scope, depth - 1);
    const nests = Number(depth > 0);
    return this.choose(
      [3, () => `${value} ${relation} ${random.chance(75) ? terms.integer() : terms.literal()}`],
      [1, () => `${terms.integer()} ${relation} ${value}`],
      [1, () => `(${value} >= ${terms.integer()} && ${value} < ${terms.size})`],
      [2, () => `${name} ${random.pick(['=', '!='])} ${this.constant()}`],
      [2, () => `${name} ${random.pick(['=', '!=', '!='])} ${this.variable(scope)}`],
      [1, () => `sameTerm(${name}, ${random.chance(50) ? this.constant() : this.variable(scope)})`],
      [1, () => `${name} ${random.pick(['IN', 'NOT IN'])} (${this.several(4, () => this.constant())})`],
      [1, () => `STRSTARTS(STR(${name}), "${random.pick(['http://e/n', 'http://e/n1', '1', 'a', ''])}")`],
      [1, () => `STRSTARTS(${value}, "${random.pick(['a', 'ab', ''])}")`],
      [3, () => `${random.pick(['', '!'])}${random.pick(['BOUND', 'BOUND', 'isIRI', 'isBlank'])}(${name})`],
      [3 * nests, () => `(${other()} ${random.pick(['||', '||', '&&'])} ${other()})`],
      [nests, () => `!(${other()})`],
      [6 * nests, () => `${random.pick(['', 'NOT '])}EXISTS ${this.group(new Set(), depth - 1)}`],
    );
  }

  expression(scope, depth) {
    const name = () => this.variable(scope);
    return this.choose(
      [3, name],
      [2, () => this.constant()],
      [2, () => `${name()} + 1`],
      [1, () => `IRI(STR(${name()}))`],
      [1, () => `TRIPLE(${name()}, :p, ${name()})`],
      [2, () => `COALESCE(${name()}, ${this.constant()})`],
      [1, () => `IF(${this.condition(scope, depth)}, ${name()}, ${this.constant()})`],
      [1, () => this.condition(scope, depth)],
    );
  }

  values(scope) {
    const names = [...new Set(this.several(2, () => this.bind(scope, VARIABLES)))];
    const cell = (name) =>
      this.choose(
        [3, () => 'UNDEF'],
        [2, () => this.constant()],
        [7, () => (VALUE_VARIABLES.includes(name) ? this.terms.integer() : this.terms.iri())],
      );
    const rows = times(this.random.below(6), () => `(${names.map(cell).join(' ')})`);
    return `VALUES (${names.join(' ')}) { ${rows.join(' ')} }`;
  }

  /** A variable that AS may set: one that is not in scope, though other groups may have it. */
  target(scope) {
    const name = this.random.pick(VARIABLES);
    return this.bind(scope, [scope.has(name) ? `?z${this.aliases++}` : name]);
  }

  graphName(scope) {
    return this.choose(
      [8, () => this.bind(scope, ['?g'])],
      [1, () => this.bind(scope, ['?h', '?a'])],
      [4, () => this.random.pick([...GRAPHS, ...GRAPHS, ':g9'])],
    );
  }

  element(scope, depth) {
    const inner = (into = scope) => this.group(into, depth - 1);
    const nests = Number(depth > 0);
    return this.choose(
      [7, () => this.triple(scope)],
      [4, () => `FILTER(${this.condition(scope, depth)})`],
      [2, () => `BIND(${this.expression(scope, depth)} AS ${this.target(scope)})`],
      [2, () => this.values(scope)],
      [5 * nests, () => `OPTIONAL ${inner()}`],
      [3 * nests, () => `${inner()} UNION ${inner()}`],
      [3 * nests, () => `MINUS ${inner(new Set())}`],
      [4 * nests, () => `GRAPH ${this.graphName(scope)} ${inner()}`],
      [2 * nests, inner],
      [3 * nests, () => `{ ${this.select(scope, depth - 1)} }`],
    );
  }

  group(outer, depth) {
    const scope = new Set();
    const first = this.random.chance(75) ? [this.triple(scope)] : [];
    const count = depth > 0 ? 1 + this.random.below(2) : this.random.below(2);
    const elements = [...first, ...times(count, () => this.element(scope, depth))];
    for (const name of scope) outer.add(name);
    return `{ ${elements.join(' ')} }`;
  }

  aggregate(scope, keys) {
    const { random } = this;
    const name = this.variable(scope);
    const distinct = random.pick(['', '', 'DISTINCT ']);
    const number = `COALESCE(xsd:integer(${name}), 1)`;
    return this.choose(
      [3, () => `COUNT(${distinct}*)`],
      [3, () => `COUNT(${distinct}${name})`],
      [2, () => `SUM(${distinct}${random.pick([name, number])})`],
      [1, () => `FLOOR(AVG(${distinct}${number}))`],
      [2, () => `${random.pick(['MIN', 'MAX'])}(${random.pick([number, `STR(${name})`])})`],
      [1, () => `STRLEN(GROUP_CONCAT(${distinct}STR(${name}); SEPARATOR="--"))`],
      [keys.length, () => `SAMPLE(${keys[0]})`],
    );
  }

  /** Any ORDER BY is total, so that a LIMIT has one right answer. `dataset` goes before WHERE. */
  select(outer, depth, dataset = '') {
    const { random } = this;
    const scope = new Set();
    const where = this.group(scope, depth);
    const some = () => [...new Set(this.several(3, () => this.variable(scope)))];
    let selected = some();
    let grouping = '';
    const computed = [];
    if (random.chance(30)) {
      selected = random.chance(70) ? selected.slice(0, 2) : [];
      if (selected.length > 0) grouping = `GROUP BY ${selected.join(' ')}`;
      if (random.chance(20)) grouping += ` HAVING(COUNT(*) ${random.pick(RELATIONS)} 2)`;
      computed.push(...this.several(2, () => this.aggregate(scope, selected)));
    } else {
      if (random.chance(50)) selected = [...new Set([...selected, ...scope])];
      if (random.chance(15)) computed.push(this.expression(scope, 0));
    }
    for (const name of selected) scope.add(name);
    const aliases = computed.map(() => this.target(scope));
    const names = [...selected, ...aliases];
    for (const name of names) outer.add(name);

    const head = [...selected, ...computed.map((text, at) => `(${text} AS ${aliases[at]})`)].join(' ');
    const distinct = random.pick(['', '', 'DISTINCT ']);
    const order = random.chance(30) ? this.order(names) : '';
    return `SELECT ${distinct}${head} ${dataset} WHERE ${where} ${grouping} ${order}`;
  }

  order(names) {
    const { random } = this;
    const name = random.pick(names);
    const first = `${random.pick(['ASC', 'DESC'])}(${random.pick([`${name} + 0`, `STR(${name})`])})`;
    const limit = random.chance(80) ? `LIMIT ${random.below(2 * this.terms.size)}` : '';
    const offset = random.chance(25) ? `OFFSET ${random.below(3)}` : '';
    return `ORDER BY ${first} ${names.map(tieBreakers).join(' ')} ${limit} ${offset}`;
  }
}
