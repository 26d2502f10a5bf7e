/** Random matchers, each with a plain function that says what it should accept. */
import * as sixfold from 'sixfold';
import { ex, show } from '../open-test-store.js';
import { DATES, NUMBERS, partsOf, POOLS, TRIPLE_TERMS, valueOf } from './terms.js';

const { and, any, hasDatatype, hasLanguage, not, ofKind, oneOf, or, range, startsWith, xsd } = sixfold;

const choice = (label, matcher, accepts) => ({ label, matcher, accepts });
const labels = (parts) => parts.map(({ label }) => label).join(', ');
const matchers = (parts) => parts.map(({ matcher }) => matcher);

const anything = (random) =>
  choice('any', random.pick([any, null, undefined, sixfold.variable('x')]), () => true);

export const exactly = (term) => choice(show(term), term, (other) => show(other) === show(term));

function someTerm(random, position) {
  if (random.chance(5)) return ex('absent');
  return random.pick(random.chance(5) ? random.pick(POOLS) : POOLS[position]);
}

const SIDES = { gt: (a, b) => a > b, gte: (a, b) => a >= b, lt: (a, b) => a < b, lte: (a, b) => a <= b };

function list(random, position) {
  const terms = random.some(random.pick([3, 20, 400]), () => someTerm(random, position));
  const members = new Set(terms.map(show));
  const matcher = random.chance(50) ? terms : oneOf(...terms);
  return choice(`list of ${terms.length}`, matcher, (term) => members.has(show(term)));
}

function kind(random) {
  const type = random.pick(['NamedNode', 'BlankNode', 'Literal', 'Quad']);
  return choice(type, ofKind(type), (term) => term.termType === type);
}

function datatype(random) {
  const iri = random.pick([xsd.string, xsd.integer, xsd.date, sixfold.rdf.langString, ex('type')]);
  return choice(`^^${iri.value}`, hasDatatype(iri), (term) => term.datatype?.value === iri.value);
}

function language(random) {
  const wanted = random.pick(['en', 'EN-gb', 'ar', '*', 'fr']);
  const accepts = ({ language }) =>
    Boolean(language) && (wanted === '*' || `${language}-`.startsWith(`${wanted.toLowerCase()}-`));
  return choice(`@${wanted}`, hasLanguage(wanted), accepts);
}

function between(random) {
  const pool = random.chance(70) ? NUMBERS : DATES;
  const sides = random.pick([['gt'], ['gte'], ['lt'], ['lte'], ['gte', 'lte'], ['gt', 'lt'], ['gte', 'lt']]);
  const ends = sides.map((side) => [side, random.pick(pool)]);
  const accepts = (term) =>
    ends.every(
      ([side, end]) =>
        valueOf(term)?.scale === valueOf(end).scale && SIDES[side](valueOf(term).value, valueOf(end).value),
    );
  const label = ends.map(([side, end]) => `${side} ${end.value}`).join(' ');
  return choice(label, range(Object.fromEntries(ends)), accepts);
}

function prefix(random, position) {
  const { value } = someTerm(random, position);
  const start = value.slice(0, random.chance(50) ? value.length : random.below(value.length + 1));
  const accepts = (term) => ['NamedNode', 'Literal'].includes(term.termType) && term.value.startsWith(start);
  return choice(`starts ${JSON.stringify(start)}`, startsWith(start), accepts);
}

function custom(random, position) {
  const divisor = 2 + random.below(2);
  const accepts = (term) => show(term).length % divisor === 0;
  if (random.chance(60)) return choice(`custom ${divisor}`, accepts, accepts);
  const terms = random.some(30, () => someTerm(random, position));
  const listed = (term) => accepts(term) && terms.some((other) => show(other) === show(term));
  return choice('custom with constants', { matches: listed, constants: () => terms }, listed);
}

function triple(random, _position, depth) {
  const parts = partsOf(random.pick(TRIPLE_TERMS))
    .slice(0, 3)
    .map((term, at) => (random.chance(50) ? exactly(term) : randomMatcher(random, at, depth + 1, 50)));
  const accepts = (term) => term.termType === 'Quad' && acceptsQuad(parts, term);
  return choice(`triple(${labels(parts)})`, sixfold.tripleMatching(...matchers(parts)), accepts);
}

function negation(random, position, depth) {
  const part = randomMatcher(random, position, depth + 1, 5);
  return choice(`not(${part.label})`, not(part.matcher), (term) => !part.accepts(term));
}

function conjunction(random, position, depth) {
  const parts = random.some(3, () => randomMatcher(random, position, depth + 1, 10));
  return choice(`and(${labels(parts)})`, and(...matchers(parts)), (term) =>
    parts.every((p) => p.accepts(term)),
  );
}

function disjunction(random, position, depth) {
  const parts = random.some(3, () => randomMatcher(random, position, depth + 1, 5));
  const matcher = random.chance(50) ? or(...matchers(parts)) : matchers(parts).map((part) => part ?? any);
  return choice(`or(${labels(parts)})`, matcher, (term) => parts.some((part) => part.accepts(term)));
}

const constant = (random, position) => exactly(someTerm(random, position));

export function randomMatcher(random, position, depth = 0, anyPercent = 55) {
  if (random.chance(anyPercent)) return anything(random);
  const makers = [constant, constant, list, list, kind, prefix, custom];
  if (position === 2) makers.push(datatype, language, between, between, between);
  if (depth < 3) makers.push(negation, conjunction, disjunction, ...(position === 2 ? [triple, triple] : []));
  return random.pick(makers)(random, position, depth);
}

function acceptsQuad(parts, quad) {
  const terms = partsOf(quad);
  return parts.every((part, at) => part.accepts(terms[at]));
}

/** Four random matchers seldom match together, so most patterns have one alone, or the terms of `sample`. */
function randomParts(random, width, sample) {
  const positions = [0, 1, 2, 3].slice(0, width);
  const roll = random.below(100);
  if (roll < 10) return positions.map(() => anything(random));
  if (roll < 55) {
    const only = random.chance(60) ? 2 : random.pick(positions);
    return positions.map((at) => randomMatcher(random, at, 0, at === only ? 0 : 100));
  }
  if (roll < 80 && sample) {
    return positions.map((at) =>
      random.chance(40) ? exactly(partsOf(sample)[at]) : randomMatcher(random, at, 0, 80),
    );
  }
  return positions.map((at) => randomMatcher(random, at));
}

export function randomPattern(random, width, sample) {
  const parts = randomParts(random, width, sample);
  return { label: labels(parts), matchers: matchers(parts), accepts: (quad) => acceptsQuad(parts, quad) };
}
