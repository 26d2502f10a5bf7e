import { distinctTerms, graphNames } from '../../dataset/distinct-terms.js';
import { hasTripleTerms } from '../../dataset/index-reads.js';
import { countMatches, matchRows } from '../../dataset/match.js';
import { EVERY_QUAD, type Matching, type Pattern } from '../../dataset/pattern.js';
import { planPattern } from '../../dataset/plan.js';
import { GRAPH } from '../../dataset/select-index.js';
import { inBatches } from '../../engine/batches.js';
import type { Call } from '../../engine/call.js';
import { readBatch, readSetting, readTerms } from '../../storage/index.js';
import { POSITIONS } from '../../terms/batch.js';
import { TRIPLE } from '../../terms/encoded-term.js';
import { type Format, resolveFormat } from '../format.js';
import type { WriteOptions } from '../output/write-options.js';
import { writablePrefixes } from '../output/write.js';
import { PIECE_LENGTH, type QuadWriter } from '../output/writer.js';
import { createWriter } from './syntaxes.js';

const PREDICATE = 1;
const OBJECT = 2;

const WITHOUT_GRAPHS: readonly Format[] = ['turtle', 'ntriples', 'rdfxml'];

/** Writes the graphs that the pattern selects, or all. A format without graphs gets the selected ones merged. */
export function dump(
  call: Call,
  { options, pattern }: { options: WriteOptions; pattern?: Pattern },
): AsyncGenerator<string, string> {
  return call.stream(async function* (tables) {
    const matching = call.matching(tables);
    const format = resolveFormat(options.format);
    const prefixes = options.prefixes ?? writablePrefixes((await readSetting(tables, 'prefixes')) ?? {});
    const writer = await createWriter(call, { ...options, prefixes });
    await refuseEarly(matching, format, writer, pattern);
    if (options.pretty && !pattern && (format === 'turtle' || format === 'trig')) {
      const { checkPrettySize } = await call.feature<typeof import('../turtle/feature.js')>('turtle');
      checkPrettySize(await countMatches(matching, EVERY_QUAD));
    }
    const asTriples = WITHOUT_GRAPHS.includes(format);
    const plan = await planPattern(tables, { ...(pattern ?? EVERY_QUAD), asTriples }, GRAPH);
    const batches = inBatches((ids) => readBatch(tables, ids), matchRows(matching, plan), 4);
    let step = await batches.next();
    for (; !step.done; step = await batches.next()) yield* writer.write(step.value);
    // The end is the return value, so that a small document takes one round trip.
    let rest = '';
    for (const pieces of [writer.write(step.value), writer.finish()]) {
      for (const piece of pieces) {
        rest += piece;
        await call.task.pace();
        if (rest.length < PIECE_LENGTH) continue;
        yield rest;
        rest = '';
      }
    }
    return rest;
  });
}

/**
 * Shows the writer those terms that its format may refuse and the indexes can list, so that nobody is left with part
 * of a file. A character that XML forbids is found only on the way.
 */
async function refuseEarly(
  matching: Matching,
  format: Format,
  writer: QuadWriter,
  pattern: Pattern | undefined,
): Promise<void> {
  const { tables } = matching;
  const check = async (terms: AsyncIterable<Int32Array>, position: number): Promise<void> => {
    for await (const ids of terms) {
      for (const term of await readTerms(tables, ids)) writer.check(term, POSITIONS[position]);
    }
  };
  const selected = pattern ?? EVERY_QUAD;
  if (WITHOUT_GRAPHS.includes(format) && !pattern) await check(graphNames(matching), GRAPH);
  if (format === 'rdfxml') await check(distinctTerms(matching, selected, PREDICATE), PREDICATE);
  if (format !== 'rdfxml' && format !== 'jsonld') return;

  if (!(await hasTripleTerms(tables))) return;
  const filters = selected.filters.with(OBJECT, { op: 'kind', kind: TRIPLE });
  await check(distinctTerms(matching, { ...selected, filters }, OBJECT), OBJECT);
}
