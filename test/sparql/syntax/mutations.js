/** Seeded edits of requests, a token at a time. */

/** Roughly the tokens of SPARQL. It shares nothing with the parser's tokenizer, whose faults it must not hide. */
const TOKEN = new RegExp(
  [
    /#[^\r\n]*/,
    /"""(?:\\.|[^\\])*?"""|'''(?:\\.|[^\\])*?'''|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'/,
    /<[^\s<>"{}|^`]*>/,
    /<<\(|\)>>|<<|>>|\{\||\|\}|\|\||&&|\^\^|[!<>]=/,
    /[+-]?(?:\d+\.?\d*[eE][+-]?\d+|\d*\.?\d+)/,
    /[?$@]?(?:[\w:%\u0080-\uffff]|\\.)(?:\.*(?:[\w:%\u0080-\uffff-]|\\.))*/,
    /\S/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'gs',
);

const TERM = /^(?:[?$:].|_:|["'\d])/;

export function tokensOf(text) {
  return (text.match(TOKEN) ?? []).filter((token) => token[0] !== '#');
}

/**
 * One or two edits of a request among `seeds`, which are `{ text, baseIri }` and lend each other tokens. The tokens of
 * the result have spaces between them.
 */
export function mutant(random, seeds) {
  const seed = random.pick(seeds);
  const tokens = tokensOf(seed.text);
  for (let edits = random.chance(75) ? 1 : 2; edits > 0; edits--) {
    const [at, other] = [placeIn(random, tokens), placeIn(random, tokens)];
    const donor = random.chance(30) ? [...tokens] : tokensOf(random.pick(seeds).text);
    const from = placeIn(random, donor);
    const borrow = (length) => donor.slice(from, from + length);
    const swap = (a, b) => b < tokens.length && ([tokens[a], tokens[b]] = [tokens[b], tokens[a]]);
    // One term for another mostly leaves the grammar intact, and so reaches the rules of scope.
    const replaceTerm = () => {
      const places = [...tokens.keys()].filter((place) => TERM.test(tokens[place]));
      const terms = donor.filter((token) => TERM.test(token));
      if (places.length > 0 && terms.length > 0) tokens[random.pick(places)] = random.pick(terms);
    };
    random.pick([
      replaceTerm,
      replaceTerm,
      () => tokens.splice(at, 1),
      () => tokens.splice(at, 1 + random.below(5)),
      () => swap(at, at + 1),
      () => swap(at, other),
      () => tokens.splice(at, 0, ...tokens.slice(at, at + 1 + random.below(4))),
      () => tokens.splice(at, 0, ...borrow(1)),
      () => tokens.splice(at, 1, ...borrow(1)),
      () => tokens.splice(at, random.below(6), ...borrow(1 + random.below(8))),
      () => tokens.splice(at, Infinity, ...borrow(Infinity)),
    ])();
  }
  return { ...seed, text: tokens.join(' ') };
}

/** Mostly after the first prefixes, which are a large part of a short request and the same in all. */
function placeIn(random, tokens) {
  let first = 0;
  if (random.chance(90)) while (/^prefix$/i.test(tokens[first])) first += 3;
  first = Math.min(first, Math.max(0, tokens.length - 1));
  return first + random.below(tokens.length - first);
}
