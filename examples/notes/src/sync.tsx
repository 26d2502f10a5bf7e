import { useSyncExternalStore } from 'react';
import { defaultGraph } from 'sixfold';
import { useLive } from 'sixfold/react';
import { attachRemote } from 'sixfold/sync';
import { notes } from './notes';
import { store } from './store';

const remote = await attachRemote(store, { url: `${location.origin}/api/notes`, graph: defaultGraph() });
remote.start({ intervalMs: 2000 });

const onStatus = (listener: () => void) => remote.onStatus(listener);

export function useChoices() {
  const { data = [] } = useLive(() => notes.mismatches(), []);
  return data.filter(({ field }) => field === 'title' || field === 'text');
}

export function Sync() {
  const { state, pending } = useSyncExternalStore(onStatus, () => remote.status);
  const choices = useChoices();
  return (
    <footer>
      <p role="status">
        Sync: {state}, {pending} unsent
      </p>
      {choices.map(({ id, field, values }) => (
        <p key={id + field}>
          Two devices changed a {field}. Keep:
          {values.map(String).map((value) => (
            <button key={value} onClick={() => notes.update(id, { [field]: value, edited: new Date() })}>
              {value}
            </button>
          ))}
        </p>
      ))}
    </footer>
  );
}
