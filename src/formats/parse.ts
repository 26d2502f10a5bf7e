import type * as RDF from '@rdfjs/types';
import { SixfoldError } from '../errors/error.js';
import { checkOptions, FUNCTION } from '../errors/options.js';
import type { Fetch, Fetcher } from '../rpc/fetch.js';
import { Task } from '../tasks/task.js';
import { QuadBatcher } from '../terms/batch.js';
import { decodeQuads } from '../terms/objects/decode.js';
import { download } from './input/download.js';
import { type Chunk, type Input, type OpenInput, openInput } from './input/input.js';
import { InvalidStatements } from './input/invalid-statements.js';
import {
  LOAD_RULES,
  type LoadOptions,
  reportInvalid,
  toReadOptions,
  withSource,
} from './input/load-options.js';
import { readQuads } from './input/read.js';
import { createReader as jsonld } from './jsonld/feature.js';
import { createReader as nquads } from './nquads/feature.js';
import { createReader as rdfxml } from './rdfxml/feature.js';
import type { SyntaxName, SyntaxReading } from './syntax.js';
import { createReader as turtle } from './turtle/feature.js';

const READERS = { nquads, turtle, jsonld, rdfxml };

/** For reading without an engine. The syntaxes are imported statically, since a service worker has no `import()`. */
export async function staticSyntax(name: SyntaxName): Promise<SyntaxReading> {
  return { createReader: READERS[name] };
}

/** The options of `parse`. */
export interface ParseOptions extends LoadOptions {
  /** Requests the JSON-LD contexts that `contexts` does not have. Without it no request is made. */
  fetch?: Fetch;
}

/**
 * The quads of a document, repeats included, without a store. It runs on the calling thread and reads the input as the
 * quads are asked for. Leaving the loop cancels the input.
 *
 * @example
 * for await (const { object } of parse('<urn:a> <urn:b> "c" .')) {
 *   console.log(object.value); // c
 * }
 */
export async function* parse(input: Input, options: ParseOptions = {}): AsyncGenerator<RDF.Quad, void> {
  checkOptions('parse', options, { ...LOAD_RULES, fetch: FUNCTION });
  const { fetch, onProgress, signal } = options;
  const readOptions = toReadOptions(options);
  const source = openInput(input);
  const task = new Task();
  const requests = new AbortController();
  const abort = (): void =>
    task.cancel(new SixfoldError('ABORTED', 'The call was cancelled.', { cause: signal!.reason }));
  let bytes = 0;
  let quads = 0;

  async function* chunksOf(opened: OpenInput): AsyncGenerator<Chunk> {
    for (let chunk; (chunk = await task.race(opened.read())) !== undefined;) {
      if (opened === source) bytes += chunk.length;
      yield chunk;
    }
  }

  const fetcher: Fetcher | undefined =
    fetch &&
    (async (request) => {
      const [opened] = await task.race(download(fetch, request, requests.signal));
      requests.signal.addEventListener('abort', opened.cancel);
      const { url = request.url, contentType, headers = {} } = opened;
      return { url, contentType, headers, chunks: chunksOf(opened) };
    });

  try {
    if (signal?.aborted) abort();
    signal?.addEventListener('abort', abort);
    const batcher = new QuadBatcher();
    const invalid = new InvalidStatements(options.onInvalid ? 'skip' : 'advise');
    const services = {
      loadSyntax: staticSyntax,
      fetcher,
      invalid,
      isEndless: source.totalBytes === undefined,
    };
    const slices = readQuads(chunksOf(source), batcher, withSource(readOptions, source), services);
    for (let isLast = false; !isLast;) {
      await task.pace();
      isLast = (await slices.next()).done!;
      reportInvalid(invalid.take(), options);
      quads += batcher.quadCount;
      onProgress?.({ bytes, totalBytes: source.totalBytes, quads });
      for (const quad of decodeQuads(batcher.take())) {
        task.check();
        yield quad;
      }
    }
  } finally {
    signal?.removeEventListener('abort', abort);
    requests.abort();
    source.cancel();
  }
}
