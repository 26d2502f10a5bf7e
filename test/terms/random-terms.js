/** Random terms that the store accepts, from another RDF/JS factory than Sixfold's. */
import fc from 'fast-check';
import { DataFactory } from 'n3';

const { blankNode, defaultGraph, literal, namedNode, quad } = DataFactory;
const XSD = 'http://www.w3.org/2001/XMLSchema#';

const stringOf = (units, maxLength = 5) => fc.string({ unit: fc.constantFrom(...units), maxLength });

const text = stringOf([...'a "\'\\\n\r\t\0\x7f#<>@^.é\u2028\uFEFF\uFFFF😀']);

const iri = fc
  .tuple(
    fc.constantFrom('http://e/', 'http://e/a/', 'http://e/a/b', 'urn:x:'),
    stringOf([..."a9._-/#?:~'é😀", '%20', '..'], 4),
  )
  .map((parts) => namedNode(parts.join('')));

const blank = fc
  .tuple(fc.constantFrom(...'a0_é😀'), fc.constantFrom('', '-', '.b', '·'))
  .map((parts) => blankNode(parts.join('')));

const anyLiteral = fc.oneof(
  text.map((value) => literal(value)),
  fc
    .tuple(text, fc.constantFrom('en', 'de-ch-1996'), fc.constantFrom('', 'ltr', 'rtl'))
    .map(([value, language, direction]) => literal(value, direction ? { language, direction } : language)),
  fc.tuple(text, iri).map(([value, datatype]) => literal(value, datatype)),
  fc
    .tuple(
      fc.constantFrom('07', '-1', '1.', '.5', '+1.0', '1e3', '1.E-3', 'INF', 'true', 'TRUE', '', '1\n'),
      fc.constantFrom('integer', 'decimal', 'double', 'boolean', 'short'),
    )
    .map(([value, name]) => literal(value, namedNode(XSD + name))),
);

const resource = fc.oneof(iri, blank);
const predicate = fc.oneof(iri, fc.constant(namedNode('http://www.w3.org/1999/02/22-rdf-syntax-ns#type')));
const atom = fc.oneof(resource, anyLiteral, anyLiteral);
const tripleOf = (object) => fc.tuple(resource, predicate, object).map((terms) => quad(...terms));

export const anyObject = fc.oneof(atom, atom, tripleOf(fc.oneof(atom, tripleOf(atom))));

/** Subjects, predicates and graphs repeat, as they do in documents. */
export function quadLists({ graphs }) {
  const few = (terms) => fc.array(terms, { minLength: 2, maxLength: 2 });
  const choices = fc.array(fc.tuple(fc.nat(1), fc.nat(1), anyObject, fc.nat(graphs ? 2 : 0)));
  return fc
    .tuple(few(resource), few(predicate), few(resource), choices)
    .map(([subjects, predicates, names, rows]) =>
      rows.map(([s, p, o, g]) => quad(subjects[s], predicates[p], o, [defaultGraph(), ...names][g])),
    );
}
