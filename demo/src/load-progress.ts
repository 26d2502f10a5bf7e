import { element } from './element.js';
import { counted } from './quantities.js';

interface Progress {
  bytes: number;
  totalBytes?: number;
  quads: number;
}

const row = element('loading', HTMLElement);
const bar = element('progress', HTMLProgressElement);
const text = element('progress-text', HTMLElement);
const cancel = element('cancel', HTMLButtonElement);

function onProgress({ bytes, totalBytes, quads }: Progress): void {
  if (totalBytes) bar.value = bytes / totalBytes;
  text.textContent = `${counted(quads, 'quad')} read`;
}

/** Shows a progress bar and a Cancel button for as long as `load` runs. */
export async function withProgress<T>(
  load: (options: { signal: AbortSignal; onProgress: typeof onProgress }) => Promise<T>,
): Promise<T> {
  const controller = new AbortController();
  cancel.onclick = () => controller.abort();
  // A bar without a value shows activity, which is all there is to show while the size is unknown.
  bar.removeAttribute('value');
  text.textContent = '';
  row.hidden = false;
  cancel.focus();
  try {
    return await load({ signal: controller.signal, onProgress });
  } finally {
    row.hidden = true;
  }
}
