/** What the store remembers of an attached graph, in its settings. It holds no credential. */
import { SixfoldError } from '../../errors/error.js';
import {
  type Draft,
  listSettings,
  lookUp,
  readSetting,
  type Tables,
  writeSetting,
} from '../../storage/index.js';
import type { EncodedTerm } from '../../terms/encoded-term.js';
import { randomLabel } from '../../terms/random-label.js';
import { termText } from '../../terms/term-text.js';
import type { Validators } from '../validators.js';
import type { TripleEdits } from './triples.js';

/** Where a graph's counterpart is. It cannot change while the graph is attached. */
export interface Target {
  readonly url: string;
  readonly protocol: 'document' | 'graph-store' | 'sparql';
  /** The graph's name on the server. */
  readonly remoteGraph?: EncodedTerm;
  readonly query?: string;
}

/** The options of the latest `attachRemote` that it would be unsafe to resume without. */
export interface Preferences {
  readonly updateUrl?: string;
  readonly endpoint?: string;
  readonly readOnly?: boolean;
}

export interface Attachment {
  readonly target: Target;
  readonly preferences: Preferences;
  /** Tells this attachment from a later one of the same graph. */
  readonly id: string;
  /** New whenever the base or the outbox changes. An answer from the server counts only for the version that asked. */
  readonly version: string;
  /** `unknown` until the first pull; `absent` where a push may create the resource, `deleted` where it has gone. */
  readonly resource: 'unknown' | 'absent' | 'present' | 'deleted';
  readonly validators: Validators;
  /** Counts up across the store's attachments. */
  readonly lastUse: number;
  /** The URL of the attached container that it is a member of. */
  readonly container?: string;
  /** `pending`: the app has removed this member. `undone`: it had, but someone else has edited the document. */
  readonly removal?: 'pending' | 'undone';
}

/** The edits of a push whose outcome is not known. It is committed before the request leaves. */
export interface Outbox extends TripleEdits {
  /** It is a change to the resource, not all of it. */
  readonly isPartial?: boolean;
  /** The server answered with success. */
  readonly wasAnswered?: boolean;
  /** That success was the server's own, and to requests that cannot succeed without an effect. */
  readonly wasAccepted?: boolean;
  /** The ETag that came with the success. */
  readonly etag?: string;
  /** The server answered 409 or 412. That may be to a proxy's repeat of a request that had succeeded. */
  readonly wasRefused?: boolean;
}

/** Which attachment a call means and, if it rests on an earlier look at it, which version. */
export interface Handle {
  readonly graph: EncodedTerm;
  readonly id: string;
  readonly version?: string;
}

export interface Attached extends Attachment {
  readonly graph: EncodedTerm;
  readonly graphId: number;
}

export const findAttachment = (tables: Tables, graph: EncodedTerm): Promise<Attachment | undefined> =>
  readSetting(tables, `remote/${graph}`);
export const listAttachments = (tables: Tables): Promise<Map<EncodedTerm, Attachment>> =>
  listSettings(tables, 'remote') as Promise<Map<EncodedTerm, Attachment>>;
export const readOutbox = (tables: Tables, graph: EncodedTerm): Promise<Outbox | undefined> =>
  readSetting(tables, `outbox/${graph}`);
export const writeOutbox = (draft: Draft, graph: EncodedTerm, outbox: Outbox | undefined): Promise<void> =>
  writeSetting(draft, `outbox/${graph}`, outbox);

export function writeAttachment(
  draft: Draft,
  graph: EncodedTerm,
  attachment: Attachment | undefined,
): Promise<void> {
  const { target, preferences, id, version, resource, validators, lastUse, container, removal } =
    attachment ?? {};
  return writeSetting(
    draft,
    `remote/${graph}`,
    attachment && { target, preferences, id, version, resource, validators, lastUse, container, removal },
  );
}

export function graphText(graph: EncodedTerm): string {
  return graph ? `The graph ${termText(graph)}` : 'The default graph';
}

export async function openAttachment(tables: Tables, { graph, id, version }: Handle): Promise<Attached> {
  const attachment = await findAttachment(tables, graph);
  if (attachment?.id !== id) throw new SixfoldError('CLOSED', `${graphText(graph)} was detached or evicted.`);
  if (version !== undefined && version !== attachment.version) {
    throw new SixfoldError('CONFLICT', `${graphText(graph)} was synced by another tab meanwhile.`);
  }
  return { ...attachment, graph, graphId: (await lookUp(tables, [graph]))[0] };
}

/** Writes the attachment under a new version, and returns that. */
export async function advance(
  draft: Draft,
  attached: Attached,
  changes: Partial<Attachment>,
): Promise<string> {
  const version = randomLabel();
  await writeAttachment(draft, attached.graph, { ...attached, ...changes, version });
  return version;
}
