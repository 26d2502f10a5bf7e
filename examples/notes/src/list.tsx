import { useLive } from 'sixfold/react';
import { notes } from './notes';

export function List({ onOpen }: { onOpen: (id: string) => void }) {
  const { data, error } = useLive(() => notes.all().orderBy('edited', 'desc').limit(50), []);
  if (error) return <p role="alert">{error.message}</p>;
  return (
    <ul aria-label="Notes">
      {data?.map((note) => (
        <li key={note.id}>
          <button onClick={() => onOpen(note.id)}>{note.title || 'Untitled'}</button>
        </li>
      ))}
    </ul>
  );
}
