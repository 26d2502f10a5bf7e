/** Random queries and updates, each as `{ text, unionDefaultGraph }`. */
import { GRAPHS, LINKS, PROLOGUE } from './data.js';
import { Patterns } from './patterns.js';

export class Requests extends Patterns {
  query(depth) {
    const dataset = this.dataset('FROM');
    const scope = new Set();
    const text = this.choose(
      [5, () => `SELECT * ${dataset} ${this.group(scope, depth)}`],
      [1, () => `SELECT * ${dataset} { GRAPH ?g ${this.group(scope, depth)} }`],
      [4, () => this.select(scope, depth, dataset)],
      [1, () => `ASK ${dataset} ${this.group(scope, depth)}`],
      [1, () => this.construct(dataset, depth)],
    );
    return { text: PROLOGUE + text, unionDefaultGraph: this.random.chance(15) };
  }

  /** On a large dataset, a join of several batches, of which few rows are wanted. */
  topOfLongJoin() {
    const where = '?a ?p ?b . ?b ?r ?c . OPTIONAL { ?a :v ?x }';
    const order = `ORDER BY ${this.random.pick(['ASC', 'DESC'])}(?x) ?a ?b LIMIT ${1 + this.random.below(500)}`;
    return { text: `${PROLOGUE}SELECT ?a ?b ?x { ${where} } ${order}`, unionDefaultGraph: false };
  }

  update(depth) {
    const steps = this.several(2, () => this.step(depth));
    return { text: PROLOGUE + steps.join(' ;\n'), unionDefaultGraph: false };
  }

  dataset(keyword) {
    const { random } = this;
    if (random.chance(85)) return '';
    const clause = () => `${keyword} ${random.pick(['', 'NAMED '])}${random.pick([...GRAPHS, ':g9'])}`;
    return [`${keyword} :g1`, ...random.some(3, clause)].join(' ');
  }

  construct(dataset, depth) {
    const scope = new Set();
    const where = this.group(scope, depth);
    return `CONSTRUCT { ${this.several(3, () => this.template(scope, true)).join(' ')} } ${dataset} ${where}`;
  }

  template(scope, allowsBlankNodes) {
    const node = () =>
      this.choose(
        [8, () => this.variable(scope)],
        [2, () => this.terms.iri()],
        [Number(allowsBlankNodes), () => '_:made'],
      );
    const predicate = scope.has('?p') ? '?p' : this.random.pick([...LINKS, ':v']);
    const object = this.choose(
      [8, node],
      [1, () => this.constant()],
      [1, () => `<<( ${node()} :p ${node()} )>>`],
    );
    return `${node()} ${predicate} ${object} .`;
  }

  /** Some of the triples that `make` gives go into a GRAPH. */
  quads(make, names = GRAPHS) {
    const quad = () => (this.random.chance(35) ? `GRAPH ${this.random.pick(names)} { ${make()} }` : make());
    return `{ ${this.several(3, quad).join(' ')} }`;
  }

  modify(depth) {
    const { random } = this;
    const scope = new Set();
    const where = this.group(scope, depth);
    const names = [...GRAPHS, ':g9', '?g', '?a'];
    const deletion = `DELETE ${this.quads(() => this.template(scope, false), names)}`;
    const insertion = `INSERT ${this.quads(() => this.template(scope, true), names)}`;
    const change = random.pick([deletion, insertion, `${deletion} ${insertion}`]);
    const target = random.chance(15) ? `WITH ${random.pick(GRAPHS)}` : '';
    return `${target} ${change} ${this.dataset('USING')} WHERE ${where}`;
  }

  step(depth) {
    const { random, terms } = this;
    const fact = () => `${terms.iri()} ${random.pick(LINKS)} ${this.constant()} .`;
    const graph = () => random.pick(['DEFAULT', ...GRAPHS.map((name) => `GRAPH ${name}`)]);
    return this.choose(
      [10, () => this.modify(depth)],
      [2, () => `${random.pick(['INSERT', 'DELETE'])} DATA ${this.quads(fact)}`],
      [
        2,
        () =>
          `DELETE WHERE ${this.quads(() => `?a ${random.pick(LINKS)} ${random.pick(['?b', '?c'])} .`, ['?g'])}`,
      ],
      [
        1,
        () => `${random.pick(['CLEAR', 'DROP'])} SILENT ${random.pick(['ALL', 'NAMED', graph(), graph()])}`,
      ],
      [2, () => `${random.pick(['ADD', 'COPY', 'MOVE'])} SILENT ${graph()} TO ${graph()}`],
    );
  }
}
