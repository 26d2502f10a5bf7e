import { openStore } from 'sixfold';
import { setUpDataPanel } from './data-panel.js';
import { setUpMatchPanel } from './match-panel.js';
import { counted, size } from './quantities.js';
import { setUpQueryPanel } from './query-panel.js';
import { StatusLine } from './status-line.js';

const summary = new StatusLine('summary');

async function start(): Promise<void> {
  const store = await openStore('demo');
  const refreshMatches = setUpMatchPanel(store);

  async function refresh(): Promise<void> {
    const [{ quads, storedBytes }] = await Promise.all([store.stats(), refreshMatches()]);
    summary.say(quads === 0 ? 'The store is empty' : `${counted(quads, 'quad')} in ${size(storedBytes)}`);
  }

  setUpDataPanel(store, refresh);
  setUpQueryPanel(store);
  document.querySelector('main')?.removeAttribute('inert');
  await refresh();
}

start().catch((error) => summary.fail(error));
