import type { Quad, Term } from '@rdfjs/types';
import type { Conflict, Remote, RemoteStatus } from 'sixfold/sync';
import type { Visit } from '../../app.js';
import { successiveSignals, watchCommits } from '../../data/watch.js';
import { disputedNotes } from '../../notes/conflicts.js';
import { urlOf } from '../../shell/urls.js';
import { formatTerm } from '../../terms/format-term.js';
import { type Labels, watchLabels } from '../../terms/labels.js';
import { termView } from '../../terms/term-view.js';
import { confirmRemoval } from '../../ui/dialogs.js';
import { button } from '../../ui/controls.js';
import { type Child, fill, h } from '../../ui/dom.js';
import { messageOf } from '../../ui/errors.js';
import { note, row } from '../../ui/layout.js';
import { clockTime, counted, number } from '../../ui/quantities.js';
import { noteConflictView } from './note-conflict.js';

const MAX_LISTED = 25;
/** The edits to notes are counted, but not shown as statements. */
const NO_EDITS = { added: [], removed: [] };

function stateOf({
  state,
  running,
  pending,
  conflicts,
  syncedAt,
}: RemoteStatus): [label: string, tone: string] {
  if (state === 'syncing') return ['Syncing…', ''];
  if (state === 'unauthorized') return ['Not authorised', 'bad'];
  if (state === 'deleted') return ['Deleted on the server', 'bad'];
  if (state === 'error') return navigator.onLine ? ['Failed', 'bad'] : ['Offline', 'warning'];
  if (conflicts > 0) return ['Needs a decision', 'warning'];
  if (!running) return ['Paused', ''];
  return pending > 0 || !syncedAt ? ['Waiting', ''] : ['In sync', 'good'];
}

function statusView(status: RemoteStatus, isReadOnly: boolean): Child {
  const { pending, conflicts, syncedAt, retryAt, error } = status;
  const [label, tone] = stateOf(status);
  const facts = [
    counted(pending, 'pending edit'),
    counted(conflicts, 'conflict'),
    isReadOnly && 'read-only',
    syncedAt && `synced at ${clockTime(syncedAt)}`,
    retryAt && `next try at ${clockTime(retryAt)}`,
  ];
  return [
    h('span', { class: `badge ${tone}` }, label),
    ' ',
    h('span', { class: 'note' }, facts.filter(Boolean).join(' · ')),
    error !== undefined && h('p', { class: 'status failed' }, messageOf(error)),
  ];
}

function conflictView(remote: Remote, conflict: Conflict, labels: Labels): HTMLElement {
  const { subject, predicate, base, local, remote: theirs } = conflict;
  const side = (title: string, values: Term[]): HTMLElement =>
    h(
      'div',
      {},
      h('small', {}, title),
      values.length === 0 ? note('nothing') : values.map((value) => h('p', {}, termView(value, labels))),
    );
  return h(
    'div',
    { class: 'conflict', role: 'group', 'aria-label': 'Conflict' },
    h(
      'p',
      {},
      'Both sides changed ',
      termView(predicate, labels),
      ' of ',
      termView(subject, labels),
      '. Both changes are kept until you decide.',
    ),
    h('div', { class: 'sides' }, side('Before', base), side('Mine', local), side('Theirs', theirs)),
    row(
      button('Keep mine', () => remote.resolve(conflict, 'local')),
      button('Keep theirs', () => remote.resolve(conflict, 'remote')),
      button('Keep both', () => remote.resolve(conflict, 'both')),
    ),
  );
}

function editView(sign: 'ins' | 'del', { subject, predicate, object }: Quad, labels: Labels): HTMLElement {
  return h(
    'li',
    {},
    h(
      sign,
      {},
      termView(subject, labels),
      ' · ',
      termView(predicate, labels),
      ' · ',
      termView(object, labels),
    ),
  );
}

/** One attached graph: its status, its conflicts and its pending edits. */
export function remoteCard({ store, remotes, signal }: Visit, remote: Remote): HTMLElement {
  const isNotes = remote.graph.termType === 'DefaultGraph';
  const status = h('div', { role: 'status' });
  const details = h('div', { class: 'stack slot' });
  const nextLabels = successiveSignals(signal);
  const nextDetails = successiveSignals(signal);

  async function detach(): Promise<void> {
    const { pending } = remote.status;
    const isSure =
      pending === 0 ||
      (await confirmRemoval(
        'Detach this graph?',
        `Its quads stay here, but the server will never get ${counted(pending, 'pending edit')}.`,
        'Detach',
      ));
    if (isSure) await remotes.detach(remote);
  }

  const pause = button('Pause', () => remotes.setPaused(remote, remote.status.running));
  const recreate = button('Create it again', () => remote.recreate());
  // A failure shows in the status.
  const syncNow = button('Sync now', () => remote.sync().catch(() => {}));

  async function showDetails(reading: AbortSignal): Promise<void> {
    const [all, { added, removed }] = await Promise.all([
      remote.conflicts(),
      isNotes ? NO_EDITS : remote.pending(),
    ]);
    const { notes, others: conflicts } = isNotes
      ? await disputedNotes(store, all)
      : { notes: [], others: all };
    if (reading.aborted) return;
    const [someConflicts, someAdded, someRemoved] = [
      conflicts.slice(0, MAX_LISTED),
      added.slice(0, MAX_LISTED),
      removed.slice(0, MAX_LISTED),
    ];
    const unlisted =
      conflicts.length +
      added.length +
      removed.length -
      someConflicts.length -
      someAdded.length -
      someRemoved.length;
    const terms = [...someConflicts, ...someAdded, ...someRemoved].flatMap(({ subject, predicate }) => [
      subject,
      predicate,
    ]);
    watchLabels({ store, signal: nextLabels() }, terms, (labels) =>
      fill(
        details,
        notes.map((disputed) => noteConflictView(remote, disputed)),
        someConflicts.map((conflict) => conflictView(remote, conflict, labels)),
        added.length + removed.length > 0 &&
          h(
            'ul',
            { class: 'edits', 'aria-label': 'Pending edits' },
            someRemoved.map((each) => editView('del', each, labels)),
            someAdded.map((each) => editView('ins', each, labels)),
          ),
        unlisted > 0 && note(`And ${number(unlisted)} more.`),
      ),
    );
  }

  let counts: string | undefined;
  function showStatus(current: RemoteStatus): void {
    if (current.state === 'detached') return;
    fill(status, statusView(current, remotes.isReadOnly(remote)));
    pause.textContent = current.running ? 'Pause' : 'Resume';
    recreate.hidden = current.state !== 'deleted';
    // A push or a resolution may change the lists without changing a quad.
    if (counts === (counts = `${current.pending} ${current.conflicts}`)) return;
    const reading = nextDetails();
    watchCommits(
      store,
      reading,
      () => showDetails(reading),
      (error) => fill(details, note(messageOf(error))),
    );
  }
  signal.addEventListener('abort', remote.onStatus(showStatus));
  showStatus(remote.status);

  return h(
    'section',
    { class: 'panel', 'aria-label': remote.url, tabindex: -1 },
    h(
      'h2',
      {},
      isNotes && 'Your notes, at ',
      h('a', { href: urlOf('pattern', { graph: formatTerm(remote.graph) }) }, remote.url),
    ),
    status,
    details,
    row(syncNow, pause, recreate, button('Detach', detach)),
  );
}
