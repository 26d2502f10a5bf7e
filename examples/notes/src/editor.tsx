import { useField, useLive } from 'sixfold/react';
import { notes } from './notes';

export function Editor({ id }: { id: string }) {
  const title = useField(notes, id, 'title', { touch: 'edited' });
  const text = useField(notes, id, 'text', { touch: 'edited' });
  // Another tab may delete the note.
  const { data: count } = useLive(() => notes.where({ id }).count(), [id]);
  if (count === 0) return null;

  const error = title.error ?? text.error;
  return (
    <section>
      <input aria-label="Title" placeholder="Title" {...title.input} />
      <textarea aria-label="Text" rows={6} {...text.input} />
      {error && <p role="alert">{error.message}</p>}
      <button onClick={() => notes.delete(id)}>Delete</button>
    </section>
  );
}
