import type { Visit } from '../app.js';
import { restoreBackup } from '../data/store.js';
import { withProgress } from '../ui/activity.js';
import { button, filePicker } from '../ui/controls.js';
import { confirmRemoval } from '../ui/dialogs.js';
import { download } from '../ui/download.js';
import { isCancellation, messageOf } from '../ui/errors.js';
import { note, panel, row } from '../ui/layout.js';
import { notify } from '../ui/notices.js';
import { size } from '../ui/quantities.js';

async function restore(file: File): Promise<void> {
  const consequence = 'The backup takes the place of all notes and other data in this browser.';
  if (!(await confirmRemoval(`Restore ${file.name}?`, consequence, 'Restore'))) return;
  try {
    await withProgress(`Restoring ${file.name}`, ({ signal, report }) =>
      restoreBackup(file, { signal, onProgress: ({ bytes, fraction }) => report(size(bytes), fraction) }),
    );
    notify(`Restored ${file.name}.`);
  } catch (error) {
    if (isCancellation(error)) notify('Cancelled. Nothing was changed.');
    else notify(`Nothing was changed. ${messageOf(error)}`, { isError: true });
  }
}

export function backupPanel({ store }: Visit): HTMLElement {
  const name = (): string => `knowledge-base-${new Date().toLocaleDateString('sv')}.sixfold`;
  return panel(
    'Backup',
    note('One file with all your notes, the other graphs, and the edits that sync has yet to send.'),
    row(
      button('Save a backup', () => download(name(), (signal) => store.backup({ signal })), {
        class: 'primary',
      }),
      filePicker('Restore a backup…', ([file]) => restore(file)),
    ),
  );
}
