/** Inputs past most of the documented size limits. `says` tells that limit's message from the others. */
import { gzipSync } from 'node:zlib';
import { namedNode, not, quad } from 'sixfold';

const [s, p] = [namedNode('urn:s'), namedNode('urn:p')];
const MEBI = 2 ** 20;

const times = (count, make, separator = ' ') =>
  Array.from({ length: count }, (_, at) => make(at)).join(separator);
const nested = (depth, wrap, core) => Array.from({ length: depth }).reduce(wrap, core);

/** A document that never ends. */
async function* endless(start, piece) {
  yield start;
  for (const chunk = piece.repeat(Math.ceil(65_536 / piece.length)); ;) yield chunk;
}

const loading = (format, says, input, more) => ({
  says,
  run: (store) => store.load(input(), { format }),
  ...more,
});
const selecting = (says, text, more) => ({ says, run: (store) => store.select(text()).toArray(), ...more });
const matching = (says, pattern, text = 'a') =>
  selecting(says, () => `SELECT * { FILTER REGEX("${text}", "${pattern}") }`);
const searching = (says, text) => ({
  says,
  run: (store) => store.createTextIndex().then(() => store.search(text).toArray()),
});

const RDF = '<r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:e="urn:e:">';
const withEntities = (count, uses) =>
  `<!DOCTYPE r:RDF [<!ENTITY e0 "text">${times(count, (n) => `<!ENTITY e${n + 1} "${`&e${n};`.repeat(uses)}">`)}]>` +
  `${RDF}<e:T><e:p>&e${count};</e:p></e:T></r:RDF>`;

/** Options with a `fetch` that answers from memory. */
const answering = (body) => ({
  options: {
    fetch: async (url) => new Response(body(url), { headers: { 'content-type': 'application/ld+json' } }),
  },
});
const WITH_CONTEXT = '{ "@context": "http://localhost/c", "urn:p": 1 }';

const THOUSAND = times(1000, (n) => n);
const CUBE = `VALUES ?a { ${THOUSAND} } VALUES ?b { ${THOUSAND} } VALUES ?c { ${THOUSAND} }`;
const SMALL_BUDGET = { options: { limits: { queryBytes: 32 * MEBI } } };

export const CASES = {
  'length of a term': { says: /33,?554,?432/, run: (store) => store.insert(s, p, 'x'.repeat(32 * MEBI + 1)) },
  'length of a term in a document': loading(
    'nquads',
    /33,?554,?432/,
    () => `<urn:s> <urn:p> "${'x'.repeat(32 * MEBI + 1)}" .`,
  ),
  'nesting of triple terms': {
    says: /128/,
    run: (store) =>
      store.insert(
        s,
        p,
        nested(100_000, (o) => quad(s, p, o), s),
      ),
  },
  'nesting of triple terms in N-Quads': loading(
    'nquads',
    /128/,
    () => `<urn:s> <urn:p> ${'<<( <urn:s> <urn:p> '.repeat(100_000)}`,
  ),
  'nesting of triple terms in Turtle': loading(
    'turtle',
    /128/,
    () => `<urn:s> <urn:p> ${'<<( <urn:s> <urn:p> '.repeat(5000)} 1 ${')>> '.repeat(5000)}.`,
  ),
  'nesting of matchers': {
    says: /256/,
    run: (store) => store.count(nested(100_000, (inner) => not(inner), s)),
  },
  'length of a line of N-Quads': loading('nquads', /100,?000,?000/, () => endless('<urn:s> <urn:p> "', 'x')),
  'length of a Turtle token': loading('turtle', /100,?000,?000/, () => endless('<urn:s> <urn:p> """', 'x')),
  'length of an XML tag': loading('rdfxml', /100,?000,?000/, () => endless(`${RDF}<e:T e:p="`, 'x')),
  "nesting of Turtle's brackets": loading('turtle', /100,?000\b/, () =>
    endless('<urn:s> <urn:p> ', '[ <urn:p> '),
  ),
  'nesting of XML elements': loading('rdfxml', /100,?000\b/, () => endless(RDF, '<e:T><e:p>')),
  'nesting of JSON': loading('jsonld', /200/, () => endless('', '{"urn:p":')),
  'blanks in a JSON-LD node': loading('jsonld', /384 MiB/, () => endless('{"urn:p":', ' ')),
  'values of a JSON-LD node': loading('jsonld', /384 MiB/, () => endless('{"urn:p":[', '{},')),
  'keys of a JSON-LD node': loading('jsonld', /384 MiB/, async function* () {
    yield '{';
    for (let at = 0; ; at++) yield times(1000, (n) => `"urn:${at}-${n}": 1,`);
  }),
  'terms of a context': loading(
    'jsonld',
    /500,?000/,
    () => `{ "@context": { ${times(500_001, (n) => `"t${n}": null`, ',')} } }`,
  ),
  'remote contexts of a document': loading(
    'jsonld',
    /100/,
    () => `[${times(200, (n) => `{ "@context": "http://localhost/${n}", "urn:p": 1 }`, ',')}]`,
    answering(() => '{ "@context": {} }'),
  ),
  'remote contexts that one leads to': loading(
    'jsonld',
    /100/,
    () => WITH_CONTEXT,
    answering((url) => `{ "@context": "${url}x" }`),
  ),
  'length of a remote context': loading(
    'jsonld',
    /8,?388,?608/,
    () => WITH_CONTEXT,
    answering(() => `{${' '.repeat(9 * MEBI)}}`),
  ),
  'expansion of XML entities': loading('rdfxml', /expand/, () => withEntities(12, 10)),
  'nesting of XML entities': loading('rdfxml', /32/, () => withEntities(5000, 1)),
  'memory of a sort, by default': selecting(/queryBytes/, () => `SELECT * { ${CUBE} } ORDER BY ?c`),
  'memory of a grouping': selecting(
    /queryBytes/,
    () => `SELECT (COUNT(*) AS ?n) { ${CUBE} } GROUP BY ?a ?b ?c`,
    SMALL_BUDGET,
  ),
  'memory of toArray()': selecting(/queryBytes/, () => `SELECT * { ${CUBE} }`, SMALL_BUDGET),
  'memory of an update': {
    says: /queryBytes/,
    run: (store) => store.update(`INSERT { [] <urn:p> ?a, ?b, ?c } WHERE { ${CUBE} }`),
    ...SMALL_BUDGET,
  },
  'length of a query': selecting(/33,?554,?432/, () => `SELECT * {}${' '.repeat(32 * MEBI)}`),
  'tokens of a query': selecting(/2,?000,?000/, () => `SELECT * { VALUES ?a { ${'1 '.repeat(8_000_000)} } }`),
  'length of the IRIs of a query': selecting(
    /67,?108,?864/,
    () => `PREFIX e: <urn:${'x'.repeat(MEBI)}> SELECT * { VALUES ?a { ${times(10_000, (n) => `e:${n}`)} } }`,
  ),
  'nesting of brackets in a query': selecting(
    /40/,
    () => `SELECT * ${'{'.repeat(100_000)}${'}'.repeat(100_000)}`,
  ),
  'patterns that build on one another': selecting(
    /1,?000/,
    () => `SELECT * { ${'OPTIONAL { ?s ?p ?o } '.repeat(5000)} }`,
  ),
  'variables of a query': selecting(/5,?000/, () => `SELECT ${times(50_000, (n) => `?v${n}`)} {}`),
  'operations of an update': {
    says: /10,?000/,
    run: (store) => store.update(times(20_000, () => 'CLEAR ALL', ';')),
  },
  'digits in arithmetic': selecting(
    /10,?000/,
    () => `SELECT * { BIND(99 AS ?v0) ${times(60, (n) => `BIND(?v${n} * ?v${n} AS ?v${n + 1})`)} }`,
  ),
  'length of a regular expression': matching(/100,?000/, 'a'.repeat(100_001)),
  'nesting of a regular expression': matching(/100\b/, '('.repeat(10_000) + ')'.repeat(10_000)),
  'parts of a regular expression': matching(/200,?000/, '(((a|b){1000}){1000}){1000}'),
  'steps of a regular expression': matching(/10,?000,?000/, '^(a*)*(a*)*\\\\1\\\\2b$', 'a'.repeat(5000)),
  'words of a search': searching(
    /256/,
    times(300, (n) => `w${n}`),
  ),
  'length of a search': searching(/16,?384/, 'x'.repeat(MEBI)),
};

/** Input that is larger than the memory, and is read all the same. */
export const STREAMED = {
  'a gzip file with a JSON array of 30 million objects': {
    run: (store) => store.load(gzipSync(`[${'{},'.repeat(30_000_000)}{ "@id": "urn:s", "urn:p": 1 }]`)),
  },
};
