/** Merges two versions of some resources, field by field, and says where they clash. */
import { type EncodedTerm, isBlankTerm } from '../../terms/encoded-term.js';
import { groupBy } from '../../terms/group-by.js';
import { RDF_FIRST } from '../../terms/rdf-terms.js';
import type { EncodedConflict } from '../replica/conflicts.js';
import type { EncodedTriple } from '../replica/triples.js';
import type { Doubt } from './base.js';
import { undoContestedDeletions } from './deletions.js';
import type { Sides } from './doubts.js';
import { namesOf } from './identity.js';
import {
  type Field,
  isSameSet,
  NO_LIST,
  predicatesOf,
  Resources,
  separateCells,
  subjectsOf,
  without,
} from './resources.js';
import { mergeLists } from './sequences.js';

/** A conflict, before it is known what the merge has kept. */
type Clash = Pick<EncodedConflict, 'subject' | 'predicate' | 'isList' | 'deleted' | 'isDoubt'> &
  Partial<Pick<EncodedConflict, 'base' | 'local' | 'remote'>>;

export function mergeValues(
  base: readonly EncodedTerm[],
  local: readonly EncodedTerm[],
  remote: readonly EncodedTerm[],
): EncodedTerm[] {
  return [...without(remote, without(base, local)), ...without(local, [...base, ...remote])];
}

export function mergeResources(
  sides: Sides,
  doubts: readonly Doubt[],
  newLabel: () => EncodedTerm,
): { merged: Resources; conflicts: EncodedConflict[] } {
  const { base } = sides;
  const here = undoContestedDeletions(base, sides.local, sides.remote);
  const there = undoContestedDeletions(base, sides.remote, sides.local);
  const [local, remote] = [here.side, there.side];
  const merged = new Resources();
  const doubtsByPlace = groupBy(doubts, ({ place }) => [place.join(' ')]);
  const clashes: Clash[] = [];

  for (const subject of subjectsOf(local, remote, base)) {
    for (const predicate of predicatesOf(subject, local, remote, base)) {
      const [was, ours, theirs] = [base, local, remote].map((side) => side.field(subject, predicate));
      const differ = (a: Field, b: Field): boolean => !isSameSet(a.values, b.values);
      if (differ(was, ours) && differ(was, theirs) && differ(ours, theirs))
        clashes.push({ subject, predicate });
      const fieldDoubts = doubtsByPlace.get(`${subject} ${predicate}`) ?? [];
      for (const { replaced } of fieldDoubts)
        if (replaced && !differ(was, ours)) clashes.push({ subject, predicate, isDoubt: true, base: [] });

      let list: Field['list'];
      if (ours.list ?? theirs.list) {
        const { items, cells, hasConflict, hasDoubt, favouring } = mergeLists(
          was.list?.items ?? [],
          ours.list ?? NO_LIST,
          theirs.list ?? NO_LIST,
        );
        if (items.length > 0 || !was.list || (ours.list && theirs.list)) list = { items, cells };
        if (hasConflict || hasDoubt || fieldDoubts.some(({ replaced }) => !replaced)) {
          const outcomes = { local: favouring('local'), remote: favouring('remote') };
          clashes.push({ subject, predicate, isList: true, isDoubt: !hasConflict, ...outcomes });
        }
      }
      merged.set(subject, predicate, { values: mergeValues(was.values, ours.values, theirs.values), list });
    }
  }
  separateCells(merged, newLabel);

  for (const [deleted, { contested }] of [
    ['local', here],
    ['remote', there],
  ] as const) {
    for (const { subject, predicate } of contested)
      clashes.push({ subject, predicate, deleted, isList: merged.field(subject, predicate).list && true });
  }
  return { merged, conflicts: clashes.map((clash) => conflictOf(clash, sides, merged)) };
}

function conflictOf(clash: Clash, sides: Sides, merged: Resources): EncodedConflict {
  const { subject, predicate, isList, deleted } = clash;
  const versions = [sides.base, sides.local, sides.remote];
  const [was, ours, theirs, kept] = [...versions, merged].map((version) => {
    const { values, list = NO_LIST } = version.field(subject, predicate);
    return isList ? list.items : [...values].sort();
  });
  const { base = was, local = ours, remote = theirs } = clash;
  const namesBelow = (nodes: readonly EncodedTerm[]): EncodedTriple[] =>
    nodes
      .filter(isBlankTerm)
      .flatMap((node) => namesOf(merged, node))
      .filter((name) => merged.field(name.subject, name.predicate).values.includes(name.value))
      .map((name) => [name.subject, name.predicate, name.value]);
  const conflict = { ...clash, base, local, remote, kept };
  if (deleted)
    return { ...conflict, witnesses: namesBelow([subject]), spared: sides[deleted].triples([subject]) };

  const contested = new Set([...without(local, remote), ...without(remote, local)]);
  const { items, cells } = merged.field(subject, predicate).list ?? NO_LIST;
  const links: EncodedTriple[] = isList
    ? items.map((item, at) => [cells[at], RDF_FIRST, item])
    : kept.map((value) => [subject, predicate, value]);
  const disputed = links.filter(([, , value]) => contested.has(value));
  const witnesses = disputed.length > 0 ? disputed : links;

  // A resolution may bring back a blank node whose triples are gone.
  const gone = [...new Set([...base, ...local, ...remote])].filter(
    (term) => isBlankTerm(term) && !merged.has(term),
  );
  const dropped = gone.flatMap((node) => {
    const version = [sides.local, sides.remote].find((side) => side.has(node)) ?? sides.base;
    return version.triples(version.below([node]));
  });
  return {
    ...conflict,
    witnesses: [...witnesses, ...namesBelow([subject, ...witnesses.map(([, , value]) => value)])],
    dropped,
  };
}
