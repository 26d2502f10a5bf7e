/** The layouts that the tests share, and random objects for them. */
import fc from 'fast-check';
import { layout, multiple, optional, ref, required, self } from 'sixfold/layout';
import { ex } from '../open-test-store.js';

export const Point = layout({}, { x: required(ex('x'), 'number') });
export const Address = layout(
  { type: ex('Address') },
  { city: required(ex('city'), 'string'), at: optional(ex('at'), Point) },
);
export const Company = layout({}, { uri: self(), name: optional(ex('label'), 'string') });
export const Person = layout(
  { type: ex('Person') },
  {
    id: self(),
    name: required(ex('name'), 'string'),
    age: optional(ex('age'), 'integer'),
    isAlive: optional(ex('alive'), 'boolean'),
    born: optional(ex('born'), 'date'),
    page: optional(ex('page'), 'iri'),
    scores: multiple(ex('score'), 'number'),
    titles: multiple(ex('title'), 'langString'),
    friends: multiple(
      ex('knows'),
      ref(() => Person),
    ),
    home: optional(ex('home'), Address),
    offices: multiple(ex('office'), Address),
    employer: optional(ex('employer'), Company),
  },
);

/** A person as it is read. */
export const person = (name, fields) => ({
  id: ex(name).value,
  name,
  scores: [],
  titles: [],
  friends: [],
  offices: [],
  ...fields,
});

const record = (model, requiredKeys) => fc.record(model, { requiredKeys, noNullPrototype: true });
const sortedBy = (item, keyOf) =>
  fc
    .uniqueArray(item, { selector: keyOf, maxLength: 3 })
    .map((items) => items.sort((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1)));
const ids = fc.constantFrom('http://e/a', 'http://e/b', '_:c');

/** People as they are read, with numbers from `numbers`. */
export function randomPeople(numbers) {
  const address = record({ city: fc.constantFrom('Oslo', 'Rome'), at: record({ x: numbers }) }, ['city']);
  const title = record({ value: fc.string(), language: fc.constantFrom('de', 'en-gb', 'fr') });
  return record(
    {
      id: ids,
      name: fc.string({ unit: 'grapheme' }),
      age: fc.maxSafeInteger(),
      isAlive: fc.boolean(),
      born: fc.date({ min: new Date('0001-01-01'), max: new Date('9999-01-01'), noInvalidDate: true }),
      page: fc.constantFrom('https://example.org/é?q#f', 'urn:page'),
      scores: sortedBy(numbers, (number) => number),
      titles: sortedBy(title, ({ language }) => language),
      friends: sortedBy(ids, (id) => id),
      home: address,
      offices: sortedBy(address, ({ city }) => city),
      employer: record({ uri: fc.constantFrom('urn:acme', '_:firm'), name: fc.string() }, ['uri']),
    },
    ['id', 'name', 'scores', 'titles', 'friends', 'offices'],
  );
}
