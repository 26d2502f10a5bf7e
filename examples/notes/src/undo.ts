import { createHistory } from 'sixfold/history';
import { store } from './store';

const history = createHistory(store);

addEventListener('keydown', (event) => {
  if (!(event.ctrlKey || event.metaKey) || event.key.toLowerCase() !== 'z') return;
  event.preventDefault();
  void (event.shiftKey ? history.redo() : history.undo());
});
