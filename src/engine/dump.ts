import { graphNames } from '../dataset/distinct-terms.js';
import { matchRows } from '../dataset/match.js';
import { EVERY_QUAD, type Pattern } from '../dataset/pattern.js';
import { planPattern } from '../dataset/plan.js';
import { GRAPH } from '../dataset/select-index.js';
import { resolveFormat } from '../formats/format.js';
import { createQuadWriter, type WriteOptions } from '../formats/write.js';
import { namedGraphRefused } from '../formats/writer.js';
import { readBatch, readCodes } from '../storage/dictionary/read-codes.js';
import { inBatches } from './batches.js';
import type { Call } from './call.js';

/** Writes the graphs that the pattern selects, or all. A format without graphs gets the selected ones merged. */
export function dump(
  call: Call,
  { options, pattern }: { options: WriteOptions; pattern?: Pattern },
): AsyncGenerator<string, string> {
  return call.stream(async function* (tables) {
    const matching = call.matching(tables);
    const writer = createQuadWriter(options);
    const format = resolveFormat(options.format);
    const asTriples = format === 'turtle' || format === 'ntriples';
    if (asTriples && !pattern) {
      // Refused before the first byte, so that nobody is left with a file that looks whole.
      for await (const names of graphNames(matching)) {
        throw namedGraphRefused(
          format === 'turtle' ? 'Turtle' : 'N-Triples',
          (await readCodes(tables, names))[0],
        );
      }
    }
    const plan = await planPattern(tables, { ...(pattern ?? EVERY_QUAD), asTriples }, GRAPH);
    const batches = inBatches((ids) => readBatch(tables, ids), matchRows(matching, plan), 4);
    for (;;) {
      const { value, done } = await batches.next();
      if (done) return writer.write(value) + writer.finish();
      yield writer.write(value);
    }
  });
}
