import { type ReactNode, useEffect, useSyncExternalStore } from 'react';
import { createPortal } from 'react-dom';
import type { Change } from 'sixfold';
import type { Visit } from '../../app.js';
import { PREDICATES } from '../../notes/model.js';
import { currentRoute, noteUrl, urlOf } from '../../shell/urls.js';
import { byId } from '../../ui/dom.js';
import { reportFailure } from '../../ui/notices.js';
import { useVisit } from './hooks.js';
import { IconButton } from './parts.js';

type Direction = 'undo' | 'redo';

/** Opens the note that a change was about, so that no undo happens out of sight. */
async function reveal({ notebook, signal }: Visit, change: Change): Promise<void> {
  if ('reset' in change) return;
  const edit = [...change.added, ...change.removed].find(({ predicate }) =>
    predicate.equals(PREDICATES.edited),
  );
  if (!edit) return;
  const note = await notebook.titles.get(edit.subject.value);
  const { params } = currentRoute();
  const isOpen = params.get('note') === edit.subject.value;
  if (signal.aborted) return;
  if (note && !isOpen) location.hash = noteUrl(note.id);
  else if (!note && isOpen) location.replace(urlOf('', { tag: params.get('tag') ?? undefined }));
}

async function step(visit: Visit, direction: Direction): Promise<void> {
  const stop = visit.store.onChange((change) => {
    if (change.origin === 'local') reveal(visit, change).catch(reportFailure);
  });
  await visit.notebook.history[direction]().catch(reportFailure);
  stop();
}

function directionOf(event: KeyboardEvent): Direction | undefined {
  const { target, ctrlKey, metaKey, altKey, shiftKey, isComposing } = event;
  if (!(ctrlKey || metaKey) || altKey || isComposing || document.querySelector('dialog[open]'))
    return undefined;
  // Text that is not saved, such as a half-typed tag, has the browser's own undo.
  if (target instanceof HTMLInputElement && target.type !== 'checkbox' && target.value !== '')
    return undefined;
  // On a keyboard without Latin letters, the key's place counts.
  const key = /^(?![a-z])\p{L}$/iu.test(event.key) ? event.code.slice(3) : event.key;
  if (key.toLowerCase() === 'z') return shiftKey ? 'redo' : 'undo';
  return key.toLowerCase() === 'y' && ctrlKey ? 'redo' : undefined;
}

/** Undo and redo, by keyboard and as buttons in the bar at the top. */
export function UndoTools(): ReactNode {
  const visit = useVisit();
  const { history } = visit.notebook;
  const { canUndo, canRedo } = useSyncExternalStore(
    (listener) => history.onStatus(listener),
    () => history.status,
  );

  useEffect(() => {
    function onKey(event: KeyboardEvent): void {
      const direction = directionOf(event);
      if (!direction) return;
      event.preventDefault();
      void step(visit, direction);
    }
    addEventListener('keydown', onKey);
    return () => removeEventListener('keydown', onKey);
  }, [visit]);

  return createPortal(
    <>
      <IconButton name="undo" label="Undo (Ctrl+Z)" disabled={!canUndo} onClick={() => step(visit, 'undo')} />
      <IconButton
        name="redo"
        label="Redo (Ctrl+Shift+Z)"
        disabled={!canRedo}
        onClick={() => step(visit, 'redo')}
      />
    </>,
    byId('view-tools'),
  );
}
