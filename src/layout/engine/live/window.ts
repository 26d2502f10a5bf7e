/** Keeps the members of a subscription up to date, from the quads that commits have changed. */
import type { TouchedQuad } from '../../../engine/live/touched-quads.js';
import { inOrder } from '../read/in-order.js';
import type { Finder, Member } from '../read/members.js';
import { firstOf, inAnyOrder } from '../read/select.js';
import { examineTouched } from './touched.js';

/**
 * `old` were the first `wanted` members of the result, or all of it if they are fewer. Gives what those are now. Only
 * the touched members are read, and as many as it takes to fill the window again.
 */
export async function updateWindow(
  finder: Finder,
  old: readonly Member[],
  wanted: number,
  quads: readonly TouchedQuad[],
): Promise<Member[]> {
  const { order, query } = finder;
  const { terms, members: touched } = await examineTouched(finder, quads, query.offset === 0);
  const isOrdered = query.order.length > 0;
  // Beyond a full window's last member there are others that are not known.
  const last = old.length === wanted ? old.at(-1) : undefined;
  const window = isOrdered
    ? merged(
        old.filter(({ term }) => !terms.has(term)),
        touched.filter((member) => !last || order.compare(member, last) <= 0),
        order.compare,
      )
    : replaced(old, terms, touched);
  if (!last || window.length >= wanted) return window.slice(0, wanted);

  const missing = wanted - window.length;
  const more = isOrdered ? inOrder(finder, last, missing, true) : others(finder, window, wanted);
  for await (const members of firstOf(more, missing)) window.push(...members);
  return window;
}

function merged(
  sorted: readonly Member[],
  others: Member[],
  compare: (a: Member, b: Member) => number,
): Member[] {
  const all: Member[] = [];
  let from = 0;
  for (const member of others.sort(compare)) {
    let low = from;
    for (let high = sorted.length; low < high;) {
      const middle = (low + high) >> 1;
      if (compare(sorted[middle], member) < 0) low = middle + 1;
      else high = middle;
    }
    while (from < low) all.push(sorted[from++]);
    all.push(member);
  }
  while (from < sorted.length) all.push(sorted[from++]);
  return all;
}

/** Without an order, a member keeps its place, and new ones come last. */
function replaced(old: readonly Member[], terms: ReadonlySet<string>, touched: readonly Member[]): Member[] {
  const fresh = new Map(touched.map((member) => [member.term, member]));
  const all: Member[] = [];
  for (const member of old) {
    const now = terms.has(member.term) ? fresh.get(member.term) : member;
    if (now) all.push(now);
    if (now !== member) fresh.delete(member.term);
  }
  return all.concat([...fresh.values()]);
}

async function* others(finder: Finder, window: readonly Member[], wanted: number): AsyncGenerator<Member[]> {
  const known = new Set(window.map(({ term }) => term));
  for await (const members of inAnyOrder(finder, wanted, false))
    yield members.filter(({ term }) => !known.has(term));
}
