/** What the store remembers of an attached container. Each of its documents is an attached graph. */
import { distinctTerms } from '../../dataset/distinct-terms.js';
import { countRanges } from '../../dataset/index-reads.js';
import { builtInMatching } from '../../dataset/pattern.js';
import { GRAPH } from '../../dataset/select-index.js';
import { SixfoldError } from '../../errors/error.js';
import { publicUrl } from '../../errors/describe.js';
import { ANY_FILTER } from '../../matchers/filter.js';
import {
  type Draft,
  leadingRanges,
  readSetting,
  readTerms,
  type Tables,
  writeSetting,
} from '../../storage/index.js';
import type { Task } from '../../tasks/task.js';
import { type EncodedTerm, encodeIri, isIriTerm, valueOfTerm } from '../../terms/encoded-term.js';
import { randomLabel } from '../../terms/random-label.js';
import { documentUrlIn, keyOfUrl } from '../member-urls.js';
import { type Attachment, listAttachments, type Preferences } from './attachment.js';
import type { Offers } from '../validators.js';
import { attach, detach } from './lifecycle.js';
import { summarizeAll, type Summary } from './summary.js';

export interface ContainerHandle {
  readonly url: string;
  /** Tells this attachment from a later one of the same container. */
  readonly id: string;
}

/** What the latest listing showed. */
export interface ContainerFacts {
  readonly isDeleted?: boolean;
  readonly offers?: Offers;
  /** The URLs of the containers below it that were read. */
  readonly nested?: readonly string[];
}

interface StoredContainer extends ContainerFacts {
  readonly id: string;
  readonly preferences: Preferences;
}

export interface ContainerState extends ContainerFacts {
  readonly members: readonly Summary[];
  /** The graphs below the container that are not attached yet, with their numbers of quads. */
  readonly newcomers: ReadonlyMap<EncodedTerm, number>;
}

/** What a status shows of a graph or a container. */
export type Standing = Pick<Summary, 'pending' | 'rejected' | 'conflicts' | 'hasWork'> & {
  readonly isDeleted?: boolean;
};

/** The edits of the `resting` members do not count as work. */
export function standingOf(
  { members, newcomers, isDeleted }: ContainerState,
  resting: readonly string[] = [],
): Standing {
  const sum = (count: (member: Summary) => number): number =>
    members.reduce((total, member) => total + count(member), 0);
  const fresh = [...newcomers.values()].reduce((total, quads) => total + quads, 0);
  return {
    pending: fresh + sum(({ pending, isRemoved }) => Math.max(pending, Number(isRemoved))),
    rejected: sum(({ rejected }) => rejected),
    conflicts: sum(({ conflicts, deletedBy }) => conflicts + Number(deletedBy !== undefined)),
    hasWork:
      fresh > 0 ||
      members.some(
        ({ id, hasWork, deletedBy }) => hasWork && deletedBy !== 'remote' && !resting.includes(id),
      ),
    isDeleted,
  };
}

async function openContainer(tables: Tables, { url, id }: ContainerHandle): Promise<StoredContainer> {
  const stored = await readSetting<StoredContainer>(tables, `container/${url}`);
  if (stored?.id !== id) throw new SixfoldError('CLOSED', `The container ${publicUrl(url)} was detached.`);
  return stored;
}

/** Attaches a container, or resumes its attachment. Returns the id. */
export async function attachContainer(draft: Draft, url: string, preferences: Preferences): Promise<string> {
  const known = await readSetting<StoredContainer>(draft.tables, `container/${url}`);
  const stored = { id: randomLabel(), ...known, preferences };
  await writeSetting(draft, `container/${url}`, stored);
  for (const [graph, { container, target }] of await listAttachments(draft.tables))
    if (container === url) await attach(draft, graph, target, preferences, url);
  return stored.id;
}

/** A graph that is attached in any other way than a member would be is left to that attachment. */
function mayAdopt(attachment: Attachment | undefined, url: string): boolean {
  if (!attachment) return true;
  const { container, target, preferences } = attachment;
  return (
    container === undefined && target.protocol === 'document' && target.url === url && !preferences.readOnly
  );
}

export async function readContainer(
  source: { tables: Tables; task: Task },
  handle: ContainerHandle,
): Promise<ContainerState> {
  const { tables } = source;
  const { isDeleted, offers, nested } = await openContainer(tables, handle);
  const attachments = await listAttachments(tables);
  const own = new Map([...attachments].filter(([, { container }]) => container === handle.url));

  const newcomers = new Map<EncodedTerm, number>();
  const filters = [ANY_FILTER, ANY_FILTER, ANY_FILTER, { op: 'prefix', prefix: handle.url } as const];
  for await (const ids of distinctTerms(builtInMatching(source), { filters }, GRAPH)) {
    for (const [at, graph] of (await readTerms(tables, ids)).entries()) {
      if (attachments.has(graph) || !isIriTerm(graph) || !documentUrlIn(handle.url, valueOfTerm(graph)))
        continue;
      newcomers.set(graph, (await countRanges(tables, 'GSPO', leadingRanges([ids[at]])))[0]);
    }
  }
  return { isDeleted, offers, nested, members: await summarizeAll(tables, own), newcomers };
}

/** Makes members of the new graphs, and of those `listed` documents that none stands for yet. */
export async function admitMembers(
  draft: Draft,
  handle: ContainerHandle,
  listed: readonly string[] = [],
  facts: ContainerFacts = {},
): Promise<ContainerState> {
  const stored = await openContainer(draft.tables, handle);
  await writeSetting(draft, `container/${handle.url}`, { ...stored, ...facts });
  const state = await readContainer(draft, handle);
  const local = [...state.members.map(({ graph }) => graph), ...state.newcomers.keys()];
  const known = new Set(local.map((graph) => keyOfUrl(valueOfTerm(graph))));
  const fresh = [
    ...state.newcomers.keys(),
    ...listed.filter((url) => !known.has(keyOfUrl(url))).map(encodeIri),
  ];
  if (fresh.length === 0) return state;

  const attachments = await listAttachments(draft.tables);
  for (const graph of fresh) {
    const url = documentUrlIn(handle.url, valueOfTerm(graph))!;
    if (mayAdopt(attachments.get(graph), url))
      await attach(draft, graph, { url, protocol: 'document' }, stored.preferences, handle.url);
    await draft.task.pace();
  }
  return readContainer(draft, handle);
}

/** Of these members, drops those that have no document on the server and no local edit. Returns how many quads went. */
export async function dropMembers(
  draft: Draft,
  handle: ContainerHandle,
  graphs: readonly EncodedTerm[],
): Promise<number> {
  const named = new Set(graphs);
  let quads = 0;
  for (const member of (await readContainer(draft, handle)).members) {
    if (!named.has(member.graph) || member.resource === 'present' || member.pending > 0 || member.hasOutbox)
      continue;
    await detach(draft, member, true);
    quads += member.quads;
  }
  return quads;
}

export async function detachContainer(
  draft: Draft,
  handle: ContainerHandle,
  removesQuads: boolean,
): Promise<void> {
  for (const member of (await admitMembers(draft, handle)).members) await detach(draft, member, removesQuads);
  await writeSetting(draft, `container/${handle.url}`, undefined);
}
