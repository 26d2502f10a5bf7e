/**
 * Knows each edit, and judges what all devices have in the end. Every text that is written is unique. An item is known
 * by its first text, which stays its name when it is renamed.
 */
import { expect } from 'vitest';

export class Oracle {
  time = 0;
  /** By value: `{ note, field, item?, madeAt, isRemoved?, isExcused? }`. */
  values = new Map();
  ticked = new Set();
  /** The orders that devices have given to lists in which nothing moves. */
  orders = [];
  /** Each `{ at, place() }`. A place is `{ note, field? }`; that of a blank node may be known only later. */
  conflicts = [];

  /** A new text, for the item with the name `item`. With `true`, it is the name of a new item. */
  make(note, field, item) {
    const value = `v${++this.time}`;
    this.values.set(value, { note, field, item: item === true ? value : item, madeAt: this.time });
    return value;
  }

  itemOf(text) {
    return this.values.get(text).item;
  }

  /** A device's edit or resolution has led from one state of its notes to another. */
  noteChange(before, after) {
    const count = ({ values }, text) => values.filter(({ value }) => value === text).length;
    for (const { value } of before.values)
      if (count(after, value) < count(before, value)) this.values.get(value).isRemoved = true;
  }

  noteConflict(place) {
    this.conflicts.push({ at: ++this.time, place });
  }

  /** Someone has undone a push before its sender could see it, which then looks as if it had never arrived. */
  excuse(value) {
    this.values.get(value).isExcused = true;
  }

  isReported({ note, field, madeAt }) {
    return this.conflicts.some(({ at, place }) => {
      const reported = place();
      return at > madeAt && reported?.note === note && (reported.field ?? field) === field;
    });
  }

  judge({ values, items }) {
    for (const [value, known] of this.values) {
      const found = values.filter((other) => other.value === value);
      const say = (problem) => `${value} of ${known.note}'s ${known.field} is ${problem}.`;
      // No conflict excuses these two.
      if (!known.isRemoved) expect(found.length, say('lost')).toBeGreaterThan(0);
      for (const { note, field, item } of found) {
        expect([note, field], say('moved')).toEqual([known.note, known.field]);
        for (const text of item?.texts ?? [])
          expect(this.itemOf(text), say('on another item')).toBe(known.item);
      }
      if (this.isReported(known) || known.isExcused) continue;
      expect(found.length, say(known.isRemoved ? 'back' : 'doubled')).toBe(known.isRemoved ? 0 : 1);
    }

    for (const { texts, isDone } of items) {
      const name = this.itemOf(texts[0]);
      const copies = items.filter((other) => this.itemOf(other.texts[0]) === name);
      if (isDone) expect(this.ticked.has(name), `${name} has another item's tick.`).toBe(true);
      if (
        this.isReported(this.values.get(name)) ||
        copies.some((copy) => this.values.get(copy.texts[0]).isExcused)
      )
        continue;
      expect(isDone, `${name} has lost its tick.`).toBe(this.ticked.has(name));
      expect(copies, `${name} is doubled.`).toHaveLength(1);
    }

    const final = values.map(({ value }) => value);
    for (const order of this.orders) {
      const sure = order.filter((value) => {
        const known = this.values.get(value);
        return final.includes(value) && !this.isReported(known) && !known.isExcused;
      });
      expect(
        final.filter((value) => sure.includes(value)),
        'A list is out of order.',
      ).toEqual(sure);
    }
  }
}
