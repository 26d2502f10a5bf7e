import { readFileSync } from 'node:fs';
import { arch, availableParallelism, cpus, totalmem, type } from 'node:os';
import { fromRoot } from '../../scripts/root.js';
import { UNITS } from './figures.js';

const PEER_PACKAGES = ['oxigraph', 'quadstore', 'browser-level', 'minisearch', 'dexie'];

function withVersion(name) {
  const { version } = JSON.parse(readFileSync(fromRoot(`node_modules/${name}/package.json`), 'utf8'));
  return `${name} ${version}`;
}

function describeDataset({ whole, slice }) {
  const quads = ({ quadCount }) => quadCount.toLocaleString('en');
  const size = `${whole.name}: ${quads(whole)} quads, ${UNITS.bytes(whole.bytes.length)} of N-Quads`;
  return slice === whole ? size : `${size}; ${slice.name} is the first ${quads(slice)}`;
}

/** What a reader needs to know to repeat the run, as a Markdown list. */
export function describeSetting(browserVersion, datasets, { runs, profile }) {
  const memory = `${Math.round(totalmem() / 2 ** 30)} GiB`;
  const lines = [
    `Chromium ${browserVersion}, headless, on a persistent profile`,
    `${cpus()[0]?.model ?? 'Unknown processor'}, ${availableParallelism()} cores, ${memory}, ${type()} ${arch()}`,
    `Peers: ${PEER_PACKAGES.map(withVersion).join(', ')}`,
    ...datasets.map(describeDataset),
    `Medians unless stated; runs: ${runs}. A ratio is Sixfold's figure over the peer's, so less is better`,
    ...(profile ? ['**The profiler was on, which slows Sixfold down**'] : []),
  ];
  return lines.map((line) => `- ${line}.`).join('\n');
}
