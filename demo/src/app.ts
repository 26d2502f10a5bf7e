import type { Store } from 'sixfold';
import type { Loader } from './data/loader.js';
import type { Remotes } from './data/remotes.js';
import type { Notebook } from './notes/notebook.js';

/** What all views share. */
export interface App {
  readonly store: Store;
  readonly notebook: Notebook;
  readonly loader: Loader;
  readonly remotes: Remotes;
  /** Resolves once the text index is fit for this browser. */
  readonly ready: Promise<void>;
}

/** One stay at a URL. `signal` fires when the user leaves, and ends the view's subscriptions. */
export interface Visit extends App {
  readonly params: URLSearchParams;
  readonly signal: AbortSignal;
}

export type View = (visit: Visit) => HTMLElement;
