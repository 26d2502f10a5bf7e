import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { describeSelfTimes } from '../report/self-times.js';
import { watchWorkers } from './worker-sessions.js';

const SAMPLING_MICROSECONDS = 200;

/** Records CPU profiles of a page and its workers, as files that DevTools opens. */
export class Profiler {
  #folder;
  /** The profiles of each kind of work on each thread. */
  #profiles = new Map();

  constructor(folder) {
    this.#folder = folder;
  }

  /** Resolves to what `work` does. A worker that starts meanwhile is profiled from a moment after its start. */
  async record(page, label, work) {
    const threads = [];
    const start = (thread, session) => {
      threads.push({ thread, session });
      return Promise.all([
        session.send('Profiler.enable'),
        session.send('Profiler.setSamplingInterval', { interval: SAMPLING_MICROSECONDS }),
        session.send('Profiler.start'),
      ]);
    };

    const pageSession = await page.context().newCDPSession(page);
    const stopWatching = await watchWorkers(page, (worker) => start('worker', worker));
    await start('page', pageSession);
    const result = await work();

    const stopped = await Promise.all(threads.map(({ session }) => session.send('Profiler.stop')));
    for (const [at, { profile }] of stopped.entries())
      await this.#keep(`${label}-${threads[at].thread}`, profile);
    await stopWatching();
    await pageSession.detach();
    return result;
  }

  toMarkdown() {
    const tables = [...this.#profiles].map(([name, profiles]) => describeSelfTimes(name, profiles));
    return [...tables, `The profiles are in ${this.#folder}.`].join('\n\n');
  }

  async #keep(name, profile) {
    const profiles = [...(this.#profiles.get(name) ?? []), profile];
    this.#profiles.set(name, profiles);
    await mkdir(this.#folder, { recursive: true });
    await writeFile(join(this.#folder, `${name}-${profiles.length}.cpuprofile`), JSON.stringify(profile));
  }
}
