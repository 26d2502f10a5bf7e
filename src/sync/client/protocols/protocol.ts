import type { PullSource } from '../../replica/pull.js';
import type { Format } from '../../../formats/format.js';
import type { Attachment, Validators } from '../../replica/attachment.js';
import type { PushOutcome, PushStrategy } from '../../replica/push.js';

/** What a server has for a graph. A document comes with its response, not yet read. */
export type ServerState =
  | { readonly kind: 'unchanged' }
  | { readonly kind: 'missing'; readonly error: Error }
  | { readonly kind: 'document'; readonly response: Response; readonly validators: Validators }
  | (Extract<PullSource, { kind: 'endpoint' }> & { readonly validators?: Validators });

/** `stale`: the server has changed, or takes no such request, and did nothing. It is worth another try after a pull. */
export type Sent = PushOutcome | { readonly kind: 'stale'; readonly error: Error };

/** How one kind of server is read and written. A failure is thrown. */
export interface Protocol {
  read(attachment: Attachment): Promise<ServerState>;
  /** The forms that the server takes edits in, the best first, and the format for documents. */
  strategiesFor(attachment: Attachment): { strategies: PushStrategy[]; format: Format };
  /** Makes one request of a push. */
  send(attachment: Attachment, strategy: PushStrategy, body: string): Promise<Sent>;
}
