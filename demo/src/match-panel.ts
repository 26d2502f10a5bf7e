import type { Store } from 'sixfold';
import { readPattern, setUpPatternForm } from './pattern-form.js';
import { showQuads } from './quad-table.js';
import { counted, duration } from './quantities.js';
import { StatusLine } from './status-line.js';

const MAX_ROWS = 200;

async function match(store: Store) {
  const [s, p, o, g] = readPattern();
  const start = performance.now();
  const [quads, count] = await Promise.all([
    store.quadsMatching(s, p, o, g).limit(MAX_ROWS).toArray(),
    store.count(s, p, o, g),
  ]);
  const time = duration(performance.now() - start);
  const { index } = await store.explain(s, p, o, g);
  const shown = count > quads.length ? ` The first ${quads.length} are shown.` : '';
  return { quads, summary: `${counted(count, 'quad')} from the ${index} index in ${time}.${shown}` };
}

/** Answers the patterns that the user asks for. Returns the function that runs the current one again. */
export function setUpMatchPanel(store: Store): () => Promise<void> {
  const status = new StatusLine('match-status');
  let latest = 0;

  async function refresh(): Promise<void> {
    // A slow answer must not replace that of a later pattern.
    const run = ++latest;
    try {
      const { quads, summary } = await match(store);
      if (run !== latest) return;
      showQuads(quads);
      status.say(summary);
    } catch (error) {
      if (run !== latest) return;
      showQuads([]);
      status.fail(error);
    }
  }

  setUpPatternForm(refresh);
  return refresh;
}
