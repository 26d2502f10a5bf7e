import { type KeyboardEvent, type ReactNode, useEffect } from 'react';
import { namedNode } from 'sixfold';
import { useField, useLive } from 'sixfold/react';
import { titleOf } from '../../notes/model.js';
import { suggestTags, suggestTypes, typeName } from '../../notes/suggestions.js';
import { resourceUrl, urlOf } from '../../shell/urls.js';
import { shortened } from '../../terms/term-view.js';
import { notify, reportFailure } from '../../ui/notices.js';
import { dayOrTime } from '../../ui/quantities.js';
import { Checklist } from './checklist.js';
import { ChipField } from './chip-field.js';
import { TOUCH, useVisit } from './hooks.js';
import { Links } from './links.js';
import { Failure, Icon, IconButton } from './parts.js';
import { TextField } from './text-field.js';

function leaveTitle(event: KeyboardEvent<HTMLElement>): void {
  if (event.key !== 'Enter' || event.nativeEvent.isComposing) return;
  event.preventDefault();
  event.currentTarget.parentElement?.querySelector<HTMLElement>('.text')?.focus();
}

function Labels({ id }: { id: string }): ReactNode {
  const { store, notebook } = useVisit();
  return (
    <>
      <ChipField
        label="Tags"
        placeholder="Add a tag"
        field={useField(notebook.notes, id, 'tags', TOUCH)}
        chipOf={(tag) => ({ name: tag, href: urlOf('', { tag }) })}
        suggest={(text) => suggestTags(store, text)}
      />
      <ChipField
        label="Type"
        placeholder="Person, book, event…"
        field={useField(notebook.notes, id, 'types', TOUCH)}
        chipOf={(iri) => ({ name: typeName(iri), href: resourceUrl(namedNode(iri)) })}
        suggest={(text) => suggestTypes(store, text)}
      />
    </>
  );
}

interface Props {
  id: string;
  tag: string | undefined;
  isNew: boolean;
  /** Whether the note is still being stored. */
  isComing: boolean;
}

export function Editor({ id, tag, isNew, isComing }: Props): ReactNode {
  const { notebook } = useVisit();
  const { data, error, loading } = useLive(() => notebook.summaries.where({ id }), [id, isComing]);
  const note = data?.[0];
  const title = shortened(titleOf(note ?? { title: '' }), 200);
  const listUrl = urlOf('', { tag });
  useEffect(() => void (document.title = `${title} · Sixfold`), [title]);

  function remove(): void {
    notebook.notes
      .delete(id)
      .then(() => notify(`Deleted “${shortened(title, 60)}”. Undo brings it back.`), reportFailure);
    location.replace(listUrl);
  }

  return (
    <article className="note-editor" aria-label="Note">
      <header>
        <a className="back" href={listUrl}>
          <Icon name="back" />
          Notes
        </a>
        {note && (
          <>
            <span className="note">{note.edited && `Edited ${dayOrTime(note.edited)}`}</span>
            <a href={resourceUrl(namedNode(id))}>Statements</a>
            <IconButton name="remove" label="Delete the note" onClick={remove} />
          </>
        )}
      </header>
      <Failure error={error} />
      {note || loading || isComing ? (
        <>
          <TextField
            id={id}
            name="title"
            className="title"
            aria-label="Title"
            placeholder="Title"
            autoFocus={isNew}
            onKeyDown={leaveTitle}
          />
          <TextField id={id} name="text" className="text" aria-label="Text" placeholder="Write here…" />
          <Checklist id={id} />
          <div className="relations">
            <Labels id={id} />
            <Links id={id} title={title} />
          </div>
        </>
      ) : (
        <p className="note">There is no such note. It may have been deleted.</p>
      )}
    </article>
  );
}
