import { type ReactNode, useEffect, useState } from 'react';
import { createRoot } from 'react-dom/client';
import type { View } from '../../app.js';
import { newNoteId } from '../../notes/notebook.js';
import { noteUrl } from '../../shell/urls.js';
import { h } from '../../ui/dom.js';
import { reportFailure } from '../../ui/notices.js';
import { Editor } from './editor.js';
import { useParameter, useVisit, VisitContext } from './hooks.js';
import { NoteList } from './list.js';
import { UndoTools } from './undo.js';

/** As in the style sheet: below this, the list and the note take turns. */
const hasBothPanes = matchMedia('(min-width: 60rem)');

function Notes(): ReactNode {
  const { notebook, signal } = useVisit();
  const [id, tag] = [useParameter('note'), useParameter('tag')];
  const [created, setCreated] = useState<{ id: string; isStored: boolean }>();

  function create(): void {
    const id = newNoteId();
    // The note opens at once, so that no key is typed into nothing while it is stored.
    setCreated({ id, isStored: false });
    location.hash = noteUrl(id, tag);
    notebook
      .add({ id, tags: tag ? [tag] : [] })
      .catch(reportFailure)
      .finally(() => setCreated((last) => (last?.id === id ? { id, isStored: true } : last)));
  }

  useEffect(() => {
    if (id) return;
    document.title = 'Notes · Sixfold';
    if (!hasBothPanes.matches) return;
    const { hash } = location;
    const latest = notebook.summaries.where(tag ? { tags: tag } : {}).orderBy('edited', 'desc');
    latest.first().then((note) => {
      if (note && location.hash === hash && !signal.aborted) location.replace(noteUrl(note.id, tag));
    }, reportFailure);
  }, [id, tag]);

  return (
    <div className={id ? 'notes has-note' : 'notes'}>
      <NoteList key={tag} tag={tag} openId={id} onCreate={create} />
      {id ? (
        <Editor
          key={id}
          id={id}
          tag={tag}
          isNew={created?.id === id}
          isComing={created?.id === id && !created.isStored}
        />
      ) : (
        <p className="no-note note">Choose a note, or write a new one.</p>
      )}
      <UndoTools />
    </div>
  );
}

export const notesView: View = (visit) => {
  const element = h('div');
  const root = createRoot(element, { onUncaughtError: reportFailure });
  root.render(
    <VisitContext value={visit}>
      <Notes />
    </VisitContext>,
  );
  visit.signal.addEventListener('abort', () => root.unmount());
  return element;
};
