import type { SixfoldError } from '../../../errors/error.js';
import type { Format } from '../../../formats/format.js';
import type { Attachment } from '../../replica/attachment.js';
import type { Validators } from '../../validators.js';
import type { PullSource } from '../../replica/pull.js';
import type { PushStrategy } from '../../replica/push.js';
import type { Summary } from '../../replica/summary.js';

/** What a server has for a graph. A document comes with its response, not yet read. */
export type ServerState =
  | { readonly kind: 'unchanged' }
  | { readonly kind: 'missing'; readonly error: SixfoldError; readonly validators: Validators }
  | { readonly kind: 'document'; readonly response: Response; readonly validators: Validators }
  | (Extract<PullSource, { kind: 'endpoint' }> & { readonly validators?: Validators });

/** The answer to a write. See also `PushOutcome`. */
export type Sent =
  | { readonly kind: 'stored'; readonly validators: Validators }
  | { readonly kind: 'accepted'; readonly etag?: string }
  /** With an `error`, the answer is not the server's own, and the error says what to do if the edits never show. */
  | { readonly kind: 'answered'; readonly error?: SixfoldError; onMissing?(): void }
  /** It is worth another try after a pull. */
  | { readonly kind: 'clashed'; readonly error: SixfoldError }
  /** The server answered 500, and may have applied the write or not. */
  | { readonly kind: 'failed'; readonly error: SixfoldError }
  /** `blames` is what might be different in a request that the server takes. */
  | {
      readonly kind: 'refused';
      readonly error: SixfoldError;
      readonly blames: 'strategy' | 'edits' | 'either';
    };

/** How one kind of server is read and written. A failure that no other request would avoid is thrown. */
export interface Protocol {
  read(summary: Summary): Promise<ServerState>;
  /** The forms that the server takes edits in, the best first. */
  strategiesFor(attachment: Attachment): PushStrategy[];
  /** The format to write documents in. */
  formatFor(attachment: Attachment): Promise<Format>;
  /** Makes one request of a push. */
  send(attachment: Attachment, strategy: PushStrategy, body: string, format: Format): Promise<Sent>;
  /** Asks the server to delete the resource. Only a pull shows whether it has. */
  remove?(attachment: Attachment): Promise<void>;
}

/** The statuses with which a server objects to the content of a request. */
export const BAD_CONTENT = [400, 413, 422];
