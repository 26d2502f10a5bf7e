/** Made-up notes, to try the demo with a large collection. */
import type { InferInput } from 'sixfold/layout';
import { schema } from '../terms/prefixes.js';
import type { Note } from './model.js';
import { newNoteId } from './notebook.js';

export const GENERATED_TAG = 'generated';

const words = (text: string): string[] => text.split(' ');
const QUALITIES = words(
  'Quiet Early Second Winter Coastal Shared Simple Lost Weekly Northern Paper Open Slow Bright',
);
const SUBJECTS = words(
  'garden kitchen harbour workshop orchard library market bridge studio trail concert attic',
);
const KINDS = words('plan visit budget sketch review idea list repair story map question experiment');
const ACTIONS = words('Measure Photograph Clear Paint Book Compare Describe Visit Borrow Draw');
const TIMES = ['before Friday', 'in the spring', 'after lunch', 'when it rains', 'next month', 'at dawn'];
const TAGS = words('home work travel ideas someday money health');
const TYPES = [schema.Event, schema.Place, schema.Project, schema.Article];
const HOUR_MS = 3_600_000;

const pick = <T>(choices: readonly T[]): T => choices[Math.floor(Math.random() * choices.length)];
const upTo = <T>(most: number, make: () => T): T[] =>
  Array.from({ length: Math.floor(Math.random() * (most + 1)) }, make);
const task = (): string => `${pick(ACTIONS)} the ${pick(SUBJECTS)}`;
const sentence = (): string => `${task()} ${pick(TIMES)}.`;

/** They are an hour apart and older than `newest`, so that the user's own notes stay at the top. */
export function* generateNotes(count: number, newest: Date): Generator<InferInput<typeof Note>> {
  const ids = Array.from({ length: count }, newNoteId);
  for (const [at, id] of ids.entries()) {
    yield {
      id,
      title: `${pick(QUALITIES)} ${pick(SUBJECTS)} ${pick(KINDS)} ${at + 1}`,
      text: [sentence(), ...upTo(3, sentence)].join(' '),
      edited: new Date(newest.getTime() - (at + 1) * HOUR_MS),
      tags: [GENERATED_TAG, pick(TAGS)],
      types: upTo(1, () => pick(TYPES).value),
      items: at % 5 === 0 ? upTo(3, () => ({ text: task(), done: Math.random() < 0.5 })) : undefined,
      links: upTo(2, () => pick(ids)).filter((other) => other !== id),
    };
  }
}
