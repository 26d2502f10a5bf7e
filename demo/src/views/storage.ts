import type { View } from '../app.js';
import { watchCommits } from '../data/watch.js';
import { button } from '../ui/controls.js';
import { confirmRemoval } from '../ui/dialogs.js';
import { fill, h } from '../ui/dom.js';
import { note, page, panel, row } from '../ui/layout.js';
import { number, size, stopwatch } from '../ui/quantities.js';
import { StatusLine } from '../ui/status-line.js';
import { backupPanel } from './backup.js';

const figure = (name: string, value: string): HTMLElement =>
  h('div', { role: 'group', 'aria-label': name }, h('span', { class: 'note' }, name), h('strong', {}, value));

export const storageView: View = (visit) => {
  const { store, remotes, signal } = visit;
  const figures = h('div', { class: 'figures' });
  const space = h('div', { class: 'stack' });
  const persistence = new StatusLine();
  const maintenance = new StatusLine();
  const keep = button('Ask to keep it', async () => showPersistence(await store.requestPersistence(), true));

  function showPersistence(isPersistent: boolean, wasAsked = false): void {
    keep.hidden = isPersistent;
    if (isPersistent) persistence.say('Persistent: the browser keeps this data until you remove it.');
    else if (wasAsked)
      persistence.say('The browser declined. Most agree once the app is installed or bookmarked.');
    else persistence.say('Not persistent: the browser may evict this data when the disk runs low.');
  }

  async function refresh(): Promise<void> {
    const [stats, estimate] = await Promise.all([store.stats(), navigator.storage?.estimate?.()]);
    fill(
      figures,
      figure('Quads', number(stats.quads)),
      figure('Terms', number(stats.terms)),
      figure('Size', size(stats.storedBytes)),
      figure('Revision', number(stats.revision)),
    );
    const { usage = 0, quota = 0 } = estimate ?? {};
    fill(
      space,
      quota > 0 && [
        h('progress', { value: usage, max: quota, 'aria-label': 'Share of the quota in use' }),
        note(
          `This site uses ${size(usage)} of the ${size(quota)} that the browser allows, the app’s own files included.`,
        ),
      ],
    );
  }

  const task = (work: () => Promise<string>) => async (): Promise<void> => {
    maintenance.say('Working…');
    await work()
      .then((outcome) => refresh().then(() => maintenance.say(outcome)))
      .catch(maintenance.fail);
  };

  async function compact(): Promise<string> {
    const [before, elapsed] = [await store.stats(), stopwatch()];
    await store.compact();
    return `Compacted from ${size(before.storedBytes)} to ${size((await store.stats()).storedBytes)} in ${elapsed()}.`;
  }

  async function verify(): Promise<string> {
    const { ok, problems } = await store.verify();
    if (!ok) throw new Error(`The store is damaged. ${problems.join(' ')}`);
    return 'Every page and index is sound.';
  }

  async function removeEverything(): Promise<void> {
    if (
      !(await confirmRemoval(
        'Remove everything?',
        'Your notes and every other quad in this browser are erased. Synced graphs are detached first, so their servers keep their data.',
      ))
    )
      return;
    for (const remote of remotes.all) await remotes.detach(remote);
    await store.removeMatching();
    await store.compact();
    await refresh();
  }

  watchCommits(store, signal, refresh);
  Promise.resolve(navigator.storage?.persisted?.() ?? false).then(showPersistence, persistence.fail);

  return page(
    'Storage',
    'The store is kept in this browser’s IndexedDB. Nothing leaves it unless you sync or export.',
    figures,
    backupPanel(visit),
    panel('Space', space, persistence.element, row(keep)),
    panel(
      'Maintenance',
      note(
        'Compacting rewrites the store into full pages and erases what was removed. Verifying reads all of it.',
      ),
      row(button('Compact', task(compact)), button('Verify', task(verify))),
      maintenance.element,
    ),
    panel(
      'Start afresh',
      note('Save a backup first if you may want any of it again.'),
      row(button('Remove everything', removeEverything, { class: 'danger' })),
    ),
  );
};
