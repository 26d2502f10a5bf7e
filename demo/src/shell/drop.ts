import type { Loader } from '../data/loader.js';
import { byId } from '../ui/dom.js';

const hasFiles = (event: DragEvent): boolean => event.dataTransfer?.types.includes('Files') ?? false;

/** Loads the files that are dropped anywhere on the window. */
export function acceptDrops(loader: Loader): void {
  const cover = byId('drop-cover');
  addEventListener('dragenter', (event) => {
    if (hasFiles(event)) cover.hidden = false;
  });
  // The cover fills the window and has no children, so leaving it is leaving the window.
  cover.addEventListener('dragleave', () => (cover.hidden = true));
  addEventListener('dragover', (event) => hasFiles(event) && event.preventDefault());
  addEventListener('drop', (event) => {
    cover.hidden = true;
    if (!event.dataTransfer || !hasFiles(event)) return;
    event.preventDefault();
    void loader.loadFiles([...event.dataTransfer.files]);
  });
}
