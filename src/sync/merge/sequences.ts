/** Comparing and merging the items of lists. */
import { diffArrays } from 'diff';
import { type EncodedTerm, isBlankTerm } from '../../terms/encoded-term.js';
import { groupBy } from '../../terms/group-by.js';
import { isSameSequence, type List, without } from './resources.js';

/** Comparing takes the square of this. A list that is reordered further counts as one in which everything has moved. */
const MAX_MOVES = 2_000;

/** How a sequence came from an older one. */
interface Alignment {
  /** For each item its old index, or -1 if it is new. */
  readonly from: readonly number[];
  /** For each item, whether it is one of the most that can have stayed in order. Another old one has moved. */
  readonly stays: readonly boolean[];
}

export function align<T>(old: readonly T[], items: readonly T[]): Alignment {
  const from = items.map(() => -1);
  let [head, tail] = [0, 0];
  const shorter = Math.min(old.length, items.length);
  for (; head < shorter && old[head] === items[head]; head++) from[head] = head;
  for (; head + tail < shorter && old.at(-1 - tail) === items.at(-1 - tail); tail++)
    from[items.length - 1 - tail] = old.length - 1 - tail;

  const shared = (own: readonly T[], others: ReadonlySet<T>): number[] =>
    [...own.keys()].slice(head, own.length - tail).filter((at) => others.has(own[at]));
  const [olds, news] = [shared(old, new Set(items)), shared(items, new Set(old))];
  const changes = diffArrays(
    olds.map((at) => old[at]),
    news.map((at) => items[at]),
    { maxEditLength: MAX_MOVES },
  );
  let [oldAt, newAt] = [0, 0];
  for (const { added, removed, count } of changes ?? []) {
    if (added) newAt += count;
    else if (removed) oldAt += count;
    else for (let step = 0; step < count; step++) from[news[newAt++]] = olds[oldAt++];
  }

  const stays = from.map((at) => at >= 0);
  const placed = new Set(from);
  const moved = groupBy(olds.filter((at) => !placed.has(at)).reverse(), (at) => [old[at]]);
  for (const at of news) if (!stays[at]) from[at] = moved.get(items[at])?.pop() ?? -1;
  return { from, stays };
}

/** An item of one side, placed among those of the base. */
interface Entry {
  readonly item: EncodedTerm;
  readonly cell: EncodedTerm;
  readonly from: number;
  readonly stays: boolean;
  /** `2i + 1` in the place of the base's item `i`, and `2i` just before it. */
  readonly position: number;
}

function entriesOf(base: readonly EncodedTerm[], { items, cells }: List): Entry[] {
  const { from, stays } = align(base, items);
  const entries: Entry[] = [];
  for (let at = 0, next = 0, free = 0; at < items.length; at++) {
    while (next < items.length && (next < at || !stays[next])) next++;
    const end = from[next] ?? base.length;
    if (stays[at]) free = end;
    const position = stays[at] || free < end ? 2 * free++ + 1 : 2 * end;
    entries.push({ item: items[at], cell: cells[at], from: from[at], stays: stays[at], position });
  }
  return entries;
}

interface MergedList extends List {
  /** Both sides moved one item, or replaced one, and not in the same way. */
  readonly hasConflict: boolean;
  /** Both sides removed one blank node, and a new item may be that node, edited and moved. */
  readonly hasDoubt: boolean;
  /** The items if one side has its way where they clash. Without a conflict, that is in all insertions. */
  favouring(side: 'local' | 'remote'): readonly EncodedTerm[];
}

const agreedOn = (list: List): MergedList => ({
  ...list,
  hasConflict: false,
  hasDoubt: false,
  favouring: () => list.items,
});

/** Makes both sides' insertions, removals and moves. Where both insert at one place, the remote items come first. */
export function mergeLists(base: readonly EncodedTerm[], local: List, remote: List): MergedList {
  if (isSameSequence(local.items, base) || isSameSequence(local.items, remote.items)) return agreedOn(remote);
  if (isSameSequence(remote.items, base)) return agreedOn(local);

  const [ours, theirs] = [entriesOf(base, local), entriesOf(base, remote)];
  const [ourOld, theirOld] = [ours, theirs].map((side) => new Map(side.map((entry) => [entry.from, entry])));
  const survivors: [own: Entry, other: Entry][] = [];
  const removedByBoth = new Set<number>();
  /** For each index of the base, how many items before it neither side has touched. */
  const stretches = [0];
  for (const at of base.keys()) {
    const [own, other] = [ourOld.get(at), theirOld.get(at)];
    stretches.push(stretches[at] + Number(Boolean(own?.stays && other?.stays)));
    if (own && other) survivors.push([own, other]);
    else if (!own && !other) removedByBoth.add(at);
  }

  // The same insertion on both sides is made once.
  const stretchOf = ({ position }: Entry): number => stretches[position >> 1];
  const keyOf = (entry: Entry): string =>
    isBlankTerm(entry.item) ? entry.item : `${stretchOf(entry)} ${entry.item}`;
  const [ourNew, theirNew] = [ours, theirs].map((side) => side.filter(({ from }) => from < 0));
  const unmatched = groupBy(theirNew, (entry) => [keyOf(entry)]);
  const onlyOurs = ourNew.filter((entry) => !unmatched.get(keyOf(entry))?.pop());
  const onlyTheirs = [...unmatched.values()].flat();
  const oneSided = [...onlyOurs, ...onlyTheirs];
  const clashing = new Set(
    oneSided.filter(({ position }) => removedByBoth.has((position - 1) / 2)).map(stretchOf),
  );
  const hasConflict =
    clashing.size > 0 ||
    survivors.some(([own, other]) => !own.stays && !other.stays && own.position !== other.position);

  const ranks = new Map([...theirs, ...ours].map((entry, at) => [entry, at]));
  function entriesFavouring(side?: 'local' | 'remote'): Entry[] {
    const losers = side === undefined ? [] : side === 'local' ? onlyTheirs : onlyOurs;
    const dropped = losers.filter((entry) => !hasConflict || clashing.has(stretchOf(entry)));
    const placed = survivors.map(([own, other]) =>
      own.stays || (side === 'remote' && !other.stays) ? other : own,
    );
    return [...placed, ...without([...theirNew, ...onlyOurs], dropped)].sort(
      (a, b) => a.position - b.position || ranks.get(a)! - ranks.get(b)!,
    );
  }
  const merged = entriesFavouring();
  return {
    items: merged.map(({ item }) => item),
    cells: merged.map(({ from, cell }) => (from < 0 ? cell : theirOld.get(from)!.cell)),
    hasConflict,
    hasDoubt: oneSided.length > 0 && [...removedByBoth].some((at) => isBlankTerm(base[at])),
    favouring: (side) => entriesFavouring(side).map(({ item }) => item),
  };
}

/** The list `base` with those of the changes that lead to `sent` which `remote` shows. */
export function shownChanges(
  base: readonly EncodedTerm[],
  sent: readonly EncodedTerm[],
  remote: readonly EncodedTerm[],
): { items: readonly EncodedTerm[]; missesInsertion: boolean } {
  const [ours, theirs] = [align(base, sent), align(base, remote)];
  const inserted = groupBy(remote.keys(), (at) => (theirs.from[at] < 0 ? [remote[at]] : []));
  const isShown = sent.map((item, at) => ours.from[at] >= 0 || inserted.get(item)?.pop() !== undefined);
  const movesOf = ({ from, stays }: Alignment): number =>
    from.filter((old, at) => old >= 0 && !stays[at]).length;
  const showsMoves = movesOf(align(sent, remote)) < movesOf(theirs);

  const [inSent, inRemote] = [new Set(ours.from), new Set(theirs.from)];
  const entries = entriesOf(base, { items: sent, cells: [] }).filter(
    ({ from, stays }, at) => isShown[at] && (from < 0 || stays || showsMoves),
  );
  const placed = new Set(entries.map(({ from }) => from));
  const unmoved = [...base.keys()]
    .filter((at) => !placed.has(at) && (inSent.has(at) || inRemote.has(at)))
    .map((at) => ({ item: base[at], position: 2 * at + 1 }));
  return {
    items: [...unmoved, ...entries].sort((a, b) => a.position - b.position).map(({ item }) => item),
    missesInsertion: isShown.includes(false),
  };
}
