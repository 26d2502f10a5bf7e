import { expect, it } from 'vitest';
import { sealGarbage } from '../../src/storage/records/garbage.js';
import { firstPageOf } from '../../src/storage/records/claim.js';
import { claimPages, stagePages } from '../../src/storage/idb/checkpoints.js';
import { positionOf } from '../../src/storage/wal/state.js';
import {
  add,
  checkpoint,
  contents,
  freshName,
  keysIn,
  latest,
  lines,
  linesOfState,
  open,
  pausedWrite,
  problemsOf,
  quadsOf,
  raw,
  remove,
} from './rig.js';

const swept = (storage) => expect.poll(() => keysIn(storage, 'garbage')).toEqual([]);

/** What a tab leaves when it dies in a large write. */
async function leaveOpenClaim(storage) {
  const claim = await claimPages(storage.database, await latest(storage));
  await stagePages(storage.database, claim, new Map([[firstPageOf(claim), new Uint8Array(8)]]));
  return firstPageOf(claim);
}

it('keeps the pages that a reader in another tab uses, until it lets go', async () => {
  const name = freshName();
  const writer = await open(name);
  await add(writer, quadsOf(0, 40));
  const { state, release } = await (await open(name)).revisions.retainLatest();
  await remove(writer, quadsOf(0, 40));
  await writer.close();

  const observer = await open(name);
  expect(await linesOfState(state)).toEqual(lines(quadsOf(0, 40)));
  release();
  await expect.poll(() => keysIn(observer, 'pages')).toEqual([]);
});

it('gives CONFLICT to a reader whose pages were reclaimed', async () => {
  const storage = await open();
  await add(storage, quadsOf(0, 40));
  const released = await latest(storage);
  await remove(storage, quadsOf(0, 40));
  await swept(storage);
  await expect(linesOfState(released)).rejects.toMatchObject({ code: 'CONFLICT' });
});

it('deletes the pages of a write that never finished', async () => {
  const name = freshName();
  const storage = await open(name);
  await leaveOpenClaim(storage);
  await storage.close();
  expect(await keysIn(await open(name), 'pages')).toEqual([]);
});

it('lets the next large write delete the pages of one that never finished', async () => {
  const storage = await open();
  const page = await leaveOpenClaim(storage);
  await add(storage, quadsOf(0, 40));
  expect(await keysIn(storage, 'pages')).not.toContain(page);
});

it('leaves alone the pages of a write that is under way', async () => {
  const name = freshName();
  const storage = await open(name, { logWeight: 300 });
  const { finish } = await pausedWrite(storage, quadsOf(0, 60));
  await (await open(name)).close();
  await finish();
  expect(await problemsOf(storage)).toEqual([]);
});

it('never acts on the garbage list of a checkpoint whose head was lost', async () => {
  const name = freshName();
  const storage = await open(name);
  await add(storage, quadsOf(0, 40));
  const lost = positionOf(await latest(storage)) + 1;
  const list = sealGarbage(lost, { pages: await keysIn(storage, 'pages'), below: 0 });
  await raw(storage, 'garbage', (garbage) => garbage.put(list, lost));

  await add(storage, quadsOf(40, 41));
  await checkpoint(storage);
  await swept(storage);
  expect(await contents(await open(name))).toEqual(lines(quadsOf(0, 41)));
});
