/** Making backups and taking them apart. */
import { deleteStore } from 'sixfold';
import { onTestFinished } from 'vitest';
import { connectInThread } from '../../src/features/thread-link.js';
import { FrameReader, FrameWriter } from '../../src/storage/backup/frames.js';
import { ByteReader } from '../../src/storage/runs/bytes.js';
import { restoreThrough } from '../../src/store/restore.js';
import { TINY } from '../open-test-store.js';

export const backupOf = async (store, options) =>
  new Uint8Array(await new Response(store.backup(options)).arrayBuffer());

export const restore = (name, input, options, tuning = TINY) =>
  restoreThrough(connectInThread, name, input, options, tuning);

let names = 0;

export function freshName() {
  const name = `restored-${++names}`;
  onTestFinished(() => deleteStore(name));
  return name;
}

export async function* inChunks(bytes, size) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

export async function takeApart(bytes) {
  const reader = new FrameReader(inChunks(bytes, bytes.length));
  await reader.begin();
  const frames = [];
  for (let frame; (frame = await reader.next().catch(() => undefined));) frames.push(frame);
  return { header: JSON.parse(new ByteReader(frames[0]).text()), leaves: frames.slice(1) };
}

/** With sound checksums. */
export function putTogether({ header, leaves }) {
  const writer = new FrameWriter();
  writer.frame((output) => output.text(JSON.stringify(header)));
  for (const leaf of leaves) writer.frame((output) => output.raw(leaf));
  return writer.take();
}
