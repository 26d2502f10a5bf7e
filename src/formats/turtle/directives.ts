/** Turtle's prefix, base and version directives. */
import { type EncodedTerm, valueOfTerm } from '../../terms/encoded-term.js';
import { type DeclaredPrefixes, isPrefixName } from '../input/declared-prefixes.js';
import { flatCopy } from '../input/flat-copy.js';
import { type Cursor, DOT, INCOMPLETE, LESS_THAN } from './cursor.js';
import type { Directive, Lexer } from './lexer.js';
import { endOfName } from './names.js';
import { quotesAt, readString } from './strings.js';

/** Reads the rest of a directive and obeys it. The cursor is after its keyword. */
export function readDirective(
  directive: Directive,
  cursor: Cursor,
  lexer: Lexer,
  declared: DeclaredPrefixes,
): void {
  const { iris } = lexer;
  const needsDot = directive[0] === '@';

  function readIri(bind: (iri: EncodedTerm | undefined) => void): void {
    try {
      if (cursor.nextPart() !== LESS_THAN) throw lexer.expected('an IRI in angle brackets', cursor.at);
      const iri = flatCopy(iris.resolve(iris.raw()));
      // A directive that lacks only its dot still counts, unless the IRI may be the subject of the next statement.
      const isWhole = !needsDot || cursor.peekPart() === DOT || cursor.line === cursor.startLine;
      bind(isWhole ? iri : undefined);
    } catch (error) {
      // The statements that rely on the directive must not fall back on an earlier one.
      if (error !== INCOMPLETE) bind(undefined);
      throw error;
    }
  }

  if (directive === '@prefix' || directive === 'PREFIX') {
    const name = readPrefixName(cursor, lexer);
    readIri((iri) => {
      if (iris.namespaces.has(name) && iris.namespaces.get(name) !== iri) lexer.forgetNames();
      if (iri === undefined) return void iris.namespaces.delete(name);
      iris.namespaces.set(name, iri);
      declared.add(name, valueOfTerm(iri));
    });
  } else if (directive === '@base' || directive === 'BASE') {
    readIri((iri) => (iris.base = iri && valueOfTerm(iri)));
  } else {
    cursor.nextPart();
    if (!['"', "'"].includes(quotesAt(cursor))) throw lexer.expected('a version in quotes', cursor.at);
    readString(cursor);
  }
  if (!needsDot) return;
  if (cursor.peekPart() !== DOT) throw cursor.errorAtToken(`The ${directive} directive must end in "."`);
  cursor.takePeeked();
}

function readPrefixName(cursor: Cursor, lexer: Lexer): string {
  cursor.nextPart();
  const { text, at } = cursor;
  const end = endOfName(cursor, at);
  const name = text.slice(at, end);
  if (text[end] !== ':' || !isPrefixName(name)) throw lexer.expected('a prefix that ends in ":"', at);
  cursor.at = end + 1;
  return flatCopy(name);
}
