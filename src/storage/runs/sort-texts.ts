/** Sorts `places` by the text at each, keeping the order of equal ones. */
export function orderOfTexts(texts: readonly string[], places = texts.map((_, at) => at)): number[] {
  return places.sort((a, b) => (texts[a] < texts[b] ? -1 : texts[a] === texts[b] ? 0 : 1));
}
