/**
 * Sorting many texts. Comparing two means two trips to memory, so a large group is first split by its next few units,
 * packed into numbers that the engine sorts natively.
 */

/** A smaller group is sorted by comparing its texts. */
const MIN_TO_SPLIT = 48;

/** A packed number has this many units of seven bits, and then the text's place in its group. */
const UNITS = 4;
const MAX_PLACES = 2 ** 24;
/** Stands for every unit from here up, and for what follows it. */
const HIGH_UNIT = 127;

/** Sorts `places` by the text at each, keeping the order of equal ones. */
export function orderOfTexts(texts: readonly string[], places = texts.map((_, at) => at)): number[] {
  const byText = (a: number, b: number): number => (texts[a] < texts[b] ? -1 : texts[a] === texts[b] ? 0 : 1);
  if (places.length < MIN_TO_SPLIT || places.length > MAX_PLACES) return places.sort(byText);

  const sortPart = (from: number, to: number): void =>
    places
      .slice(from, to)
      .sort(byText)
      .forEach((place, at) => (places[from + at] = place));
  const packed = new Float64Array(places.length);
  const groups = [{ from: 0, to: places.length, agreed: 0 }];
  for (let group; (group = groups.pop());) {
    const { from, to } = group;
    const old = places.slice(from, to);
    const depth = sharedStart(texts, old, group.agreed);
    for (let at = 0; at < old.length; at++) packed[at] = unitsAt(texts[old[at]], depth) * MAX_PLACES + at;
    packed.subarray(0, old.length).sort();

    for (let start = 0, end = 0; start < old.length; start = end) {
      const units = Math.floor(packed[start] / MAX_PLACES);
      for (; end < old.length && packed[end] < (units + 1) * MAX_PLACES; end++)
        places[from + end] = old[packed[end] - units * MAX_PLACES];
      // A last unit of zero may be the end of a text.
      const canSplit = end - start >= MIN_TO_SPLIT && units % 128 !== HIGH_UNIT && units % 128 !== 0;
      if (canSplit) groups.push({ from: from + start, to: from + end, agreed: depth + UNITS });
      else if (end - start > 1) sortPart(from + start, from + end);
    }
  }
  return places;
}

/** How many units the texts have in common, of which `agreed` are known. */
function sharedStart(texts: readonly string[], places: readonly number[], agreed: number): number {
  const first = texts[places[0]];
  let shared = first.length;
  for (let at = places.length - 1; at > 0 && shared > agreed; at--) {
    const text = texts[places[at]];
    let same = agreed;
    while (same < shared && text.charCodeAt(same) === first.charCodeAt(same)) same++;
    shared = same;
  }
  return shared;
}

function unitsAt(text: string, depth: number): number {
  let packed = 0;
  for (let at = depth, unit = 0; at < depth + UNITS; at++) {
    if (unit !== HIGH_UNIT) unit = at < text.length ? Math.min(text.charCodeAt(at), HIGH_UNIT) : 0;
    packed = packed * 128 + unit;
  }
  return packed;
}
