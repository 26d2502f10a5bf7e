import { setTimeout as sleep } from 'node:timers/promises';

const SETTLING_MS = 100;

export async function settle(page) {
  await page.requestGC();
  await sleep(SETTLING_MS);
}

/**
 * A page with one engine's adapter. The functions that it runs travel as source text: they see their
 * arguments, which are `bench` of `page/main.js` and one plain value, and nothing of the file they stand in.
 */
export class Tab {
  #bench;
  #profiler;

  static async open(browser, site, engine, { profiler, cacheBytes = '' }) {
    const page = await browser.openTab(`${site.url}index.html?engine=${engine}&cacheBytes=${cacheBytes}`);
    const bench = await page.evaluateHandle(async () => (await import('/page/main.js')).bench);
    return new Tab(page, bench, profiler);
  }

  constructor(page, bench, profiler) {
    this.page = page;
    this.#bench = bench;
    this.#profiler = profiler;
  }

  /** Runs a step that prepares or checks. */
  run(step, argument) {
    return this.#bench.evaluate(step, argument);
  }

  /** Runs a step that times something, once the page has settled. `--profile` records it under `label`. */
  async measure(label, step, argument) {
    await settle(this.page);
    const work = () => this.run(step, argument);
    return this.#profiler ? this.#profiler.record(this.page, label, work) : work();
  }

  async close() {
    try {
      await this.run((bench) => bench.store?.close());
    } finally {
      await this.page.close();
    }
  }
}
