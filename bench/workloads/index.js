import * as collections from './collections.js';
import * as sync from './sync.js';
import * as undo from './undo.js';

/** `work(bench, count)` runs in a page with an empty store, and returns the rows of `bench.steps()`. `size` is the usual count. */
export const WORKLOADS = [
  { name: 'notes', size: 20_000, unit: 'notes', work: collections.notes },
  { name: 'list', size: 1_000, unit: 'items', work: collections.longList },
  { name: 'steps', size: 100, unit: 'steps', work: undo.manySteps },
  { name: 'step', size: 100, unit: 'notes', work: undo.largeStep },
  { name: 'document', size: 1_000, unit: 'things', work: sync.largeDocument },
  { name: 'checklist', size: 1_000, unit: 'items', work: sync.longList },
  { name: 'container', size: 100, unit: 'documents', work: sync.container },
];
