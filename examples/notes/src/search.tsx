import { useState } from 'react';
import { useLive } from 'sixfold/react';
import { notes } from './notes';

export function Search({ onOpen }: { onOpen: (id: string) => void }) {
  const [words, setWords] = useState('');
  const { data } = useLive(() => notes.search(words, { prefix: true }).limit(10), [words]);
  return (
    <section aria-label="Search">
      <input type="search" placeholder="Search" value={words} onChange={(e) => setWords(e.target.value)} />
      {data?.map(({ object: note }) => (
        <button key={note.id} onClick={() => onOpen(note.id)}>
          {note.title || 'Untitled'}
        </button>
      ))}
    </section>
  );
}
