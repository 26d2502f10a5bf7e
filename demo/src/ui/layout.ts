import { type Child, h } from './dom.js';

export function page(title: string, lead: Child, ...children: Child[]): HTMLElement {
  document.title = `${title} · Sixfold`;
  return h(
    'div',
    { class: 'page' },
    h('header', {}, h('h1', {}, title), lead && h('p', { class: 'lead' }, lead)),
    children,
  );
}

export function panel(title: string, ...children: Child[]): HTMLElement {
  return h('section', { class: 'panel', 'aria-label': title, tabindex: -1 }, h('h2', {}, title), children);
}

export const row = (...children: Child[]): HTMLElement => h('div', { class: 'row' }, children);

export const note = (...children: Child[]): HTMLElement => h('p', { class: 'note' }, children);

export const outsideLink = (href: string, text: string): HTMLElement =>
  h('a', { href, target: '_blank', rel: 'noreferrer' }, text);
