/** What the runner has to know of a query, read from its text so that it does not rest on the parser under test. */

const OPAQUE = /<[^\s<>"{}|^`]*>|"""[^]*?"""|'''[^]*?'''|"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|#.*/g;
const INNERMOST_GROUP = /\{[^{}]*\}/g;
const PLAIN_KEY = /(?:ASC|DESC)\s*\(\s*[?$](\w+)\s*\)|[?$](\w+)/gi;

/**
 * - `graphs`: the IRIs after FROM and FROM NAMED.
 * - `computed`: the variables that an AS sets.
 * - `order`: absent without an outermost ORDER BY; otherwise its `keys`, where they are all plain variables.
 */
export function outlineOf(text, baseIri) {
  const code = text.replace(OPAQUE, (piece) => (piece[0] === '<' ? piece : ' '));
  return {
    graphs: [...code.matchAll(/\bFROM\s+(?:NAMED\s+)?<(.*?)>/gi)].map(
      ([, iri]) => new URL(iri, baseIri).href,
    ),
    computed: [...code.matchAll(/\bAS\s+[?$](\w+)/gi)].map(([, name]) => name),
    order: orderOf(code),
  };
}

function orderOf(code) {
  let outermost = code;
  while (outermost.search(INNERMOST_GROUP) >= 0) outermost = outermost.replace(INNERMOST_GROUP, ' ');
  const clause = /\bORDER\s+BY\b([^]*?)(?:\b(?:LIMIT|OFFSET|VALUES)\b|$)/i.exec(outermost)?.[1];
  if (clause === undefined) return undefined;
  if (clause.replace(PLAIN_KEY, '').trim()) return {};
  return { keys: [...clause.matchAll(PLAIN_KEY)].map(([, wrapped, bare]) => wrapped ?? bare) };
}
