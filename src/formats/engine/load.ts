import { insertBatch } from '../../dataset/change-rows.js';
import type { Call } from '../../engine/call.js';
import { isFull } from '../../engine/writes.js';
import type { Questions } from '../../rpc/protocol.js';
import { type Draft, readSetting, writeSetting } from '../../storage/index.js';
import { QuadBatcher } from '../../terms/batch.js';
import { DeclaredPrefixes } from '../input/declared-prefixes.js';
import type { Chunk } from '../input/input.js';
import type { LoadProgress } from '../input/load-options.js';
import type { ReadOptions } from '../input/read.js';
import { ClientInput } from './client-input.js';
import { contextSources } from './contexts.js';
import { readDocument } from './syntaxes.js';

export interface LoadQuestions extends Questions {
  progress(progress: LoadProgress): void;
}

interface LoadRequest {
  readonly options: ReadOptions;
  readonly totalBytes?: number;
  readonly reportsProgress: boolean;
}

/** Parses the client's input into one commit, and returns how many quads were new. */
export function load(
  call: Call<LoadQuestions>,
  { options, totalBytes, reportsProgress }: LoadRequest,
): Promise<number> {
  const input = new ClientInput(call);
  let reported = -1;

  async function report(quads: number, isLast: boolean): Promise<void> {
    const { bytes } = input;
    if (!isLast && (bytes === reported || bytes === totalBytes)) return;
    await call.ask('progress', { bytes: (reported = bytes), totalBytes, quads });
  }

  return call.scope.write(call, false, (draft) =>
    loadInto(call, draft, input.chunks(), options, reportsProgress ? report : undefined),
  );
}

/** Adds a document and its prefixes to a draft. `report` hears after each slice of input how many quads were read. */
export async function loadInto(
  call: Call,
  draft: Draft,
  chunks: AsyncIterable<Chunk>,
  options: ReadOptions,
  report?: (quads: number, isLast: boolean) => Promise<void>,
): Promise<number> {
  const batcher = new QuadBatcher();
  const prefixes = new DeclaredPrefixes();
  const slices = readDocument(call, chunks, batcher, options, { ...contextSources(call, draft), prefixes });
  let flushed = 0;
  let added = 0;
  for (let isLast = false; !isLast;) {
    isLast = (await slices.next()).done!;
    await report?.(flushed + batcher.quadCount, isLast);
    if (isLast || isFull(batcher, draft.tuning)) {
      flushed += batcher.quadCount;
      added += await insertBatch(draft, batcher.take());
    }
    await draft.task.pace();
  }
  if (!prefixes.isEmpty) {
    const earlier = await readSetting<Record<string, string>>(draft.tables, 'prefixes');
    await writeSetting(draft, 'prefixes', prefixes.over(earlier ?? {}));
  }
  return added;
}
