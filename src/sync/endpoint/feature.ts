/** Pulling from a SPARQL endpoint. It needs the query engine, which the rest of sync does not. */
import type { Call } from '../../engine/call.js';
import { fetcherOf } from '../../engine/fetcher.js';
import { SixfoldError } from '../../errors/error.js';
import type { Query } from '../../sparql/algebra.js';
import { parseAs, settingsOf } from '../../sparql/feature.js';
import type { Batch } from '../../terms/batch.js';
import type { PullSource } from '../replica/pull.js';
import { constructFrom, readEndpointGraph, selectionOf } from './endpoint-graph.js';
import { selectAll, type RemoteSelect } from './select-all.js';

export function parseSlice(text: string): [Query & { form: 'construct' }, RemoteSelect] {
  const query = parseAs({ text, forms: ['construct', 'select', 'ask', 'describe', 'update'] });
  if (query.form !== 'construct')
    throw new SixfoldError('INVALID_ARGUMENT', 'The query of a slice must be a CONSTRUCT.');
  return [query, selectionOf(text, query)];
}

export async function readEndpoint(call: Call, source: PullSource & { kind: 'endpoint' }): Promise<Batch> {
  const settings = { ...settingsOf(call, {}), fetcher: fetcherOf(call, true) };
  if (source.query === undefined) return readEndpointGraph(settings, source.url, source.graph);
  const [query, selection] = parseSlice(source.query);
  const rows = await selectAll(settings, source.url, selection);
  return call.read((tables) => constructFrom(tables, settings, query, selection, rows));
}
