/**
 * What a pull shows of a push whose outcome was not known. The part that arrived joins the base, so that it is not sent
 * twice, and so that undoing it since counts as an edit. The rest stays pending.
 */
import {
  annotationOfTerm,
  type EncodedTerm,
  encodeXsd,
  isBlankTerm,
  isTypedLiteral,
} from '../../terms/encoded-term.js';
import { blankNodesIn } from '../replica/triples.js';
import { canonicalValue, otherForms } from './lexical-forms.js';
import {
  changedPredicates,
  changedSubjects,
  type Field,
  isSameSequence,
  type Place,
  type Resources,
  without,
} from './resources.js';
import { shownChanges } from './sequences.js';

/** What is known of a push, apart from what the server shows. */
export interface Knowledge {
  /**
   * `arrived`: the server accepted it, and others may have edited since. `answered`: the server reported a success that
   * must show. `refused`: it reported a clash, perhaps to a proxy's repeat of a request that had succeeded.
   */
  readonly outcome: 'unknown' | 'refused' | 'answered' | 'arrived';
  /**
   * What it means if a number, a date or a boolean that was sent shows as another: that the server `altered` it, that
   * someone `edited` it, or `either`.
   */
  readonly otherValue: 'altered' | 'edited' | 'either';
}

interface Arrival {
  readonly base: Resources;
  /** Whether all of the push shows. */
  readonly isShown: boolean;
  readonly doubts: readonly Doubt[];
}

/**
 * A field that merges, but may not do so as its users meant. Either an item of its list does not show, and may be one
 * of the server's new items, edited since; or its values count as `replaced` since, but may never have arrived.
 */
export interface Doubt {
  readonly place: Place;
  readonly replaced?: boolean;
}

const [FALSE, TRUE] = ['false', 'true'].map((text) => encodeXsd(text, 'boolean'));

interface Sides<T> {
  readonly base: T;
  readonly sent: T;
  readonly local: T;
  readonly remote: T;
}

export function arrivalOf(sides: Sides<Resources>, knowledge: Knowledge): Arrival {
  // Someone may have made a like node on their own. Then the rest of the push does not show.
  const hopeful = arrivalIf(sides, knowledge, true);
  return hopeful.isShown || !hopeful.doubts.some(({ replaced }) => replaced)
    ? hopeful
    : arrivalIf(sides, knowledge, false);
}

/** With `trustsNodes`, a new blank node that the server has came with this push, and any other value on it is a later edit. */
function arrivalIf(sides: Sides<Resources>, knowledge: Knowledge, trustsNodes: boolean): Arrival {
  const base = sides.base.copy();
  const doubts: Doubt[] = [];
  let isShown = true;
  for (const subject of changedSubjects(sides.base, sides.sent)) {
    const isNodeShown =
      knowledge.outcome === 'unknown' &&
      isBlankTerm(subject) &&
      !sides.base.has(subject) &&
      sides.remote.has(subject);
    for (const predicate of changedPredicates(subject, sides.base, sides.sent)) {
      const [was, sent, local, remote] = [sides.base, sides.sent, sides.local, sides.remote].map((version) =>
        version.field(subject, predicate),
      );
      const fields = { base: was, sent, local, remote };
      const [ours, theirs] = [without(sent.values, remote.values), without(remote.values, sent.values)];
      // Taking a tick for a later edit can lose nothing.
      const isTick = isNodeShown && ours.length === 1 && ours[0] === FALSE && theirs.includes(TRUE);
      const isEdit =
        isNodeShown &&
        trustsNodes &&
        theirs.length > 0 &&
        ours.every((value) => blankNodesIn(value).length === 0);
      let values = arrivedValues(fields, knowledge);
      if (!values.isShown && (isTick || isEdit)) {
        values = { base: sent.values, isShown: true };
        if (!isTick) doubts.push({ place: [subject, predicate], replaced: true });
      }
      const list = arrivedList(fields, knowledge);
      base.set(subject, predicate, { values: values.base, list: list.base });
      isShown &&= values.isShown && list.isShown;
      if (list.isDoubtful) doubts.push({ place: [subject, predicate] });
    }
  }
  return { base, isShown: isShown || knowledge.outcome === 'arrived', doubts };
}

function arrivedValues(
  fields: Sides<Field>,
  { outcome, otherValue }: Knowledge,
): { base: readonly EncodedTerm[]; isShown: boolean } {
  const [base, sent, local, remote] = [fields.base, fields.sent, fields.local, fields.remote].map(
    ({ values }) => values,
  );
  const [added, removed, fresh] = [without(sent, base), without(base, sent), without(remote, base)];
  const wasAnswered = outcome === 'answered' || outcome === 'arrived';

  // After an answer, a value that the server had already is all there is to see of another lexical form of it.
  const forms = otherForms(without(added, remote), wasAnswered ? remote : fresh);
  const others = without(fresh, [...added, ...forms.values()]);
  let missing = without(added, [...remote, ...forms.keys()]);
  // Where values cannot be compared, any new one may be the server's lexical form.
  if (wasAnswered && others.some(isOpaque)) missing = missing.filter((value) => !isOpaque(value));
  const lingering = without(without(removed, forms.values()), without(removed, remote));
  const isShown = missing.length + lingering.length === 0;

  const changed = without(remote, [...sent, ...forms.values()]).filter(isTypedLiteral);
  const sharesType = (terms: readonly EncodedTerm[]): ((term: EncodedTerm) => boolean) => {
    const types = new Set(terms.map(annotationOfTerm));
    return (term) => isTypedLiteral(term) && types.has(annotationOfTerm(term));
  };
  if (outcome === 'arrived')
    return {
      base: otherValue === 'either' ? without(sent, missing.filter(sharesType(changed))) : sent,
      isShown,
    };

  // Beside an addition that does not show, a value that is gone is no sign of this push.
  const unproven = missing.length > 0 ? without(removed, local) : [];
  const altered = otherValue === 'altered' ? others.filter(sharesType(missing)) : [];
  return { base: [...new Set([...without(sent, missing), ...lingering, ...unproven, ...altered])], isShown };
}

const isOpaque = (term: EncodedTerm): boolean => canonicalValue(term) === undefined;

function arrivedList(
  { base, sent, remote }: Sides<Field>,
  { outcome }: Knowledge,
): { base: Field['list']; isShown: boolean; isDoubtful?: boolean } {
  if (outcome === 'arrived' || isSameSequence(base.list?.items, sent.list?.items))
    return { base: sent.list, isShown: true };
  const [was, ours, shown] = [base, sent, remote].map(({ list }) => list?.items ?? []);
  const forms = otherForms(without(shown, [...was, ...ours]), [...was, ...ours]);
  const theirs = shown.map((item) => forms.get(item) ?? item);
  const { items, missesInsertion } = shownChanges(was, ours, theirs);
  const exists = items.length > 0 || (Boolean(sent.list) === Boolean(remote.list) ? sent : base).list;
  const list = exists ? { items, cells: [] } : undefined;
  return {
    base: list,
    isShown: isSameSequence(list?.items, sent.list?.items),
    isDoubtful: outcome !== 'refused' && missesInsertion && without(theirs, items).length > 0,
  };
}
