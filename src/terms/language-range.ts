/** Basic filtering by RFC 4647, as in SPARQL's `langMatches`: `en` matches `en-GB`, and `*` any tag. */
export function matchesLanguage(tag: string, range: string): boolean {
  if (range === '*') return tag !== '';
  const start = range.toLowerCase();
  return tag.toLowerCase().startsWith(start) && (tag.length === start.length || tag[start.length] === '-');
}
