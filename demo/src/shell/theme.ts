import { iconButton } from '../ui/controls.js';
import { byId } from '../ui/dom.js';

const KEY = 'sixfold-theme';
const prefersDark = matchMedia('(prefers-color-scheme: dark)');
const root = document.documentElement;

const systemTheme = (): string => (prefersDark.matches ? 'dark' : 'light');

function apply(): void {
  root.dataset.theme = localStorage.getItem(KEY) ?? systemTheme();
  document
    .querySelector('meta[name=theme-color]')
    ?.setAttribute('content', getComputedStyle(document.body).backgroundColor);
  dispatchEvent(new Event('themechange'));
}

/** Follows the system until the user chooses the other theme, and again once they choose the system's. */
export function setUpTheme(): void {
  function toggle(): void {
    const wanted = root.dataset.theme === 'dark' ? 'light' : 'dark';
    if (wanted === systemTheme()) localStorage.removeItem(KEY);
    else localStorage.setItem(KEY, wanted);
    apply();
  }
  byId('tools').append(iconButton('theme', 'Switch between light and dark', toggle));
  prefersDark.addEventListener('change', apply);
  addEventListener('storage', ({ key }) => key === KEY && apply());
  apply();
}
