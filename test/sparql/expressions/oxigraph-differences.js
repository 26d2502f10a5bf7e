import { parseMoment } from '../../../src/sparql/expressions/xsd/moment.js';

const isRelation = (name) => /^(?:=|!=|<|>|<=|>=|in|notin)$/.test(name);
const isOrdering = (name) => /^[<>]=?$/.test(name);
const isArithmetic = (name) => /^[-+*/]$/.test(name);
const isMoment = (value) => /date|time/.test(value?.type);
const isExact = (value) => /integer|decimal/.test(value?.type);

/**
 * Where Oxigraph 0.5 gives another result. `covers` takes a call: its function's `name`, its `args` as values, and
 * the results `ours` and `theirs`. An error is undefined.
 */
export const KNOWN_DIFFERENCES = [
  {
    reason: 'Oxigraph has 64-bit integers, and decimals of 128 bits with 18 places.',
    covers: ({ name, ours, theirs }) =>
      (isArithmetic(name) || /^xsd:(?:integer|decimal)$/.test(name)) &&
      isExact(ours) &&
      (theirs ? ours.text.startsWith(theirs.text) && /\.\d{19}/.test(ours.text) : ours.text.length > 18),
  },
  {
    reason: 'Oxigraph fails on some decimal products and quotients that are zero.',
    covers: ({ name, ours, theirs }) => /^[*/]$/.test(name) && ours?.term === '#decimal 0' && !theirs,
  },
  {
    reason: 'XPath makes an ordering with NaN false; in Oxigraph it is an error.',
    covers: ({ name, args, ours }) =>
      isOrdering(name) && ours?.text === 'false' && args.some((arg) => arg.text === 'NaN'),
  },
  {
    reason: 'SPARQL orders booleans; Oxigraph does not.',
    covers: ({ name, args, theirs }) =>
      isOrdering(name) && !theirs && args.every((arg) => arg?.type === 'boolean'),
  },
  {
    reason: 'A missing time zone is UTC here, and unknown in Oxigraph.',
    covers: ({ name, args }) =>
      (isRelation(name) || name === '-') &&
      new Set(args.filter(isMoment).map(({ text, type }) => parseMoment(text, type).zone === '')).size === 2,
  },
  {
    reason: 'Oxigraph orders months against seconds where every month gives the same answer; XPath does not.',
    covers: ({ name, args, ours }) =>
      isOrdering(name) && !ours && args.every((arg) => arg?.type === 'duration'),
  },
  {
    reason: 'Oxigraph fails to move dates and times by some durations.',
    covers: ({ name, ours, theirs }) => isArithmetic(name) && isMoment(ours) && !theirs,
  },
  {
    reason: 'Oxigraph can get the year wrong when it takes months away past January.',
    covers: ({ name, args, ours, theirs }) =>
      isMoment(ours) &&
      isMoment(theirs) &&
      isArithmetic(name) &&
      args[1].duration.months * (name === '-' ? -1 : 1) < 0,
  },
  {
    reason: 'XPath casts between durations by dropping a part; in Oxigraph that is an error.',
    covers: ({ name, args, theirs }) =>
      /^xsd:\w+Duration$/.test(name) && args[0]?.type === 'duration' && !theirs,
  },
  {
    reason:
      'SUBSTR takes any numbers, as fn:substring does; Oxigraph takes unsigned 32-bit integers, and starts at 1.',
    covers: ({ name, args: [, start, length], theirs }) =>
      name === 'substr' &&
      !theirs &&
      (start.number === 0 ||
        [start, length].some((arg) => arg && (arg.type !== 'integer' || arg.number >>> 0 !== arg.number))),
  },
  {
    reason: 'fn:replace refuses a pattern that matches the empty string; Oxigraph accepts it.',
    covers: ({ name, args, ours }) => name === 'replace' && !ours && args[1]?.text === 'a*',
  },
  {
    reason: 'IRIs and language tags need only be storable here; Oxigraph checks RFC 3987 and BCP 47.',
    covers: ({ name, args, theirs }) =>
      !theirs &&
      (name === 'iri'
        ? /^\d.*:/.test(args[0].text)
        : /^strlang/.test(name) && !/^[a-z]{2,3}\b/i.test(args[1].text)),
  },
];
