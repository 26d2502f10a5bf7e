import type { NamedNode, Store } from 'sixfold';
import { collection } from 'sixfold/layout';
import { notify } from '../ui/notices.js';
import { counted } from '../ui/quantities.js';
import { Note } from './model.js';
import { LENIENT } from './notebook.js';

/** A loaded file has a graph of its own. If there are notes in it that the user lacks, this offers to add them. */
export async function offerNotes(store: Store, graph: NamedNode, fileName: string): Promise<void> {
  async function missing(): Promise<Note[]> {
    const loaded = await collection(store.graph(graph), Note, LENIENT).all().toArray();
    const present = await collection(store, Note, LENIENT).getAll(loaded.map(({ id }) => id));
    return loaded.filter(({ id }, at) => !present[at] && !id.startsWith('_:'));
  }
  async function add(): Promise<void> {
    notify(`Added ${counted(await collection(store, Note).putAll(await missing()), 'note')}.`);
  }
  const { length } = await missing();
  if (length === 0) return;
  notify(`${fileName} has ${counted(length, 'note')} that you do not.`, {
    action: { label: 'Add to my notes', run: add },
    stays: true,
  });
}
