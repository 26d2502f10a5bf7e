/** Random datasets, as TriG, and the vocabulary that the queries share with them. */
import { times } from '../../open-test-store.js';

export const PROLOGUE = 'PREFIX : <http://e/> PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>\n';

/** `:g1` is also a subject and an object. `:g9` never has a triple. */
export const GRAPHS = [':g1', ':g2', ':g3'];
export const LINKS = [':p', ':q'];

const LITERALS = [
  '"a"',
  '"ab"',
  '"b"',
  '""',
  '"ab"@en',
  '"ab"@fr',
  'true',
  '1.5',
  '"2.25"^^xsd:double',
  '"2020-01-01T00:00:00Z"^^xsd:dateTime',
  '"2021-06-01T12:00:00Z"^^xsd:dateTime',
  '"x"^^:custom',
];

/**
 * Oxigraph is not given these: it stores a number by its value and so merges terms, and it panics when it compares two
 * strings that have a base direction.
 */
const ODD_LITERALS = [
  '"b"@en--rtl',
  '01',
  '2.0',
  '"1"^^xsd:short',
  '"3"^^xsd:float',
  '"NaN"^^xsd:double',
  '"x"^^xsd:integer',
];

/** The terms of one dataset. `size` is its number of nodes, and of integers. */
export class Vocabulary {
  constructor(random, size, hasOddLiterals) {
    Object.assign(this, { random, size, hasOddLiterals });
  }

  iri() {
    return this.random.chance(6) ? ':g1' : `:n${this.random.below(this.size)}`;
  }

  node() {
    return this.random.chance(12) ? `_:k${this.random.below(Math.ceil(this.size / 3))}` : this.iri();
  }

  integer() {
    return String(this.random.below(this.size));
  }

  literal() {
    const { random } = this;
    if (this.hasOddLiterals && random.chance(40)) return random.pick(ODD_LITERALS);
    return random.chance(35) ? this.integer() : random.pick(LITERALS);
  }

  tripleTerm(node = () => this.iri()) {
    const object = this.random.chance(20) ? this.tripleTerm(node) : node();
    return `<<( ${node()} ${this.random.pick(LINKS)} ${object} )>>`;
  }
}

/** `:p` and `:q` link nodes, `:v` has integers, `:l` any literal and `:t` triple terms. */
export function randomData(terms, count) {
  const { random } = terms;
  const node = () => terms.node();
  const predicateAndObject = () =>
    random.pick([
      () => `:p ${node()}`,
      () => `:p ${node()}`,
      () => `:q ${random.chance(85) ? node() : terms.literal()}`,
      () => `:v ${terms.integer()}`,
      () => (random.chance(60) ? `:l ${terms.literal()}` : `:t ${terms.tripleTerm(node)}`),
    ])();
  const graph = () => (random.chance(50) ? '' : random.pick([':g1', ...GRAPHS]));
  const statements = times(count, () => {
    const triple = `{ ${node()} ${predicateAndObject()} }`;
    return times(random.chance(20) ? 2 : 1, () => `${graph()} ${triple}`);
  });
  const firsts = GRAPHS.map((name) => `${name} { ${node()} :p ${node()} }`);
  return PROLOGUE + [...firsts, ...statements.flat()].join('\n');
}
