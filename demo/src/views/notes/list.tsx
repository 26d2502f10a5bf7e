import { memo, type ReactNode, useLayoutEffect, useRef, useState } from 'react';
import { useLive } from 'sixfold/react';
import { type Summary, titleOf } from '../../notes/model.js';
import { noteUrl, urlOf } from '../../shell/urls.js';
import { shortened } from '../../terms/term-view.js';
import { dayOrTime, number } from '../../ui/quantities.js';
import { Generator } from './generator.js';
import { useVisit } from './hooks.js';
import { Failure, Icon } from './parts.js';

const ROW_HEIGHT = 78;
/** The rows that are read move in steps of this many, and reach one step beyond those in sight at either end. */
const STEP = 20;

interface RowProps {
  note: Summary;
  at: number;
  count: number;
  tag: string | undefined;
  isOpen: boolean;
}

const Row = memo(({ note, at, count, tag, isOpen }: RowProps) => (
  <li style={{ top: at * ROW_HEIGHT, height: ROW_HEIGHT }} aria-posinset={at + 1} aria-setsize={count}>
    <a href={noteUrl(note.id, tag)} aria-current={isOpen}>
      <strong dir="auto">{shortened(titleOf(note), 200)}</strong>
      <span dir="auto">{shortened(note.text, 200)}</span>
      <small>{[note.edited && dayOrTime(note.edited), ...note.tags].filter(Boolean).join(' · ')}</small>
    </a>
  </li>
));

interface Props {
  tag: string | undefined;
  openId: string | undefined;
  onCreate(): void;
}

/** The notes by their last edit. Only those near the screen are read, and they stay live. */
export function NoteList({ tag, openId, onCreate }: Props): ReactNode {
  const { summaries } = useVisit().notebook;
  const scroller = useRef<HTMLDivElement>(null);
  const [offset, setOffset] = useState(0);
  const members = summaries.where(tag ? { tags: tag } : {});

  const { data: count } = useLive(() => members.count(), [tag]);
  const { data: page, error } = useLive<{ offset: number; rows: Summary[] }>(() => {
    const inSight = Math.ceil(Math.max(screen.height, innerHeight) / ROW_HEIGHT);
    const rows = members
      .orderBy('edited', 'desc')
      .offset(offset)
      .limit(inSight + 3 * STEP);
    // The old rows stay until the new ones have come, so each answer says where it belongs.
    return { subscribe: (next, fail) => rows.subscribe((rows) => next({ offset, rows }), fail) };
  }, [tag, offset]);

  const follow = (): void =>
    setOffset(STEP * Math.max(0, Math.floor(scroller.current!.scrollTop / ROW_HEIGHT / STEP) - 1));
  useLayoutEffect(follow, [count, openId]);

  return (
    <section className="note-list" aria-label="Notes">
      <header>
        <h1>Notes</h1>
        <span className="note" role="status" aria-label="Number of notes">
          {count !== undefined && number(count)}
        </span>
        <button className="primary" onClick={onCreate}>
          New note
        </button>
      </header>
      {tag && (
        <a
          className="chip filter"
          href={urlOf('', { note: openId })}
          aria-label={`Tagged ${tag}. Show all notes`}
        >
          <span>Tagged {tag}</span>
          <Icon name="close" />
        </a>
      )}
      <Failure error={error} />
      <div className="scroller" ref={scroller} onScroll={follow}>
        {count === 0 && <p className="note">There are no notes here yet.</p>}
        <ul style={{ height: (count ?? 0) * ROW_HEIGHT }} aria-label="Notes by last edit">
          {page?.rows.map((note, at) => (
            <Row
              key={note.id}
              note={note}
              at={page.offset + at}
              count={count ?? -1}
              tag={tag}
              isOpen={note.id === openId}
            />
          ))}
        </ul>
      </div>
      <Generator />
    </section>
  );
}
