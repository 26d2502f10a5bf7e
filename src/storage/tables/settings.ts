/**
 * Named texts that are committed with the quads: remembered prefixes, cached contexts and the like. An entry is the
 * name, a NUL, the number of a piece and that piece of the value, so that no entry is long.
 */
import { SixfoldError } from '../../errors/error.js';
import type { Draft } from '../transaction/draft.js';
import { BY_TEXT, type Pairs, splitsPair } from '../runs/pairs.js';
import { concat, difference, slice } from '../runs/run.js';
import type { Tables } from './schema.js';

const PIECE_LENGTH = 384;
const NUMBER_DIGITS = 4;
const MAX_NAME_LENGTH = 4096;

/** Precondition for all names: they start with an ASCII letter, and hold neither a NUL nor a lone surrogate. */
async function entriesBetween(tables: Tables, low: string, high: string): Promise<Pairs> {
  const runs: Pairs[] = [];
  for await (const { run, spans } of tables.settings.scan({
    lows: BY_TEXT.of([0], [low]),
    highs: BY_TEXT.of([0], [high]),
  })) {
    runs.push(slice(run, spans[1], spans[2]));
  }
  return concat(BY_TEXT, runs);
}

function valuesOf({ texts }: Pairs): Map<string, string> {
  const values = new Map<string, string>();
  for (const text of texts) {
    const end = text.indexOf('\0');
    const name = text.slice(0, end);
    values.set(name, (values.get(name) ?? '') + text.slice(end + 1 + NUMBER_DIGITS));
  }
  return values;
}

export async function readSetting<T>(tables: Tables, name: string): Promise<T | undefined> {
  const text = valuesOf(await entriesBetween(tables, `${name}\0`, `${name}\x01`)).get(name);
  return text === undefined ? undefined : (JSON.parse(text) as T);
}

/** The settings named `group/…`, by the rest of their names. */
export async function listSettings<T>(tables: Tables, group: string): Promise<Map<string, T>> {
  const values = valuesOf(await entriesBetween(tables, `${group}/`, `${group}0`));
  return new Map([...values].map(([name, text]) => [name.slice(group.length + 1), JSON.parse(text) as T]));
}

/** Tables are immutable, and most writes leave the settings the same object. */
const knownGroups = new WeakMap<Tables['settings'], Map<string, boolean>>();

/** Whether any setting is named `group/…`. */
export async function hasSettings({ settings }: Tables, group: string): Promise<boolean> {
  if (settings.size === 0) return false;
  const known = knownGroups.get(settings) ?? new Map<string, boolean>();
  if (!known.has(group)) {
    const [count] = await settings.counts({
      lows: BY_TEXT.of([0], [`${group}/`]),
      highs: BY_TEXT.of([0], [`${group}0`]),
    });
    knownGroups.set(settings, known.set(group, count > 0));
  }
  return known.get(group)!;
}

/** Stores a value as JSON, or with undefined deletes it. The value that is there already is no change. */
export async function writeSetting(draft: Draft, name: string, value: unknown): Promise<void> {
  if (name.length > MAX_NAME_LENGTH)
    throw new SixfoldError('LIMIT', `A name may have ${MAX_NAME_LENGTH} characters at most.`);
  const text = JSON.stringify(value) ?? '';
  const texts: string[] = [];
  for (let from = 0, to; from < text.length; from = to) {
    to = from + PIECE_LENGTH + (splitsPair(text, from + PIECE_LENGTH) ? 1 : 0);
    texts.push(`${name}\0${texts.length.toString(36).padStart(NUMBER_DIGITS, '0')}${text.slice(from, to)}`);
  }
  const wanted = BY_TEXT.of(
    texts.map(() => 0),
    texts,
  );
  const stored = await entriesBetween(draft.tables, `${name}\0`, `${name}\x01`);
  const change = { added: difference(wanted, stored), removed: difference(stored, wanted) };
  await draft.change('settings', change);
}
