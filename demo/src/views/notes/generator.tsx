import { type ReactNode, useState } from 'react';
import { useLive } from 'sixfold/react';
import { GENERATED_TAG, generateNotes } from '../../notes/generate.js';
import type { Notebook } from '../../notes/notebook.js';
import { withProgress } from '../../ui/activity.js';
import { confirmRemoval } from '../../ui/dialogs.js';
import { isCancellation } from '../../ui/errors.js';
import { notify, reportFailure } from '../../ui/notices.js';
import { counted, number, stopwatch } from '../../ui/quantities.js';
import { useVisit } from './hooks.js';

const COUNT = 20_000;

async function generate({ notes, summaries }: Notebook): Promise<void> {
  const elapsed = stopwatch();
  const oldest = await summaries.all().orderBy('edited', 'asc').first();
  await withProgress('Generating notes', ({ signal, report }) => {
    function* reported() {
      let made = 0;
      for (const note of generateNotes(COUNT, oldest?.edited ?? new Date())) {
        // A source that throws ends the write, and nothing of it is stored.
        signal.throwIfAborted();
        if (++made % 500 === 0) report(counted(made, 'note'), made / COUNT);
        yield note;
      }
    }
    return notes.putAll(reported());
  });
  notify(`Added ${counted(COUNT, 'note')} in ${elapsed()}.`);
}

async function remove({ notes, summaries }: Notebook): Promise<void> {
  const ids = (await summaries.where({ tags: GENERATED_TAG }).toArray()).map(({ id }) => id);
  const consequence = `This erases the ${counted(ids.length, 'note')} with the tag “${GENERATED_TAG}”, also those that you have edited.`;
  if (!(await confirmRemoval('Remove the generated notes?', consequence))) return;
  notify(`Removed ${counted(await notes.deleteAll(ids), 'note')}.`);
}

/** The button that fills the list with made-up notes, and takes them out again. */
export function Generator(): ReactNode {
  const { notebook } = useVisit();
  const { data: count } = useLive(() => notebook.summaries.where({ tags: GENERATED_TAG }).count());
  const [isBusy, setBusy] = useState(false);

  function run(): void {
    if (isBusy || count === undefined) return;
    setBusy(true);
    (count ? remove : generate)(notebook)
      .catch((error) =>
        isCancellation(error) ? notify('Cancelled. Nothing was added.') : reportFailure(error),
      )
      .finally(() => setBusy(false));
  }

  return (
    <footer>
      <button className="quiet" aria-disabled={isBusy || count === undefined || undefined} onClick={run}>
        {count ? 'Remove the generated notes' : `Generate ${number(COUNT)} notes`}
      </button>
    </footer>
  );
}
