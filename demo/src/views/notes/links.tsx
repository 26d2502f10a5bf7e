import { type ReactNode, useEffect, useMemo, useRef, useState } from 'react';
import { namedNode, oneOf } from 'sixfold';
import { useField, useLive } from 'sixfold/react';
import { type Title, titleOf } from '../../notes/model.js';
import { suggestLinks } from '../../notes/suggestions.js';
import { noteUrl, resourceUrl } from '../../shell/urls.js';
import { formatIri } from '../../terms/format-term.js';
import { type Branch, type Draw, MAX_PER_DIRECTION, openPicture } from '../../ui/picture.js';
import { ChipField } from './chip-field.js';
import { TOUCH, useVisit } from './hooks.js';

const MAX_BACKLINKS = 100;

function Picture({ name, branches }: { name: string; branches: Branch[] }): ReactNode {
  const canvas = useRef<HTMLDivElement>(null);
  const [draw, setDraw] = useState<Draw>();
  useEffect(() => {
    const life = new AbortController();
    setDraw(() => openPicture(canvas.current!, life.signal));
    return () => life.abort();
  }, []);
  useEffect(() => draw?.(name, branches), [draw, name, branches]);
  return <div className="picture" role="img" ref={canvas} />;
}

/** The notes that this one links to, those that link to it, and a picture of both. */
export function Links({ id, title }: { id: string; title: string }): ReactNode {
  const { notebook } = useVisit();
  const links = useField(notebook.notes, id, 'links', TOUCH);
  const ids = links.value;
  const targets = useLive(() => ids && notebook.titles.where({ id: oneOf(...ids) }).orderBy('title'), [ids]);
  const { data: backlinks } = useLive(
    () => notebook.linking.where({ links: id }).orderBy('title').limit(MAX_BACKLINKS),
    [id],
  );

  function chipOf(target: string): { name: string; href?: string } | undefined {
    const note = targets.data?.find((note) => note.id === target);
    if (note) return { name: titleOf(note), href: noteUrl(target) };
    if (targets.loading) return undefined;
    // The link stays when its note is deleted, so that an undo brings both back.
    if (/^(urn:(uuid|note)|_):/.test(target)) return { name: 'A deleted note' };
    return { name: formatIri(target), href: resourceUrl(namedNode(target)) };
  }

  const branches = useMemo(() => {
    const branch = (direction: Branch['direction'], name: string, notes: Title[] = []): Branch => ({
      direction,
      name,
      neighbours: notes
        .slice(0, MAX_PER_DIRECTION)
        .map((note) => ({ name: titleOf(note), url: noteUrl(note.id) })),
    });
    const all = [branch('incoming', 'linked from', backlinks), branch('outgoing', 'links to', targets.data)];
    return all.filter(({ neighbours }) => neighbours.length > 0);
  }, [backlinks, targets.data]);

  return (
    <>
      <ChipField
        label="Links"
        placeholder="Type the name of a note"
        field={links}
        chipOf={chipOf}
        suggest={(text) => suggestLinks(notebook, id, text)}
      />
      {backlinks?.[0] && (
        <div className="chip-field" role="group" aria-label="Linked from">
          <span>Linked from</span>
          <div>
            {backlinks.map((note) => (
              <a className="chip" key={note.id} href={noteUrl(note.id)}>
                {titleOf(note)}
              </a>
            ))}
            {backlinks.length === MAX_BACKLINKS && <small>The first {MAX_BACKLINKS} are shown.</small>}
          </div>
        </div>
      )}
      {branches.length > 0 && <Picture name={title} branches={branches} />}
    </>
  );
}
