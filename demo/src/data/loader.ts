import { type Input, type LoadOptions, namedNode, type Store } from 'sixfold';
import { offerNotes } from '../notes/import.js';
import { withProgress } from '../ui/activity.js';
import { showDialog } from '../ui/dialogs.js';
import { h } from '../ui/dom.js';
import { isCancellation, messageOf } from '../ui/errors.js';
import { notify, reportFailure } from '../ui/notices.js';
import { counted, number, stopwatch } from '../ui/quantities.js';
import { SkippedLines } from './skipped-lines.js';

async function showSkipped(name: string, skipped: SkippedLines): Promise<void> {
  const lines = await skipped.list();
  const content = [
    h(
      'p',
      {},
      'The rest of the file was loaded.',
      lines.length < skipped.count && ` These are the first ${lines.length}.`,
    ),
    h(
      'ul',
      { class: 'skipped', tabindex: 0, 'aria-label': 'Skipped lines' },
      lines.map(({ line, text, reason }) =>
        h(
          'li',
          {},
          h('strong', {}, `Line ${number(line)}`),
          text && h('code', {}, text),
          h('small', {}, reason),
        ),
      ),
    ),
  ];
  const title = `Skipped ${counted(skipped.count, 'invalid statement')} of ${name}`;
  await showDialog(title, content, h('button', { autofocus: true }, 'Close'), 'wide');
}

/** Loads documents with progress and Cancel, and tells the user how it went. No method rejects. */
export class Loader {
  constructor(private readonly store: Store) {}

  loadSchema(): Promise<void> {
    return this.loadBundled('schema.org', 'schema.nq');
  }

  loadCorpus(): Promise<void> {
    return this.loadBundled('the vocabularies', 'corpus.nq');
  }

  /** Each file's triples go into a graph named after it, so that they can be exported or removed together. */
  async loadFiles(files: File[]): Promise<void> {
    for (const file of files) {
      const baseIri = `file:///${encodeURIComponent(file.name)}`;
      const graph = namedNode(baseIri);
      const skipped = new SkippedLines(file);
      const outcome = await this.load(file.name, () => file, { baseIri, graph, onInvalid: skipped.add });
      if (outcome === 'cancelled') return;
      if (outcome === 'failed') continue;
      if (skipped.count > 0) await showSkipped(file.name, skipped);
      await offerNotes(this.store, graph, file.name).catch(reportFailure);
    }
  }

  private async loadBundled(name: string, path: string): Promise<void> {
    const open = (signal: AbortSignal): Promise<Response> =>
      fetch(path, { signal }).catch((cause) => {
        throw signal.aborted ? cause : new Error('The download needs a connection.', { cause });
      });
    // With its blank node labels kept, a second load adds nothing.
    await this.load(name, open, { format: 'nquads', blankNodes: 'keep' });
  }

  private load(
    name: string,
    open: (signal: AbortSignal) => Input | Promise<Input>,
    options: LoadOptions,
  ): Promise<'loaded' | 'cancelled' | 'failed'> {
    const elapsed = stopwatch();
    return withProgress(`Loading ${name}`, async ({ signal, report }) => {
      try {
        const added = await this.store.load(await open(signal), {
          ...options,
          signal,
          onProgress: ({ bytes, totalBytes, quads }) =>
            report(`${counted(quads, 'quad')} read`, totalBytes ? bytes / totalBytes : undefined),
        });
        notify(`Added ${counted(added, 'quad')} from ${name} in ${elapsed()}.`);
        return 'loaded';
      } catch (error) {
        if (signal.aborted || isCancellation(error)) notify('Cancelled. Nothing was added.');
        else notify(`Nothing was added from ${name}. ${messageOf(error)}`, { isError: true });
        return signal.aborted ? 'cancelled' : 'failed';
      }
    });
  }
}
