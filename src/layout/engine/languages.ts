import { compareCodePoints } from '../../terms/code-points.js';
import {
  directionOfTerm,
  type EncodedTerm,
  encodeLangString,
  languageOfTerm,
  valueOfTerm,
} from '../../terms/encoded-term.js';
import { matchesLanguage } from '../../terms/language-range.js';
import type { Node } from './nodes.js';

const primaryOf = (tag: string): string => tag.split('-', 1)[0];

/**
 * Those of some strings that have the best tag. First come the languages that are asked for, each in any region, then
 * text without a tag, and then any other.
 */
export function inBestLanguage(nodes: readonly Node[], languages: readonly string[]): readonly Node[] {
  if (nodes.length < 2) return nodes;
  const placeIn = (places: number): number => (places < 0 ? languages.length : places);
  const ranks = nodes.map(({ term }) => {
    const tag = languageOfTerm(term);
    const language = placeIn(languages.findIndex((wanted) => primaryOf(wanted) === primaryOf(tag)));
    const isWithin = matchesLanguage(tag, languages[language] ?? '');
    return { tag, language, exact: placeIn(languages.indexOf(tag)), distance: Number(!isWithin) };
  });
  const [best] = [...ranks].sort(
    (a, b) =>
      a.language - b.language ||
      a.exact - b.exact ||
      a.distance - b.distance ||
      compareCodePoints(a.tag, b.tag),
  );
  return nodes.filter((_, at) => ranks[at].tag === best.tag);
}

/** Text as it is written: in the first language, and with the direction of the text that it replaces. */
export function inFirstLanguage(
  term: EncodedTerm,
  [language]: readonly string[],
  replaced = term,
): EncodedTerm {
  return language ? encodeLangString(valueOfTerm(term), language, directionOfTerm(replaced)) : term;
}
