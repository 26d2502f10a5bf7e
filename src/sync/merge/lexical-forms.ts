/** Many servers store a literal's value and not its text, so they give `007` back as `7`. That is nobody's edit. */
import { type EncodedTerm, encodeXsd, isTypedLiteral } from '../../terms/encoded-term.js';
import { instantOfTerm, subMillisecondsOf } from '../../terms/instant.js';
import { numericOfTerm } from '../../terms/numeric.js';
import { changedPredicates, type Resources, termsOf, without } from './resources.js';

const BOOLEANS = new Map([
  [encodeXsd('1', 'boolean'), encodeXsd('true', 'boolean')],
  [encodeXsd('true', 'boolean'), encodeXsd('true', 'boolean')],
  [encodeXsd('0', 'boolean'), encodeXsd('false', 'boolean')],
  [encodeXsd('false', 'boolean'), encodeXsd('false', 'boolean')],
]);

/** A text that is the same for all lexical forms of a term's value. Undefined for a literal whose value is not known here. */
export function canonicalValue(term: EncodedTerm): string | undefined {
  if (!isTypedLiteral(term)) return term;
  const numeric = numericOfTerm(term);
  if (numeric) {
    const { type, approximate } = numeric;
    const isRounded = (type === 'integer' || type === 'decimal') && Math.abs(approximate) >= 2 ** 53;
    return isRounded ? undefined : `number ${approximate}`;
  }
  const instant = instantOfTerm(term);
  return instant === undefined ? BOOLEANS.get(term) : `instant ${instant} ${subMillisecondsOf(term)}`;
}

/** From each of `own` to the one of `others` that is another lexical form of it, where there is one. */
export function otherForms(
  own: readonly EncodedTerm[],
  others: readonly EncodedTerm[],
): Map<EncodedTerm, EncodedTerm> {
  const literals = own.filter(isTypedLiteral);
  const forms = new Map(literals.length > 0 ? others.map((term) => [canonicalValue(term), term]) : []);
  forms.delete(undefined);
  return new Map(
    literals.flatMap((term) => {
      const form = forms.get(canonicalValue(term));
      return form === undefined ? [] : [[term, form]];
    }),
  );
}

/** Gives the base's values the server's lexical forms, in the base and in the local graph. */
export function adoptForms(base: Resources, local: Resources, remote: Resources): void {
  for (const subject of base.subjects()) {
    for (const predicate of changedPredicates(subject, base, remote)) {
      const [was, theirs] = [base, remote].map((version) => termsOf(version.field(subject, predicate)));
      const forms = otherForms(without(was, theirs), without(theirs, was));
      const adopt = (terms: readonly EncodedTerm[]): EncodedTerm[] =>
        terms.map((term) => forms.get(term) ?? term);
      for (const version of forms.size > 0 ? [base, local] : []) {
        const { values, list } = version.field(subject, predicate);
        version.set(subject, predicate, {
          values: [...new Set(adopt(values))],
          list: list && { ...list, items: adopt(list.items) },
        });
      }
    }
  }
}
