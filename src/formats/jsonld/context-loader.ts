import { messageOf, publicUrl } from '../../errors/describe.js';
import { hasCode, SixfoldError } from '../../errors/error.js';
import { hasScheme } from '../../terms/grammar.js';
import type { Fetcher, WebDocument } from '../../rpc/fetch.js';
import { linkedUrl } from '../input/links.js';
import { textSlices } from '../input/text-slices.js';

const MAX_CONTEXT_LENGTH = 2 ** 23;
const MAX_CONTEXTS = 100;
const JSON_LD = 'application/ld+json';
const ACCEPT = `${JSON_LD}, application/json;q=0.9, */*;q=0.1`;

export interface RemoteContext {
  /** What URLs in it are relative to. */
  readonly url: string;
  /** The value of the document's `@context`. */
  readonly context: unknown;
}

/** The contexts that a store has fetched before. */
interface KeptContexts {
  /** `isRecent` says that it need not be fetched again. */
  read(url: string): Promise<(RemoteContext & { isRecent: boolean }) | undefined>;
  write(url: string, fetched: RemoteContext): Promise<void>;
}

export interface ContextSources {
  /** JSON texts by URL. */
  readonly given?: ReadonlyMap<string, string>;
  readonly fetcher?: Fetcher;
  readonly kept?: KeptContexts;
}

/** Finds the remote contexts of one document. */
export class ContextLoader {
  private count = 0;

  constructor(private readonly sources: ContextSources) {}

  async load(url: string): Promise<RemoteContext> {
    const { given, fetcher, kept } = this.sources;
    // Documents write https://schema.org with and without a final slash.
    const text = given?.get(url) ?? given?.get(url.endsWith('/') ? url.slice(0, -1) : `${url}/`);
    if (text !== undefined) return { url, context: givenContext(url, text) };
    if (!hasScheme(url)) throw unavailable(url, 'has no absolute URL. Pass the baseIri option.');
    if (++this.count > MAX_CONTEXTS) {
      throw new SixfoldError('LIMIT', `A document may use ${MAX_CONTEXTS} remote contexts at most.`);
    }
    const old = await kept?.read(url);
    if (old && (old.isRecent || !fetcher)) return old;
    if (!fetcher) throw unavailable(url, 'is not at hand. Pass it in the contexts option, or give fetch.');
    let fetched: RemoteContext;
    try {
      fetched = await fetchContext(fetcher, url);
    } catch (error) {
      if (!hasCode(error, 'NETWORK') && !hasCode(error, 'SYNTAX')) throw error;
      if (old) return old;
      throw unavailable(url, `could not be loaded. ${error.message}`, error);
    }
    await kept?.write(url, fetched);
    return fetched;
  }
}

function unavailable(url: string, problem: string, cause?: unknown): SixfoldError {
  return new SixfoldError('NETWORK', `The JSON-LD context ${publicUrl(url)} ${problem}`, { cause });
}

function givenContext(url: string, text: string): unknown {
  try {
    const document: unknown = JSON.parse(text);
    return hasContext(document) ? document['@context'] : document;
  } catch (cause) {
    const message = `The context for ${publicUrl(url)} is not JSON: ${messageOf(cause)}`;
    throw new SixfoldError('INVALID_ARGUMENT', message, { cause });
  }
}

function hasContext(document: unknown): document is { '@context': unknown } {
  return typeof document === 'object' && document !== null && '@context' in document;
}

async function fetchContext(fetcher: Fetcher, url: string): Promise<RemoteContext> {
  let answer = await fetcher({ url, accept: ACCEPT });
  if (!/[/+]json\s*(?:;|$)/i.test(answer.contentType ?? '')) {
    // schema.org answers with its home page, and points to the context.
    const alternate = linkedUrl(answer.headers.link, answer.url, 'alternate', JSON_LD);
    if (alternate) answer = await fetcher({ url: alternate, accept: ACCEPT });
  }
  const text = await textOf(answer);
  let document: unknown;
  try {
    document = JSON.parse(text);
  } catch (cause) {
    const kind = /^\s*</.test(text) ? 'an HTML page or XML' : 'not JSON';
    throw new SixfoldError('NETWORK', `The answer is ${kind}.`, { cause });
  }
  if (!hasContext(document)) throw new SixfoldError('NETWORK', 'The answer has no "@context".');
  return { url: answer.url, context: document['@context'] };
}

async function textOf({ url, chunks, contentType }: WebDocument): Promise<string> {
  let text = '';
  for await (const slice of textSlices(chunks, { contentType })) {
    if ((text += slice).length <= MAX_CONTEXT_LENGTH) continue;
    const message = `The JSON-LD context ${publicUrl(url)} is over the limit of ${MAX_CONTEXT_LENGTH} characters.`;
    throw new SixfoldError('LIMIT', message);
  }
  return text;
}
