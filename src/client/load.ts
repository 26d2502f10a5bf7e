import { checkOptions } from '../errors/options.js';
import { type Input, openInput } from '../formats/input.js';
import { LOAD_RULES, type LoadOptions, toReadOptions, withSource } from '../formats/load-options.js';
import { downloads } from './downloads.js';
import { piecesOf } from './pieces.js';
import type { Scope } from './scope.js';

export function load(scope: Scope, input: Input, options: LoadOptions = {}): Promise<number> {
  return scope.write(async () => {
    checkOptions('load', options, LOAD_RULES);
    const { onProgress, signal } = options;
    const read = toReadOptions(options);
    const source = openInput(input);
    const { answers, onEnd } = downloads(scope.channel.settings.fetch);
    try {
      return await scope.call(
        'load',
        {
          options: withSource(read, source),
          totalBytes: source.totalBytes,
          reportsProgress: onProgress !== undefined,
        },
        {
          signal,
          onEnd,
          answers: {
            ...answers,
            input: piecesOf(source),
            progress: (progress) => void onProgress!(progress),
          },
        },
      );
    } finally {
      source.cancel();
    }
  });
}
