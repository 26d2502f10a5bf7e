/** Parts of the algebra as short text, for `explainQuery`. */
import { asEncodedTerm, isIriTerm } from '../../terms/encoded-term.js';
import { termText } from '../../terms/term-text.js';
import { type Expression, isVariable, type TermOrVariable } from '../algebra.js';

export function termsText(terms: Iterable<TermOrVariable>): string {
  return Array.from(terms, (term) => (isVariable(term) ? term : termText(term)))
    .join(' ')
    .trimEnd();
}

export function expressionText(expression: Expression): string {
  switch (expression.type) {
    case 'constant':
      return termText(expression.term);
    case 'variable':
      return expression.variable;
    case 'exists':
      return 'exists { … }';
    case 'call': {
      const { name } = expression;
      const args = expression.args.map(expressionText);
      if (args.length > 1 && !/[a-z]/i.test(name)) return `(${args.join(` ${name} `)})`;
      // The name of a function that is not built in is its encoded IRI.
      const iri = asEncodedTerm(name);
      return `${isIriTerm(iri) ? termText(iri) : name}(${args.join(', ')})`;
    }
  }
}
