import { withProgress } from './activity.js';
import { h } from './dom.js';
import { isCancellation } from './errors.js';
import { notify } from './notices.js';
import { size } from './quantities.js';

const URL_LIFETIME_MS = 60_000;

type Bytes = ReadableStream<Uint8Array>;

/** Saves a stream as a file, with progress and Cancel. */
export async function download(
  name: string,
  open: (signal: AbortSignal) => Bytes | Promise<Bytes>,
): Promise<void> {
  const chunks: BlobPart[] = [];
  let bytes = 0;
  try {
    await withProgress(`Writing ${name}`, async ({ signal, report }) => {
      // `new Response(stream).blob()` would hide the stream's error behind one of its own.
      const write = (chunk: Uint8Array): void => {
        chunks.push(chunk as BlobPart);
        report(size((bytes += chunk.length)));
      };
      await (await open(signal)).pipeTo(new WritableStream({ write }), { signal });
    });
  } catch (error) {
    if (isCancellation(error)) return notify('Cancelled. Nothing was saved.');
    throw error;
  }
  const href = URL.createObjectURL(new Blob(chunks, { type: 'application/octet-stream' }));
  h('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), URL_LIFETIME_MS);
}
