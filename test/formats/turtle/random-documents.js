/** Random Turtle and TriG that uses every abbreviation, as text. */

const HEADER = '@prefix : <http://e/> .\nPREFIX e.x: <http://e/x#>\n@base <http://b/dir/> .\n';

const IRIS = ['<http://e/a>', '<b>', '<../c#d>', '<>', '<http://e/\\u00e9>', '<urn:é😀>'];
const NAMES = [':a', ':', 'e.x:b.c', ':0', ':é', ':a:b', ':a\\.', ':%41-', ':_\\~x', 'e.x:'];
const LITERALS = [
  ...['""', "''", '"a b"', `'it"s'`, '"# no . comment"', '"\\t\\"\\\\"', '"\\U0001F600 😀"', '"<x> ; , ]"'],
  ...['"""a\n"b" \'\'\'\r\n"""', "'''x''y'''", '""""""', '"""\\""""'],
  ...['"a"@en', '"a"@EN-gb--rtl', '"1"^^:t', '"1"^^<t>', '"a"^^<http://www.w3.org/2001/XMLSchema#string>'],
  ...['1', '-07', '+1.50', '.5', '1e0', '1.E-3', '-.1e+2', 'true', 'false'],
];

export function turtleOf(random, { graphs = false } = {}) {
  const pick = (list) => random.pick(list);
  const some = (most, make) => [make(), ...random.some(most - 1, make)];
  const maybe = (parts) => (random.chance(50) ? parts : []);
  const gap = () => pick([' ', ' ', ' ', '\t', '\n  ', '\r\n', ' # a "comment" .\n']);
  const join = (...parts) => parts.flat().reduce((text, part) => text + gap() + part);

  const iri = () => pick(pick([IRIS, NAMES]));
  const resource = () => (random.chance(75) ? iri() : pick(['_:a', '_:b.c', '_:1', '[]', '[ ]']));
  const verb = () => (random.chance(80) ? iri() : 'a');
  const simple = (depth) => {
    if (depth > 0 && random.chance(15)) return join('<<(', resource(), verb(), simple(depth - 1), ')>>');
    return random.chance(50) ? resource() : pick(LITERALS);
  };
  const reified = (depth) => {
    // n3 puts an inner reifier into the default graph.
    const or = (other) => (!graphs && depth > 0 && random.chance(25) ? reified(depth - 1) : other);
    return join('<<', or(resource()), verb(), or(simple(1)), maybe(['~', iri()]), '>>');
  };
  const list = (depth) =>
    join(
      '(',
      random.some(3, () => (random.chance(70) ? simple(0) : nested(depth))),
      ')',
    );
  const nested = (depth) => {
    if (depth === 0) return iri();
    return random.chance(50) ? list(depth - 1) : join('[', properties(depth - 1), ']');
  };
  const object = (depth) => (random.chance(8) ? reified(1) : random.chance(20) ? nested(depth) : simple(2));
  const objects = (depth) => some(2, () => object(depth)).join(pick([', ', ' ,\n    ']));
  const properties = (depth) =>
    some(3, () => join(verb(), objects(depth))).join(pick(['; ', ' ;\n  ', ' ; ; '])) + pick(['', '', ' ;']);
  const triples = () =>
    pick([
      ...Array(6).fill(() => join(resource(), properties(2))),
      () => join('[', properties(1), ']', maybe(properties(1))),
      () => join(list(1), properties(1)),
      // n3 refuses a reified triple that stands alone before a closing brace.
      () => join(reified(1), graphs ? properties(0) : maybe(properties(0))),
      () => join(resource(), verb(), simple(0), maybe(['~', iri()]), '{|', verb(), simple(0), '|}'),
    ])();
  const statement = () => `${triples()} .`;
  const label = () => pick([[], [iri()], ['GRAPH', iri()], ['graph', '_:g']]);
  const block = () => join(label(), '{', some(2, statement), maybe(triples()), '}');
  const parts = some(5, () => (graphs && random.chance(50) ? block() : statement()));
  return HEADER + parts.join(pick(['\n', '\n\n', ' ']));
}
