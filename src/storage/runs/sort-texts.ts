/**
 * Sorting many texts. Comparing two means two trips to memory, so a group is sorted by its texts' next few units, packed
 * into numbers, and those that agree in them form the next group.
 */

/** So few texts are compared. */
const FEW_TEXTS = 24;
/** A group of up to this many is sorted by insertion, and a larger one by counting. */
const SMALL_GROUP = 48;

/** A packed number has this many units of seven bits. */
const UNITS = 4;
/** Stands for every unit from here up, and for what follows it. */
const HIGH_UNIT = 127;

/** Sorts `places` by the text at each, keeping the order of equal ones. */
export function orderOfTexts(texts: readonly string[], places = texts.map((_, at) => at)): number[] {
  const byText = (a: number, b: number): number => (texts[a] < texts[b] ? -1 : texts[a] === texts[b] ? 0 : 1);
  if (places.length <= FEW_TEXTS) return places.sort(byText);

  // Characters are read several times quicker from one string than from many.
  const all = texts.join('');
  const starts = new Int32Array(texts.length + 1);
  texts.forEach((text, at) => (starts[at + 1] = starts[at] + text.length));
  // Each packed number is followed by its text's place.
  const [packed, spare] = [0, 1].map(() => new Int32Array(2 * places.length));
  const groups = [0, places.length, 0];
  const ties: number[][] = [];
  while (groups.length > 0) {
    const agreed = groups.pop()!;
    const to = groups.pop()!;
    const from = groups.pop()!;
    const depth = sharedStart(all, starts, places, from, to, agreed);
    pack(all, starts, places, from, to, depth, packed);
    sortPacked(packed, spare, 2 * (to - from));
    unpack(packed, places, from, to, depth + UNITS, groups, ties);
  }
  for (const [from, to] of ties)
    places
      .slice(from, to)
      .sort(byText)
      .forEach((place, at) => (places[from + at] = place));
  return places;
}

/** Puts a group's places in order. Those that agree become further `groups`, or `ties` if more units cannot tell them apart. */
function unpack(
  packed: Int32Array,
  places: number[],
  from: number,
  to: number,
  depth: number,
  groups: number[],
  ties: number[][],
): void {
  for (let start = from, end = from; start < to; start = end) {
    const units = packed[2 * (start - from)];
    for (; end < to && packed[2 * (end - from)] === units; end++) places[end] = packed[2 * (end - from) + 1];
    if (end - start === 1) continue;
    // A last unit of zero may be the end of a text.
    if ((units & 127) === HIGH_UNIT || (units & 127) === 0) ties.push([start, end]);
    else groups.push(start, end, depth);
  }
}

function sortPacked(packed: Int32Array, spare: Int32Array, length: number): void {
  if (length <= 2 * SMALL_GROUP) return sortByInsertion(packed, length);
  for (let shift = 0; shift < 7 * UNITS; shift += 14) {
    sortByUnit(packed, spare, length, shift);
    sortByUnit(spare, packed, length, shift + 7);
  }
}

/** How many units a group's texts have in common, of which `agreed` are known. */
function sharedStart(
  all: string,
  starts: Int32Array,
  places: number[],
  from: number,
  to: number,
  agreed: number,
): number {
  const first = starts[places[from]];
  let shared = starts[places[from] + 1] - first;
  for (let at = to - 1; at > from && shared > agreed; at--) {
    const start = starts[places[at]];
    const most = Math.min(shared, starts[places[at] + 1] - start);
    shared = agreed;
    while (shared < most && all.charCodeAt(start + shared) === all.charCodeAt(first + shared)) shared++;
  }
  return shared;
}

function pack(
  all: string,
  starts: Int32Array,
  places: number[],
  from: number,
  to: number,
  depth: number,
  packed: Int32Array,
): void {
  for (let member = from, filled = 0; member < to; member++) {
    const start = starts[places[member]] + depth;
    const end = starts[places[member] + 1];
    let units = 0;
    for (let at = start, unit = 0; at < start + UNITS; at++) {
      if (unit !== HIGH_UNIT) unit = at < end ? Math.min(all.charCodeAt(at), HIGH_UNIT) : 0;
      units = (units << 7) | unit;
    }
    packed[filled++] = units;
    packed[filled++] = places[member];
  }
}

function sortByInsertion(packed: Int32Array, length: number): void {
  for (let next = 2; next < length; next += 2) {
    const units = packed[next];
    const place = packed[next + 1];
    let at = next;
    for (; at > 0 && packed[at - 2] > units; at -= 2) {
      packed[at] = packed[at - 2];
      packed[at + 1] = packed[at - 1];
    }
    packed[at] = units;
    packed[at + 1] = place;
  }
}

const counts = new Int32Array(129);

function sortByUnit(packed: Int32Array, sorted: Int32Array, length: number, shift: number): void {
  counts.fill(0);
  for (let at = 0; at < length; at += 2) counts[((packed[at] >> shift) & 127) + 1] += 2;
  for (let unit = 1; unit < 128; unit++) counts[unit] += counts[unit - 1];
  for (let at = 0; at < length; at += 2) {
    const to = (counts[(packed[at] >> shift) & 127] += 2);
    sorted[to - 2] = packed[at];
    sorted[to - 1] = packed[at + 1];
  }
}
