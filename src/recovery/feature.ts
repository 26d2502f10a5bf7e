/** Checking and compacting a store, and reading what is left of a damaged one. */
import type { Call } from '../engine/call.js';
import { withLatest } from '../engine/maintenance.js';
import { NQuadsWriter } from '../formats/nquads/writer.js';
import { compact, salvageQuads, type SalvageReport, verifyStorage } from '../storage/index.js';

/** What `verify` found. */
export interface Verification {
  /** Whether it found no problem. */
  readonly ok: boolean;
  /** A sentence for each problem, up to 100. */
  readonly problems: string[];
}

function verify(call: Call): Promise<Verification> {
  return withLatest(call, async (state) => {
    const checks = (await call.features.derivedTablesOf(state.tables, call.task)).map(({ check }) => check);
    const problems = await verifyStorage(call.session.storage, state, call.task, checks);
    return { ok: problems.length === 0, problems };
  });
}

/** A store's readable quads as N-Quads, and last the report. It needs no open store. */
async function* salvage({ task }: Call, { name }: { name: string }): AsyncGenerator<string, SalvageReport> {
  const writer = new NQuadsWriter('nquads');
  let report: SalvageReport;
  async function* batches() {
    report = yield* salvageQuads(name, task);
  }
  for await (const batch of batches()) yield* writer.write(batch);
  return report!;
}

export const reads = { verify, salvage };

export const writes = {
  compact: ({ session, task }: Call): Promise<void> => session.storage.rewrite(task, compact),
};
