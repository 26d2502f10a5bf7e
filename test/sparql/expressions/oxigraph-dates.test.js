import { Store } from 'oxigraph';
import { expect, it } from 'vitest';
import { encodeTerm } from '../../../src/terms/objects/encode.js';
import { Random } from '../../model/random.js';
import { times } from '../../open-test-store.js';
import { evaluate, PROLOGUE } from './evaluate.js';

/** Oxigraph counts seconds in 128 bits with 18 places, which reach about 5.39e12 years either way. */
const YEARS = [0, 1, 447, 1970, 9999, 271_821, 275_760, 285_000, 66e6, 13_798e6, 5.39e12];
const WITH_YEAR = ['dateTime', 'dateTime', 'date', 'gYearMonth', 'gYear'];
const TYPES = [...WITH_YEAR, 'time', 'gMonthDay', 'gMonth', 'gDay'];

const pad = (number, width = 2) => (number < 0 ? '-' : '') + String(Math.abs(number)).padStart(width, '0');

class Dates extends Random {
  digits(most) {
    return times(1 + this.below(most), () => this.below(10)).join('');
  }

  year() {
    return this.pick([1, -1]) * (this.chance(50) ? this.pick(YEARS) : Number(this.digits(12)));
  }

  /** Values near the turn of `year` are common, so that zones and single digits decide between two. */
  moment(type, year, hasZone) {
    const anyDay = [year + this.below(2), 1 + this.below(12), 1 + this.below(28)];
    const [y, m, d] = this.pick([[year, 1, 1], [year - 1, 12, 31], [year, 3, 31], anyDay]);
    const fraction = this.pick(['', '', `.${this.digits(18)}`, `.000000${this.digits(2)}`]);
    const clock = `${pad(this.below(24))}:${pad(this.below(60))}:${pad(this.below(60))}`;
    const time = this.pick(['00:00:00', '23:00:00', '23:59:59', clock]) + fraction;
    const text = {
      dateTime: `${pad(y, 4)}-${pad(m)}-${pad(d)}T${time}`,
      date: `${pad(y, 4)}-${pad(m)}-${pad(d)}`,
      gYearMonth: `${pad(y, 4)}-${pad(m)}`,
      gYear: pad(y, 4),
      gMonthDay: `--${pad(m)}-${pad(d)}`,
      gMonth: `--${pad(m)}`,
      gDay: `---${pad(d)}`,
      time,
    }[type];
    const zone = hasZone ? this.pick(['Z', '+00:00', '-01:00', '+05:30', '+14:00', '-10:00']) : '';
    return `"${text}${zone}"^^xsd:${type}`;
  }

  dayTimeDuration() {
    const amounts = `${this.digits(11)}DT${this.digits(6)}.${this.digits(18)}S`;
    return `"${this.pick(['', '-'])}P${amounts}"^^xsd:dayTimeDuration`;
  }

  duration() {
    if (this.chance(50)) return this.dayTimeDuration();
    return `"${this.pick(['', '-'])}P${this.digits(9)}Y${this.digits(2)}M"^^xsd:yearMonthDuration`;
  }

  /** Both have a zone or neither has, since Oxigraph does not take a missing one for UTC. */
  pair(type, areClose) {
    const [year, hasZone] = [this.year(), this.chance(70)];
    return [year, areClose ? year : this.year()].map((own) => this.moment(type, own, hasZone));
  }
}

const EXPRESSIONS = {
  comparisons: (dates) =>
    dates.pair(dates.pick(TYPES), dates.chance(75)).join(dates.pick([' < ', ' <= ', ' = ', ' > '])),
  differences: (dates) => dates.pair(dates.pick(['dateTime', 'date']), dates.chance(50)).join(' - '),
  sums(dates) {
    const [type, duration] = [dates.pick(['dateTime', 'date']), dates.duration()];
    const by = type === 'date' ? duration.replace(/\.\d+/, '') : duration;
    return `${dates.pair(type)[0]} ${dates.pick(['+', '-'])} ${by}`;
  },
  fields: (dates) =>
    `${dates.pick(['YEAR', 'YEAR', 'MONTH', 'DAY', 'HOURS', 'SECONDS', 'TIMEZONE'])}(${dates.pair(dates.pick(TYPES))[0]})`,
  casts: (dates) => `xsd:${dates.pick(['string', ...TYPES])}(${dates.pair(dates.pick(WITH_YEAR))[0]})`,
};

const oracle = new Store();

function oxigraphTerm(text) {
  const result = oracle.query(`${PROLOGUE} SELECT (${text} AS ?result) {}`)[0].get('result');
  return result && encodeTerm(result, 'object');
}

/** Before the year 1, Oxigraph writes a time in the last second of a minute one minute late. */
const isMiswritten = (text) => /[" ](?:-\d|0000-)[^" ]*:59\./.test(text);

it.each(Object.keys(EXPRESSIONS))('%s of dates agree with Oxigraph in all of its years', (kind) => {
  const dates = new Dates(kind.length);
  let agreed = 0;
  for (let round = 0; round < 400; round++) {
    const text = EXPRESSIONS[kind](dates);
    const [ours, theirs] = [evaluate(text)?.term, oxigraphTerm(text)];
    if (/sums|fields|casts/.test(kind) && isMiswritten(`${text} ${ours}`)) continue;
    // Oxigraph fails on about a third of the sums, and on a difference that overflows.
    if (ours && !theirs && /sums|differences/.test(kind)) continue;
    expect(ours, text).toBe(theirs);
    if (ours) agreed++;
  }
  expect(agreed).toBeGreaterThan(180);
});

it('makes sums from which Oxigraph gets the duration back, also where it cannot add', () => {
  const dates = new Dates(1);
  for (let round = 0; round < 200; round++) {
    const [[start], duration] = [dates.pair('dateTime'), dates.dayTimeDuration()];
    const sum = `"${evaluate(`${start} + ${duration}`).text}"^^xsd:dateTime`;
    expect(oxigraphTerm(`${sum} - ${start} = ${duration}`), `${start} + ${duration}`).toBe('#boolean true');
  }
});
