import type { Quad } from '@rdfjs/types';
import type { Store } from 'sixfold';
import { notify } from '../ui/notices.js';

interface Edit {
  readonly remove?: Quad;
  readonly insert?: Quad;
}

/** Makes an edit in one commit, and resolves to the edit that undoes what it really changed. */
function apply(store: Store, { remove, insert }: Edit): Promise<Edit> {
  return store.transaction(async (tx) => ({
    insert: remove && (await tx.remove(remove)) ? remove : undefined,
    remove: insert && (await tx.insert(insert)) ? insert : undefined,
  }));
}

export async function editWithUndo(store: Store, message: string, edit: Edit): Promise<void> {
  const inverse = await apply(store, edit);
  notify(message, { action: { label: 'Undo', run: () => apply(store, inverse) } });
}
