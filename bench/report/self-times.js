import { UNITS } from './figures.js';
import { markdownTable } from './markdown-table.js';

const FUNCTIONS_SHOWN = 15;

function describeFrame({ functionName, url, lineNumber }) {
  const name = functionName || '(anonymous)';
  return url ? `${name} ${url.slice(url.lastIndexOf('/') + 1)}:${lineNumber + 1}` : name;
}

/** The milliseconds spent in each function itself, and not in what it called. */
function selfTimes(profiles) {
  const times = new Map();
  for (const { nodes, samples, timeDeltas } of profiles) {
    const names = new Map(nodes.map(({ id, callFrame }) => [id, describeFrame(callFrame)]));
    samples.forEach((id, at) => {
      // A delta is the time since the sample before, so a sample lasts for the next delta.
      const ms = (timeDeltas[at + 1] ?? 0) / 1000;
      times.set(names.get(id), (times.get(names.get(id)) ?? 0) + ms);
    });
  }
  times.delete('(idle)');
  return [...times].sort(([, a], [, b]) => b - a);
}

/** The costliest functions over some CPU profiles, as Markdown. */
export function describeSelfTimes(title, profiles) {
  const times = selfTimes(profiles);
  const busy = times.reduce((sum, [, ms]) => sum + ms, 0);
  const rows = times
    .slice(0, FUNCTIONS_SHOWN)
    .map(([name, ms]) => [name, UNITS.ms(ms), `${((100 * ms) / busy).toFixed(1)}%`]);
  const heading = `### ${title}: busy for ${UNITS.ms(busy)} in all (profiles: ${profiles.length})`;
  return `${heading}\n\n${markdownTable(['function', 'self time', 'share'], rows)}`;
}
