import { defaultGraph, type Store } from 'sixfold';
import { createHistory, type History } from 'sixfold/history';
import { type Collection, collection } from 'sixfold/layout';
import { Linking, Note, Summary, Title, Words } from './model.js';

/** Sync and imports may bring data that does not fit, which must not hide the other notes. */
export const LENIENT = { lenient: true };

export const newNoteId = (): string => `urn:uuid:${crypto.randomUUID()}`;

/** The user's notes, with the history of this tab's edits to them. */
export class Notebook {
  readonly notes: Collection<typeof Note>;
  readonly summaries: Collection<typeof Summary>;
  readonly titles: Collection<typeof Title>;
  readonly linking: Collection<typeof Linking>;
  readonly words: Collection<typeof Words>;
  readonly history: History;

  constructor(private readonly store: Store) {
    this.notes = collection(store, Note, LENIENT);
    this.summaries = collection(store, Summary, LENIENT);
    this.titles = collection(store, Title, LENIENT);
    this.linking = collection(store, Linking, LENIENT);
    this.words = collection(store, Words, LENIENT);
    this.history = createHistory(store, { graph: defaultGraph() });
  }

  async add(note: Pick<Note, 'id'> & Partial<Note>): Promise<void> {
    await this.notes.put({ ...note, edited: new Date() });
    // Some browsers ask the user, so this waits until there is something to keep.
    void this.store.requestPersistence();
  }
}
