import { useState } from 'react';
import { createRoot } from 'react-dom/client';
import { Editor } from './editor';
import { List } from './list';
import { addNote } from './notes';
import { Search } from './search';
import { Sync, useChoices } from './sync';
import './undo';

function App() {
  const [id, setId] = useState<string>();
  const mustChoose = useChoices().some((choice) => choice.id === id);
  return (
    <main>
      <h1>Notes</h1>
      <button onClick={() => addNote().then(setId)}>New note</button>
      <Search onOpen={setId} />
      <List onOpen={setId} />
      {id && !mustChoose && <Editor key={id} id={id} />}
      <Sync />
    </main>
  );
}

createRoot(document.getElementById('app')!).render(<App />);
