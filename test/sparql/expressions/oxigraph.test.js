import { Store } from 'oxigraph';
import { expect, it } from 'vitest';
import { isNumeric, valueOf } from '../../../src/sparql/expressions/value.js';
import { encodeTerm } from '../../../src/terms/objects/encode.js';
import { XSD_NS } from '../../../src/terms/namespaces.js';
import { Random } from '../../model/random.js';
import { call } from '../syntax/algebra.js';
import { evaluate, newEnvironment, parse, PROLOGUE } from './evaluate.js';
import { KNOWN_DIFFERENCES } from './oxigraph-differences.js';

const typed = (type, texts) => texts.split(' ').map((text) => `"${text}"^^xsd:${type}`);

// prettier-ignore
const CONSTANTS = {
  number: [
    '0', '1', '2', '-3', '12', '9007199254740993', '0.5', '-2.5', '10.25',
    ...typed('double', '0 1.5 -2.5 0.1 INF NaN'), ...typed('float', '0.1 2 -7.875'),
  ],
  text: [
    '""', '"a"', '"ab"', '"Straße 😀"', '"a"@en', '"bab"@en', '"b"@fr', '"ab"@en--ltr', '"en"', '"en-GB"', '"rtl"', '"*"',
    '"12"', '"1.50"', '"1e2"', '"true"', '"2001-02-03"', '"2001-02-03T04:05:06Z"', '"P1DT36H"', '"urn:x:a"',
  ],
  pattern: ['"a"', '"^a"', '"B$"', '"(a|b)+"', '"[^a-z]"', '"(.)(b)"', '"a*"', '"("'],
  flags: ['""', '"i"', '"sm"', '"x"', '"z"'],
  template: ['""', '"-"', '"[$1]"', '"$0 $0"'],
  moment: [
    ...typed('dateTime', '2000-01-31T23:59:59.5Z 2000-02-01T01:00:00+05:30 1999-12-31T12:00:00'),
    ...typed('date', '2000-02-29Z 2000-02-29 2004-03-31-08:00'), ...typed('time', '01:30:00Z 23:00:00.25-02:00'),
  ],
  duration: [
    ...typed('dayTimeDuration', 'PT1H30M -P2DT0.5S'), ...typed('yearMonthDuration', 'P1M -P1Y2M'), ...typed('duration', 'P1Y1D'),
  ],
  other: ['true', 'false', ':a', ':b', '"a"^^:type', '"z"^^xsd:integer', '<<( :a :b 1 )>>', '<<( :a :b "a" )>>', '?unbound'],
};

const INFIX = '|| && = != < > <= >= + - * /'.split(' ');
const CASTS =
  'string boolean integer decimal float double dateTime date time duration dayTimeDuration yearMonthDuration';

/** Functions, and the kinds of argument that mostly suit them. `same` is the kind of the argument before. */
const SIGNATURES = [
  ['+ - * / = != < > <= >=', 'number number'],
  ['+ -', 'moment duration'],
  ['+ - = <', 'duration duration'],
  ['- = <', 'moment moment'],
  ['= != < >= sameterm || && coalesce', 'any same'],
  ['if in notin', 'any same same'],
  ['uminus uplus abs ceil floor round', 'number'],
  ['strlen ucase lcase encode_for_uri md5 sha1 sha256 sha384 sha512 iri', 'text'],
  ['contains strstarts strends strbefore strafter concat langmatches strlang', 'text text'],
  ['strlangdir', 'text text text'],
  ['substr', 'text number'],
  ['substr', 'text number number'],
  ['regex', 'text pattern flags'],
  ['replace', 'text pattern template flags'],
  ['year month day hours minutes seconds timezone tz', 'moment'],
  ['! str lang langdir datatype isiri isblank isliteral isnumeric istriple haslang haslangdir', 'any'],
  ['subject predicate object', 'other'],
  ['triple', 'other other any'],
  ['strdt', 'text other'],
  [CASTS.replace(/\w+/g, `<${XSD_NS}$&`), 'any'],
].flatMap(([names, kinds]) => names.split(' ').map((name) => ({ name, kinds: kinds.split(' ') })));

function textOfCall(name, [first, ...rest]) {
  if (INFIX.includes(name)) return `(${first} ${name} ${rest[0]})`;
  if (name === 'in' || name === 'notin')
    return `(${first} ${name.replace('not', 'not ')} (${rest.join(', ')}))`;
  const prefix = { uminus: '-', uplus: '+' }[name] ?? (name[0] === '<' ? `${name}>` : name);
  return `(${prefix}(${[first, ...rest].join(', ')}))`;
}

const oracle = new Store();

function oxigraphValue(text) {
  const [row] = oracle.query(`${PROLOGUE} SELECT (${text} AS ?result) {}`, {
    base_iri: newEnvironment().baseIri,
  });
  return row.has('result') ? valueOf(encodeTerm(row.get('result'), 'object')) : undefined;
}

/** Oxigraph writes no exponents, so numbers count as the same where their types and values are. */
function agree(ours, theirs) {
  if (ours?.term === theirs?.term) return true;
  return (
    ours?.type === theirs?.type && /float|double/.test(ours.type) && Object.is(ours.number, theirs.number)
  );
}

function kindOf({ type }) {
  if (isNumeric(type)) return 'number';
  if (/string/i.test(type)) return 'text';
  return /date|time/.test(type) ? 'moment' : type === 'duration' ? type : 'other';
}

// Arguments are drawn from expressions on which both already agree, so a difference is the outermost call's.
it('agrees with Oxigraph on random expressions, but for the known differences', () => {
  const random = new Random(3);
  const sample = (text, tree = parse(text)) => ({ text, tree, value: evaluate(tree) });
  const pools = (fill) =>
    Object.fromEntries(Object.entries(CONSTANTS).map(([kind, texts]) => [kind, fill(texts)]));
  const constants = pools((texts) => texts.map((text) => sample(text)));
  const calls = pools(() => []);
  const anyKind = () => random.pick(['number', 'text', 'moment', 'duration', 'other']);
  const draw = (kind) =>
    random.pick(calls[kind].length > 0 && random.chance(30) ? calls[kind] : constants[kind]);

  const unexplained = [];
  const unseen = new Set(KNOWN_DIFFERENCES);
  let agreed = 0;
  for (let round = 0; round < 6000; round++) {
    const { name, kinds } = random.pick(SIGNATURES);
    let kind;
    const args = kinds.map((wanted) => {
      if (wanted === 'any' || random.chance(8)) kind = anyKind();
      else if (wanted !== 'same') kind = wanted;
      return draw(kind);
    });
    const made = sample(
      textOfCall(
        name,
        args.map((arg) => arg.text),
      ),
      call(name, ...args.map((arg) => arg.tree)),
    );
    const [ours, theirs] = [made.value, oxigraphValue(made.text)];
    if (agree(ours, theirs)) {
      if (ours) agreed++;
      if (ours && ours.term === theirs.term && made.text.length < 200) calls[kindOf(ours)].push(made);
      continue;
    }
    const values = args.map((arg) => arg.value);
    const known = KNOWN_DIFFERENCES.find(({ covers }) =>
      covers({ name: name.replace(`<${XSD_NS}`, 'xsd:'), args: values, ours, theirs }),
    );
    if (known) unseen.delete(known);
    else
      unexplained.push(
        `${name.replace(XSD_NS, '')} ${values.map((value) => value?.term).join(' , ')}: ${ours?.term}, not ${theirs?.term}`,
      );
  }
  expect(unexplained).toEqual([]);
  expect([...unseen].map(({ reason }) => reason)).toEqual([]);
  expect(agreed).toBeGreaterThan(3000);
});
