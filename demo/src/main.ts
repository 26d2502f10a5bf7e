import { Loader } from './data/loader.js';
import { Remotes } from './data/remotes.js';
import { openDemoStore } from './data/store.js';
import { Notebook } from './notes/notebook.js';
import { acceptDrops } from './shell/drop.js';
import { setUpInstallation } from './shell/installation.js';
import { showNavigation } from './shell/navigation.js';
import { showFailure, startRouter } from './shell/router.js';
import { setUpSearchBox } from './shell/search-box.js';
import { showSummary } from './shell/summary.js';
import { setUpTheme } from './shell/theme.js';
import { reportFailure } from './ui/notices.js';

async function start(): Promise<void> {
  const store = await openDemoStore();
  const notebook = new Notebook(store);
  const loader = new Loader(store);
  const remotes = new Remotes(store);
  const app = { store, notebook, loader, remotes, ready: store.createTextIndex().catch(reportFailure) };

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
