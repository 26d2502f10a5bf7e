import { byId, h } from '../ui/dom.js';
import { icon, type IconName } from '../ui/icons.js';
import { urlOf, currentRoute } from './urls.js';

/** The first of each entry's `views` is the one that it opens. */
const ENTRIES: { label: string; symbol: IconName; views: string[] }[] = [
  { label: 'Notes', symbol: 'notes', views: [''] },
  { label: 'Browse', symbol: 'browse', views: ['browse', 'resource'] },
  { label: 'SPARQL', symbol: 'query', views: ['query'] },
  { label: 'Pattern', symbol: 'pattern', views: ['pattern'] },
  { label: 'Data', symbol: 'data', views: ['data'] },
  { label: 'Sync', symbol: 'sync', views: ['sync'] },
  { label: 'Storage', symbol: 'storage', views: ['storage'] },
];

export function showNavigation(): void {
  const links = ENTRIES.map(({ label, symbol, views }) =>
    h('a', { href: urlOf(views[0]) }, icon(symbol), label),
  );
  byId('navigation').append(...links);

  function markCurrent(): void {
    const { name } = currentRoute();
    links.forEach((link, at) =>
      link.setAttribute('aria-current', ENTRIES[at].views.includes(name) ? 'page' : 'false'),
    );
  }
  addEventListener('hashchange', markCurrent);
  markCurrent();
  byId('skip').onclick = () => byId('view').focus();
}
