import type { Call } from '../engine/call.js';
import { NQuadsWriter } from '../formats/nquads/writer.js';
import { salvageQuads, type SalvageReport } from '../storage/index.js';

/** A store's readable quads as N-Quads, and last the report. It needs no open store. */
export async function* salvage(
  { task }: Call,
  { name }: { name: string },
): AsyncGenerator<string, SalvageReport> {
  const writer = new NQuadsWriter('nquads');
  let report: SalvageReport;
  async function* batches() {
    report = yield* salvageQuads(name, task);
  }
  for await (const batch of batches()) yield* writer.write(batch);
  return report!;
}
