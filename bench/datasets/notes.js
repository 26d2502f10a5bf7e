// The data of a notes app. It is made in the page, from fixed seeds.
import { seededRandom } from './random.js';

export const STATES = ['inbox', 'next', 'waiting', 'someday', 'done'];

const YEAR_MS = 365 * 86_400_000;
const START = Date.UTC(2020, 0, 1);

/** No note was edited later. */
export const LAST_EDIT = START + 4 * YEAR_MS;

const SYLLABLES = 'ba ce di fo gu ha ke li mo nu pa re si to vu wen xor yel zam'.split(' ');
const WORDS = SYLLABLES.flatMap((a) => SYLLABLES.flatMap((b) => SYLLABLES.map((c) => a + b + c)));

const idOf = (number) => `urn:note:${(Math.imul(number, 0x9e3779b1) >>> 0).toString(16).padStart(8, '0')}`;

/** One of `count` notes. On average it is nine quads, with 500 characters of text. Its dates do not follow its number. */
export function noteOf(number, count) {
  const random = seededRandom(Math.imul(number + 1, 0x85ebca6b));
  const several = (least, most, make) => Array.from({ length: random.between(least, most) }, make);
  const words = (least, most) => several(least, most, () => WORDS[random.popular(WORDS.length)]).join(' ');
  const created = START + random.below(2 * YEAR_MS);
  return {
    id: idOf(number),
    title: words(2, 6),
    body: words(20, 110),
    created: new Date(created),
    edited: new Date(created + random.below(2 * YEAR_MS)),
    state: random.pick(STATES),
    tags: [...new Set(several(1, 3, () => `tag-${random.popular(200)}`))].sort(),
    links: [...new Set(several(0, 2, () => idOf(random.below(count))))].sort(),
  };
}

export function* notesOf(count) {
  for (let number = 0; number < count; number++) yield noteOf(number, count);
}

/** Other objects of the app, with a date before every note's and one after. */
export function* eventsOf(count) {
  const random = seededRandom(7);
  for (let number = 0; number < count; number++) {
    const [starts, ends] = [START - 1 - random.below(YEAR_MS), LAST_EDIT + YEAR_MS + random.below(YEAR_MS)];
    yield { id: `urn:event:${number}`, starts: new Date(starts), ends: new Date(ends) };
  }
}
