import { mkdir, mkdtemp, readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { launchBrowser } from '../../scripts/rig/browser.js';
import { serve } from '../../scripts/rig/server.js';
import { fromRoot } from '../../scripts/root.js';
import { ENGINES } from '../engines.js';
import { buildSite } from './build-site.js';
import { Profiler } from './profiler.js';
import { settle, Tab } from './tab.js';

const CACHE = fromRoot('.cache/bench');

/** An isolated page has a clock of 5 µs; any other, of 100 µs. */
const ISOLATION = {
  'cross-origin-opener-policy': 'same-origin',
  'cross-origin-embedder-policy': 'require-corp',
};

/** Whoever has notes in an app has visited it before, and has its scripts in the browser's cache. */
const LASTING = { 'cache-control': 'max-age=31536000, immutable' };

/**
 * Gives suites pages with stores in them, one page at a time. Each store has an origin of its own, and with
 * it its own IndexedDB files and its own storage estimate.
 */
export class Rig {
  #folder;
  #routes;
  #browser;
  #engines;
  #sites = [];
  #filled = new Map();
  #requested = [];
  /** The `cacheBytes` of the Sixfold stores that are opened from now on; undefined for the default. */
  cacheBytes;

  static async start(options) {
    await mkdir(CACHE, { recursive: true });
    const folder = await mkdtemp(join(CACHE, 'site-'));
    try {
      return new Rig(folder, await buildSite(folder, options), await launchBrowser(), options);
    } catch (error) {
      await rm(folder, { recursive: true, force: true });
      throw error;
    }
  }

  constructor(folder, routes, browser, { engines, profile }) {
    this.#folder = folder;
    this.#routes = routes;
    this.#browser = browser;
    this.#engines = engines;
    this.browserVersion = browser.version;
    const now = new Date().toISOString().slice(0, 19).replaceAll(':', '-');
    this.profiler = profile ? new Profiler(join(CACHE, `profiles-${now}`)) : undefined;
  }

  /** The results of `work(engine)` by engine, for those of `engines` that the command line did not leave out. */
  async each(engines, work) {
    const results = {};
    for (const engine of engines) if (this.#engines.includes(engine)) results[engine] = await work(engine);
    return results;
  }

  /** Like `each`, with an array of `runs` results. The engines take turns, so a slow minute hits them alike. */
  async alternating(engines, runs, work) {
    const results = await this.each(engines, () => []);
    for (let run = 0; run < runs; run++) {
      await this.each(engines, async (engine) => results[engine].push(await work(engine, run)));
    }
    return results;
  }

  /** Runs `work(tab)` in a new page of an origin that has nothing stored. */
  async withNoStore(engine, work) {
    return this.#visit(await this.#newSite(), engine, work);
  }

  /** Runs `work(tab)` in a new page with an open, empty store. */
  async withEmptyStore(engine, work) {
    return this.#visitOpen(await this.#newSite(), engine, work);
  }

  /** Runs `work(tab)` in a new page with an open store that holds the dataset. */
  async withLoadedStore(engine, dataset, work) {
    if (!ENGINES[engine].inMemory)
      return this.#visitOpen((await this.fill(engine, dataset)).site, engine, work);
    return this.withEmptyStore(engine, async (tab) => {
      await this.#load(tab, dataset);
      return work(tab);
    });
  }

  /** Runs `work(tab)` in a new page whose origin has the dataset stored, with the store not yet open. */
  async withClosedStore(engine, dataset, work) {
    return this.#visit((await this.fill(engine, dataset)).site, engine, work);
  }

  /**
   * Asks a new page of an app, whose origin has the dataset stored, for its first answer. Resolves to what the page
   * says, with the `scripts` that it and its worker fetched.
   */
  async visitApp(engine, dataset, question, app = 'app') {
    const { site } = await this.fill(engine, dataset);
    this.#requested = [];
    const page = await this.#browser.openTab(`${site.url}${app}/${engine}.html`);
    await settle(page);
    const answer = await page.evaluate((question) => window.firstAnswer(question), question);
    await page.close();
    const paths = this.#requested.filter((path) => path.endsWith('.js'));
    return { ...answer, scripts: await Promise.all(paths.map((path) => readFile(join(this.#folder, path)))) };
  }

  /** Loads the store that all suites share for this engine and dataset, once. Resolves to `{ site, ms }`. */
  fill(engine, dataset, form = 'text') {
    return this.fillWith(engine, dataset, (tab) => this.#load(tab, dataset, form));
  }

  /** Like `fill`, where `work(tab)` puts the dataset into the open, empty store. */
  async fillWith(engine, { name }, work) {
    const key = `${engine} ${name}`;
    if (!this.#filled.has(key)) {
      const site = await this.#newSite();
      const ms = await this.#visitOpen(site, engine, work);
      this.#filled.set(key, { site, ms });
    }
    return this.#filled.get(key);
  }

  /** Puts a dataset into the page as `bench.input`, in the form `text` or `blob`. */
  async supply(tab, { name, bytes }, form = 'text') {
    this.#routes[`/data/${name}.nq`] = bytes;
    await tab.run((bench, input) => bench.fetchInput(input.name, input.form), { name, form });
  }

  /** Empties the browser's caches of everything stored. The operating system's stay warm. */
  restartBrowser() {
    return this.#browser.restart();
  }

  async close() {
    await this.#browser.close();
    await Promise.all(this.#sites.map((site) => site.close()));
    await rm(this.#folder, { recursive: true, force: true });
  }

  /** A site lasts until the end, so that no later one gets its port and inherits its storage. */
  async #newSite() {
    const headers = (path) => {
      this.#requested.push(path);
      return path.startsWith('/app/notes/assets/') ? { ...ISOLATION, ...LASTING } : ISOLATION;
    };
    const site = await serve(this.#routes, { headers });
    this.#sites.push(site);
    return site;
  }

  async #visit(site, engine, work) {
    const settings = engine === 'sixfold' ? { profiler: this.profiler, cacheBytes: this.cacheBytes } : {};
    const tab = await Tab.open(this.#browser, site, engine, settings);
    const result = await work(tab);
    await tab.close();
    return result;
  }

  #visitOpen(site, engine, work) {
    return this.#visit(site, engine, async (tab) => {
      await tab.run((bench) => bench.open());
      return work(tab);
    });
  }

  async #load(tab, dataset, form) {
    await this.supply(tab, dataset, form);
    return tab.run(async (bench) => {
      const { ms } = await bench.time(() => bench.store.load(bench.input));
      bench.input = undefined;
      return ms;
    });
  }
}
