import { byId } from '../ui/dom.js';
import { addressOf, currentAddress, rememberAddress } from './addresses.js';

const isEditable = (target: EventTarget | null): boolean =>
  target instanceof HTMLElement && (target.isContentEditable || target.matches('input, textarea, select'));

/** The box above every view. Typing leads to the search view, which follows the box from then on. */
export function setUpSearchBox(): void {
  const box = byId<HTMLInputElement>('search');

  box.addEventListener('input', () => {
    const address = addressOf('search', { q: box.value });
    // One entry in the history for a search, however many keys it takes.
    if (currentAddress().name === 'search') rememberAddress(address);
    else location.hash = address;
  });

  function followAddress(): void {
    const { name, params } = currentAddress();
    const text = name === 'search' ? (params.get('q') ?? '') : '';
    if (box.value !== text) box.value = text;
  }
  addEventListener('hashchange', followAddress);
  followAddress();

  addEventListener('keydown', (event) => {
    const isShortcut =
      event.ctrlKey || event.metaKey ? event.key === 'k' : event.key === '/' && !isEditable(event.target);
    if (!isShortcut) return;
    event.preventDefault();
    box.focus();
    box.select();
  });
}
