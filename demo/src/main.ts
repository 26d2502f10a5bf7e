import { openStore } from 'sixfold';
import { prepareStore } from './data/first-visit.js';
import { Loader } from './data/loader.js';
import { Remotes } from './data/remotes.js';
import { acceptDrops } from './shell/drop.js';
import { setUpInstallation } from './shell/installation.js';
import { showNavigation } from './shell/navigation.js';
import { showFailure, startRouter } from './shell/router.js';
import { setUpSearchBox } from './shell/search-box.js';
import { showSummary } from './shell/summary.js';
import { setUpTheme } from './shell/theme.js';
import { reportFailure } from './ui/notices.js';

async function start(): Promise<void> {
  // With `fetch`, JSON-LD files may name their contexts, and SPARQL has SERVICE and LOAD.
  const store = await openStore('knowledge-base', { fetch: (url, init) => fetch(url, init) });
  const loader = new Loader(store);
  const remotes = new Remotes(store);
  const app = { store, loader, remotes, ready: prepareStore(store, loader).catch(reportFailure) };

  startRouter(app);
  showSummary(app);
  acceptDrops(loader);
  await remotes.refresh().catch(reportFailure);
}

setUpTheme();
showNavigation();
setUpSearchBox();
setUpInstallation();
start().catch(showFailure);
