import { byId } from '../ui/dom.js';
import { urlOf, currentRoute, rememberUrl } from './urls.js';

const isEditable = (target: EventTarget | null): boolean =>
  target instanceof HTMLElement && (target.isContentEditable || target.matches('input, textarea, select'));

/** The box above every view. Typing leads to the search view, which follows the box from then on. */
export function setUpSearchBox(): void {
  const box = byId<HTMLInputElement>('search');

  box.addEventListener('input', () => {
    const hash = urlOf('search', { q: box.value });
    // One entry in the history for a search, however many keys it takes.
    if (currentRoute().name === 'search') rememberUrl(hash);
    else location.hash = hash;
  });

  function followUrl(): void {
    const { name, params } = currentRoute();
    const text = name === 'search' ? (params.get('q') ?? '') : '';
    if (box.value !== text) box.value = text;
  }
  addEventListener('hashchange', followUrl);
  followUrl();

  addEventListener('keydown', (event) => {
    const isShortcut =
      event.ctrlKey || event.metaKey ? event.key === 'k' : event.key === '/' && !isEditable(event.target);
    if (!isShortcut) return;
    event.preventDefault();
    box.focus();
    box.select();
  });
}
