import { SixfoldError, type Store } from 'sixfold';
import { element } from './element.js';
import { withProgress } from './load-progress.js';
import { counted, duration } from './quantities.js';
import { StatusLine } from './status-line.js';

const status = new StatusLine('load-status');
const picker = element('file', HTMLInputElement);
const buttons = {
  corpus: element('load-corpus', HTMLButtonElement),
  file: element('choose-file', HTMLButtonElement),
  clear: element('clear', HTMLButtonElement),
};

async function loadCorpus(store: Store): Promise<string> {
  const added = await withProgress(async (options) =>
    // With its blank node labels kept, loading the corpus twice adds nothing.
    store.load(await fetch('corpus.nq'), { ...options, format: 'nquads', blankNodes: 'keep' }),
  );
  return `Added ${counted(added, 'quad')}`;
}

async function loadFile(store: Store, file: File): Promise<string> {
  const baseIri = `file:///${encodeURIComponent(file.name)}`;
  const added = await withProgress((options) => store.load(file, { ...options, baseIri }));
  return `Added ${counted(added, 'quad')} from ${file.name}`;
}

async function clear(store: Store): Promise<string> {
  const removed = await store.removeMatching();
  await store.compact();
  return `Removed ${counted(removed, 'quad')}`;
}

/** Wires up the buttons that change the data. `onChanged` is called after each change. */
export function setUpDataPanel(store: Store, onChanged: () => Promise<void>): void {
  async function run(button: HTMLButtonElement, change: () => Promise<string>): Promise<void> {
    for (const each of Object.values(buttons)) each.disabled = true;
    status.say('Working…');
    const start = performance.now();
    try {
      status.say(`${await change()} in ${duration(performance.now() - start)}.`);
      await onChanged();
    } catch (error) {
      if (error instanceof SixfoldError && error.code === 'ABORTED')
        status.say('Cancelled. Nothing was added.');
      else status.fail(error);
    } finally {
      for (const each of Object.values(buttons)) each.disabled = false;
      // Focus was on a button that is now hidden or was disabled, unless the user has moved on.
      if (!document.activeElement?.checkVisibility() || document.activeElement === document.body)
        button.focus();
    }
  }

  buttons.corpus.addEventListener('click', () => run(buttons.corpus, () => loadCorpus(store)));
  buttons.file.addEventListener('click', () => picker.click());
  picker.addEventListener('change', async () => {
    const file = picker.files?.[0];
    // Otherwise choosing the same file again would be no change.
    picker.value = '';
    if (file) await run(buttons.file, () => loadFile(store, file));
  });
  buttons.clear.addEventListener('click', async () => {
    if (confirm('Remove every quad from this store?')) await run(buttons.clear, () => clear(store));
  });
}
