import type { Caller } from '../../client/caller.js';
import { checkOptions } from '../../errors/options.js';
import { type Input, openInput } from '../input/input.js';
import type { InvalidStatement } from '../input/invalid-statements.js';
import {
  LOAD_RULES,
  type LoadOptions,
  type LoadProgress,
  reportInvalid,
  toReadOptions,
  withSource,
} from '../input/load-options.js';
import { downloads } from './downloads.js';
import { formats } from './operations.js';
import { piecesOf } from './pieces.js';

export function load(caller: Caller, input: Input, options: LoadOptions = {}): Promise<number> {
  return caller.write(async () => {
    checkOptions('load', options, LOAD_RULES);
    const { onInvalid, onProgress, signal } = options;
    const read = toReadOptions(options);
    const source = openInput(input);
    const { answers, onEnd } = downloads(caller.channel.settings.fetch);
    try {
      return await caller.call(
        formats.write('load'),
        {
          options: withSource(read, source),
          totalBytes: source.totalBytes,
          reportsProgress: onProgress !== undefined,
          skipsInvalid: onInvalid !== undefined,
        },
        {
          signal,
          onEnd,
          answers: {
            ...answers,
            input: piecesOf(source),
            invalid: (reports: InvalidStatement[]) => reportInvalid(reports, options),
            progress: (progress: LoadProgress) => void onProgress!(progress),
          },
        },
      );
    } finally {
      source.cancel();
    }
  });
}
