/** Hands a response to the engine, which has the parsers. */
import type { Caller } from '../../client/caller.js';
import { downloads } from '../../formats/client/downloads.js';
import { piecesOf } from '../../formats/client/pieces.js';
import { openInput } from '../../formats/input/input.js';
import { toReadOptions, withSource } from '../../formats/input/load-options.js';
import type { ReadOptions } from '../../formats/input/read.js';
import type { CallOptions } from '../../rpc/channel.js';
import type { Offers } from '../validators.js';
import type { EncodedTriple } from '../replica/triples.js';
import type { Http } from './http.js';
import { sync } from './operations.js';
import { DocumentProtocol } from './protocols/document.js';

export async function withDocument<T>(
  caller: Caller,
  response: Response,
  options: ReadOptions,
  call: (options: ReadOptions, calling: CallOptions) => Promise<T>,
): Promise<T> {
  const input = openInput(response);
  try {
    // The store's own fetch gets any JSON-LD contexts: the credentials for this server are not for theirs.
    const { answers, onEnd } = downloads(caller.channel.settings.fetch);
    return await call(withSource(options, input), { onEnd, answers: { ...answers, input: piecesOf(input) } });
  } finally {
    input.cancel();
  }
}

/** Reads a document that is not stored. It has no triples if the server does not have it. */
export async function describe(
  caller: Caller,
  http: Http,
  url: string,
): Promise<{ triples?: EncodedTriple[]; offers?: Offers }> {
  const state = await new DocumentProtocol(http, url).read({
    resource: 'unknown',
    validators: {},
    hasWork: false,
  });
  const offers = state.kind === 'unchanged' ? undefined : state.validators?.offers;
  if (state.kind !== 'document') return { offers };
  const triples = await withDocument(caller, state.response, toReadOptions({}), (options, calling) =>
    caller.call(sync.read('describe'), { options }, calling),
  );
  return { triples, offers };
}
