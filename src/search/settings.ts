/** What a store's settings say of its text index. */
import { type Draft, readSetting, type Tables, writeSetting } from '../storage/index.js';
import type { EncodedTerm } from '../terms/encoded-term.js';

export interface IndexDefinition {
  /** Sorted. Without them, every predicate is indexed. */
  readonly predicates?: readonly EncodedTerm[];
  /** The `segmentationMark` of the browser that built the index. */
  readonly segmentation: number;
}

export interface Totals {
  /** How many literals are indexed, and how many words they have together. */
  literals: number;
  length: number;
  nextWord: number;
  /** Counts the changes to indexed quads, so that a subscription need only watch the settings. */
  edits: number;
}

export interface TextIndex {
  readonly definition: IndexDefinition;
  readonly totals: Readonly<Totals>;
}

const DEFINITION = 'text/definition';
const TOTALS = 'text/totals';

/** Tables are immutable, and most writes leave the settings the same object. */
const known = new WeakMap<Tables['settings'], TextIndex | undefined>();

export async function readTextIndex(tables: Tables): Promise<TextIndex | undefined> {
  if (tables.settings.size === 0) return undefined;
  if (!known.has(tables.settings)) {
    const definition = await readSetting<IndexDefinition>(tables, DEFINITION);
    const totals = definition && (await readSetting<Totals>(tables, TOTALS));
    known.set(tables.settings, definition && totals && { definition, totals });
  }
  return known.get(tables.settings);
}

export async function writeTextIndex(draft: Draft, index: TextIndex | undefined): Promise<void> {
  await writeSetting(draft, DEFINITION, index?.definition);
  await writeSetting(draft, TOTALS, index?.totals);
  known.set(draft.tables.settings, index);
}
