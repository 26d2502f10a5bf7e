import type { App, View } from '../app.js';
import { button } from '../ui/controls.js';
import { byId, h } from '../ui/dom.js';
import { messageOf } from '../ui/errors.js';
import { page, row } from '../ui/layout.js';
import { browseView } from '../views/browse.js';
import { dataView } from '../views/data/view.js';
import { notesView } from '../views/notes/view.js';
import { patternView } from '../views/pattern.js';
import { resourceView } from '../views/resource/view.js';
import { searchView } from '../views/search.js';
import { storageView } from '../views/storage.js';
import { currentRoute } from './urls.js';

/** The views that bring a large library are fetched when they are first opened. */
const VIEWS = new Map<string, () => View | Promise<View>>([
  ['', () => notesView],
  ['browse', () => browseView],
  ['search', () => searchView],
  ['resource', () => resourceView],
  ['query', async () => (await import('../views/query/view.js')).queryView],
  ['pattern', () => patternView],
  ['data', () => dataView],
  ['sync', async () => (await import('../views/sync/view.js')).syncView],
  ['storage', () => storageView],
]);

const missingView: View = () => page('No such page', h('a', { href: '#/' }, 'Go to the start'));

export function showFailure(error: unknown): void {
  byId('view').replaceChildren(
    page('This page could not be shown', messageOf(error), row(button('Reload', () => location.reload()))),
  );
}

export function startRouter(app: App): void {
  const main = byId('view');
  let visit: AbortController | undefined;
  let shown: string | undefined;

  async function show(): Promise<void> {
    const { name, params } = currentRoute();
    // The notes view follows the URL by itself, so that its list keeps its place.
    if (name === '' && shown === '') return;
    shown = name;
    const isFirst = !visit;
    visit?.abort();
    const { signal } = (visit = new AbortController());
    try {
      const view = (await VIEWS.get(name)?.()) ?? missingView;
      if (signal.aborted) return;
      main.replaceChildren(view({ ...app, params, signal }));
    } catch (error) {
      if (!signal.aborted) showFailure(error);
    }
    scrollTo(0, 0);
    const isTyping = name === 'search' && document.activeElement === byId('search');
    if (!isFirst && !isTyping) main.focus({ preventScroll: true });
  }

  addEventListener('hashchange', show);
  void show();
}
