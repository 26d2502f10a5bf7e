import type { Call } from '../../engine/call.js';
import { isFull } from '../../engine/writes.js';
import type { Questions } from '../../rpc/protocol.js';
import { type Draft, readSetting, writeSetting } from '../../storage/index.js';
import { ignore } from '../../tasks/serial.js';
import { DeclaredPrefixes } from '../input/declared-prefixes.js';
import type { Chunk } from '../input/input.js';
import { type InvalidStatement, InvalidStatements } from '../input/invalid-statements.js';
import type { LoadProgress } from '../input/load-options.js';
import type { ReadOptions } from '../input/read.js';
import { ClientInput } from './client-input.js';
import { contextSources } from './contexts.js';
import { LoadedQuads } from './loaded-quads.js';
import { readDocument } from './syntaxes.js';

/** Reports of invalid statements are gathered for this long, or up to this many, since each message costs time. */
const REPORT_MS = 50;
const MAX_UNSENT = 500;

interface LoadQuestions extends Questions {
  progress(progress: LoadProgress): void;
  invalid(reports: InvalidStatement[]): void;
}

interface LoadRequest {
  readonly options: ReadOptions;
  readonly totalBytes?: number;
  readonly reportsProgress: boolean;
  readonly skipsInvalid: boolean;
}

/** What only `load` has, and SPARQL's `LOAD` has not. */
interface Observer {
  readonly invalid: InvalidStatements;
  /** Hears after each slice of input how many quads were read. */
  report(quads: number, isLast: boolean): Promise<void>;
}

/** Parses the client's input into one commit, and returns how many quads were new. */
export function load(
  call: Call<LoadQuestions>,
  { options, totalBytes, reportsProgress, skipsInvalid }: LoadRequest,
): Promise<number> {
  const input = new ClientInput(call);
  const invalid = new InvalidStatements(skipsInvalid ? 'skip' : 'advise');
  let heard: Promise<void> | undefined;
  let sentAt = 0;
  let reported = -1;

  async function report(quads: number, isLast: boolean): Promise<void> {
    const isDue = isLast || invalid.count >= MAX_UNSENT || Date.now() >= sentAt + REPORT_MS;
    if (invalid.count > 0 && isDue) {
      // The app hears of some statements while the next are parsed, and of all before the commit.
      await heard;
      (heard = call.ask('invalid', invalid.take())).catch(ignore);
      sentAt = Date.now();
    }
    if (isLast) await heard;
    const { bytes } = input;
    if (!reportsProgress || (!isLast && (bytes === reported || bytes === totalBytes))) return;
    await call.ask('progress', { bytes: (reported = bytes), totalBytes, quads });
  }

  return call.scope.write(call, false, (draft) =>
    loadInto(call, draft, input.chunks(), options, { invalid, report }),
  );
}

/** Adds a document and its prefixes to a draft. */
export async function loadInto(
  call: Call,
  draft: Draft,
  chunks: AsyncIterable<Chunk>,
  options: ReadOptions,
  observer?: Observer,
): Promise<number> {
  const quads = new LoadedQuads(draft);
  const prefixes = new DeclaredPrefixes();
  // The document may name the graph of the option too, and those quads could not be told from provisional ones.
  const provisional = options.graph ? undefined : quads;
  const services = { ...contextSources(call, draft), prefixes, provisional, invalid: observer?.invalid };
  const slices = readDocument(call, chunks, quads.batcher, options, services);
  for (let isLast = false; !isLast;) {
    isLast = (await slices.next()).done!;
    await observer?.report(quads.count, isLast);
    if (isLast || isFull(quads.batcher, draft.tuning)) await quads.flush();
    await draft.task.pace();
  }
  if (!prefixes.isEmpty) {
    const earlier = await readSetting<Record<string, string>>(draft.tables, 'prefixes');
    await writeSetting(draft, 'prefixes', prefixes.over(earlier ?? {}));
  }
  return quads.added;
}
