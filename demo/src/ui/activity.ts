import { byId, h } from './dom.js';

interface Activity {
  readonly signal: AbortSignal;
  /** Without a `fraction`, the bar only shows that something is going on. */
  report(text: string, fraction?: number): void;
}

/** Shows a progress bar with a Cancel button above every view, for as long as `work` runs. */
export async function withProgress<T>(title: string, work: (activity: Activity) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const bar = h('progress', { 'aria-label': title });
  const detail = h('span', { class: 'note' });
  const cancel = h('button', {}, 'Cancel');
  cancel.onclick = () => controller.abort();
  const element = h(
    'div',
    { class: 'activity', role: 'group', 'aria-label': title },
    h('p', {}, h('strong', {}, title), ' ', detail),
    bar,
    cancel,
  );
  byId('activities').append(element);

  // A keyboard user who has just pressed a button is one key from Cancel, and is taken back afterwards.
  const opener = document.activeElement;
  if (opener instanceof HTMLButtonElement) cancel.focus({ preventScroll: true });
  try {
    return await work({
      signal: controller.signal,
      report(text, fraction) {
        detail.textContent = text;
        if (fraction !== undefined) bar.value = fraction;
      },
    });
  } finally {
    if (document.activeElement === cancel && opener instanceof HTMLElement)
      opener.focus({ preventScroll: true });
    element.remove();
  }
}
