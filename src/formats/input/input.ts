/** Everything that a document may come as, reduced to chunks and to what it says about itself. */
import { describe, messageOf, publicUrl } from '../../errors/describe.js';
import { SixfoldError } from '../../errors/error.js';
import { ignore } from '../../tasks/serial.js';
import { iriProblem } from '../../terms/grammar.js';
import { isBuiltIn } from '../../terms/objects/realms.js';

/** A document: text, bytes, a `Blob` or `File`, a `Response`, or a stream of text or bytes. */
export type Input =
  | string
  | ArrayBuffer
  | ArrayBufferView
  | Blob
  | Response
  | ReadableStream<Uint8Array | string>
  | AsyncIterable<Uint8Array | string>;

export type Chunk = string | Uint8Array;

export interface OpenInput {
  /** Resolves to undefined at the end. A failure of the app's own stream passes through unchanged. */
  read(): Promise<Chunk | undefined>;
  /** Tells the source that no more is wanted, also while a read is pending. */
  cancel(): void;
  /** The input itself, if a worker can read it without this thread. */
  readonly blob?: Blob;
  readonly totalBytes?: number;
  readonly contentType?: string;
  readonly fileName?: string;
  /** Where the document came from, and so its base IRI. */
  readonly url?: string;
  /** Those of a `Response`, by lower-cased name. */
  readonly headers?: Record<string, string>;
}

// By shape, not by class: inputs may come from another frame, or from a polyfill.
const has = <T>(value: unknown, method: keyof T): value is T =>
  typeof (value as T | null)?.[method] === 'function';

export function openInput(input: Input): OpenInput {
  const whole = asChunk(input);
  if (whole !== undefined) {
    const chunks = [whole];
    return { read: async () => chunks.pop(), cancel: ignore, totalBytes: whole.length };
  }
  if (has<ReadableStream>(input, 'getReader')) return openStream(input);
  if (has<Blob>(input, 'stream') || (has<Blob>(input, 'slice') && 'size' in input)) return openBlob(input);
  if (has<Response>(input, 'clone') && 'headers' in input) return openResponse(input);
  if (has<AsyncIterable<unknown>>(input, Symbol.asyncIterator)) {
    const iterator = input[Symbol.asyncIterator]();
    return fromSteps(
      () => iterator.next(),
      async () => iterator.return?.(),
    );
  }
  throw new SixfoldError(
    'INVALID_ARGUMENT',
    `A document must be text, bytes, a Blob, a File, a Response or a ReadableStream, not ${describe(input)}.`,
  );
}

function asChunk(value: unknown): Chunk | undefined {
  if (typeof value === 'string') return value;
  if (ArrayBuffer.isView(value)) return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  return isBuiltIn(value, 'ArrayBuffer') ? new Uint8Array(value) : undefined;
}

function fromSteps(
  next: () => Promise<{ done?: boolean; value?: unknown }>,
  cancel: () => Promise<unknown>,
): OpenInput {
  return {
    async read() {
      const { done, value } = await next();
      const chunk = done ? undefined : asChunk(value);
      if (done || chunk !== undefined) return chunk;
      throw new SixfoldError('INVALID_ARGUMENT', `A chunk must be text or bytes, not ${describe(value)}.`);
    },
    cancel: () => void cancel().catch(ignore),
  };
}

function openStream(stream: ReadableStream): OpenInput {
  if (stream.locked)
    throw new SixfoldError('INVALID_ARGUMENT', 'The stream is being read already, or was read before.');
  const reader = stream.getReader();
  return fromSteps(
    () => reader.read(),
    () => reader.cancel(),
  );
}

/** The browser's streams are not the app's own, so their failures get a code. */
function failingAs(input: OpenInput, code: 'NETWORK' | 'STORAGE', problem: string): OpenInput {
  const fail = (cause: unknown): never => {
    const isAbort = (cause as Error | null)?.name === 'AbortError';
    throw new SixfoldError(isAbort ? 'ABORTED' : code, `${problem}: ${messageOf(cause)}`, { cause });
  };
  return { ...input, read: () => input.read().catch(fail) };
}

/** Workaround: jsdom's `Blob` can be read only by a `FileReader`. Remove when Jest's jsdom has `Blob.stream`. */
async function* readWhole(blob: Blob): AsyncGenerator<Uint8Array> {
  const reader = new FileReader();
  await new Promise((resolve) => {
    reader.onloadend = resolve;
    reader.readAsArrayBuffer(blob);
  });
  if (reader.error) throw reader.error;
  yield new Uint8Array(reader.result as ArrayBuffer);
}

function openBlob(blob: Blob): OpenInput {
  const chunks = openInput(blob.stream?.() ?? readWhole(blob));
  const input = failingAs(chunks, 'STORAGE', 'The file could not be read');
  // An object that only looks like one would not survive a message.
  const isNative = blob.stream === Blob.prototype.stream;
  const { size: totalBytes, type: contentType, name: fileName } = blob as File;
  return { ...input, blob: isNative ? blob : undefined, totalBytes, contentType, fileName };
}

function openResponse(response: Response): OpenInput {
  const { ok, status, statusText, headers, body } = response;
  const shownUrl = publicUrl(response.url);
  if (!ok) {
    body?.cancel().catch(ignore);
    const answer = `${status} ${statusText}`.trim();
    throw new SixfoldError(
      'NETWORK',
      `The server answered ${answer}${shownUrl && ` for ${shownUrl}`}, not a document.`,
    );
  }
  if (response.bodyUsed)
    throw new SixfoldError('INVALID_ARGUMENT', 'The body of the response was read before.');
  const input = body ? failingAs(openInput(body), 'NETWORK', 'The download broke off') : openInput('');
  // The length of a compressed body is not that of the document.
  const length = headers.has('content-encoding') ? 0 : Number(headers.get('content-length'));
  return {
    ...input,
    totalBytes: length || undefined,
    contentType: headers.get('content-type') ?? undefined,
    fileName: shownUrl,
    headers: Object.fromEntries(headers),
    url: iriProblem(response.url) ? undefined : response.url,
  };
}
