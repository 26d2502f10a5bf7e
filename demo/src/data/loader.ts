import { type Input, type LoadOptions, namedNode, type Store } from 'sixfold';
import { withProgress } from '../ui/activity.js';
import { isCancellation, messageOf } from '../ui/errors.js';
import { notify } from '../ui/notices.js';
import { counted, stopwatch } from '../ui/quantities.js';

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
      if (!(await this.load(file.name, () => file, { baseIri, graph: namedNode(baseIri) }))) return;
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

  /** Resolves to false if the user cancelled. */
  private load(
    name: string,
    open: (signal: AbortSignal) => Input | Promise<Input>,
    options: LoadOptions,
  ): Promise<boolean> {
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
      } catch (error) {
        if (signal.aborted || isCancellation(error)) notify('Cancelled. Nothing was added.');
        else notify(`Nothing was added from ${name}. ${messageOf(error)}`, { isError: true });
      }
      return !signal.aborted;
    });
  }
}
