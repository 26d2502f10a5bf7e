/** Attaching graphs, listing the attachments, and evicting them. */
import type * as RDF from '@rdfjs/types';
import { AMOUNT, checkOptions } from '../../errors/options.js';
import { callerOfStore } from '../../store/internals.js';
import type { Store } from '../../store/store.js';
import type { Public } from '../../tasks/opaque.js';
import { decodeTerm } from '../../terms/objects/decode.js';
import type { Preferences, Target } from '../replica/attachment.js';
import type { Standing } from '../replica/containers.js';
import type { Summary } from '../replica/summary.js';
import { Driver, type Replica } from './driver.js';
import { Exchange } from './exchange.js';
import { type Http, httpFor } from './http.js';
import { sync } from './operations.js';
import { checkRemoteOptions, type RemoteOptions } from './options.js';
import { DocumentProtocol } from './protocols/document.js';
import { graphStoreProtocol } from './protocols/graph-store.js';
import type { Protocol } from './protocols/protocol.js';
import { SparqlProtocol } from './protocols/sparql.js';
import { Remote } from './remote.js';
import { Round } from './rounds.js';

/** An attachment as the store remembers it. */
export interface RemoteInfo {
  /** With `fetch` and the other options that are not stored, these resume it through `attachRemote`. */
  readonly options: Required<Pick<RemoteOptions, 'graph' | 'url' | 'protocol'>> &
    Pick<RemoteOptions, 'remoteGraph' | 'query' | 'updateUrl' | 'endpoint' | 'readOnly'>;
  /** The local graph. */
  readonly graph: RDF.Quad_Graph;
  /** The document, the Graph Store or the endpoint. */
  readonly url: string;
  /** How many quads the graph has. */
  readonly quads: number;
  /** How many of its edits the server does not have yet. */
  readonly pending: number;
  /** How many conflicts are listed for it. */
  readonly conflicts: number;
  /** Whether the server no longer has the resource. */
  readonly deleted: boolean;
  /** The URL of the attached container that it is a member of, if any. */
  readonly container?: string;
}

function protocolFor(http: Http, target: Target, { endpoint, updateUrl }: Preferences): Protocol {
  switch (target.protocol) {
    case 'document':
      return new DocumentProtocol(http, target.url);
    case 'graph-store':
      return graphStoreProtocol(http, target, endpoint);
    case 'sparql':
      return new SparqlProtocol(http, target.url, updateUrl);
  }
}

/**
 * Ties a local graph to one on a server, or resumes that. It makes no request, and so works offline. From now on every
 * write to the graph is pending until the server has it, and so is what the graph holds already.
 *
 * @example
 * const remote = await attachRemote(store, { url: 'https://pod.example/today.ttl' });
 * await store.graph(remote.graph).insert(ex.milk, ex.title, 'Buy milk');
 * console.log((await remote.pending()).added.length); // 1
 */
export async function attachRemote(store: Public<Store>, options: RemoteOptions): Promise<Remote> {
  const caller = callerOfStore('attachRemote', store);
  const { graph, target, preferences } = checkRemoteOptions(options);
  const http = httpFor(caller, options);
  const exchange = new Exchange(caller, http, protocolFor(http, target, preferences), options);
  const summary = await caller.call(sync.write('attachRemote'), { graph, target, preferences });
  const handle = { graph, id: summary.id };
  const look = (): Promise<Summary> => caller.call(sync.read('remoteSummary'), handle);
  const replica: Replica = {
    id: summary.id,
    graphs: { op: 'terms', terms: [graph] },
    isReadOnly: options.readOnly === true || target.query !== undefined,
    isOneResource: true,
    standing: async () => standingOf(await look()),
    topics: async () => ({ offers: (await look()).validators.offers, urls: [target.url] }),
    runRound: (intent, tally, onBegin) =>
      new Round(caller, handle, exchange, tally).run(
        { ...intent, pulls: intent.pulls || Boolean(intent.announced?.size) },
        onBegin,
      ),
  };
  return new Remote(caller, target.url, handle, new Driver(caller, http, replica, standingOf(summary)));
}

const standingOf = (summary: Summary): Standing => ({
  ...summary,
  isDeleted: summary.resource === 'deleted',
});

/**
 * The store's attached graphs, the least recently used first.
 *
 * @example
 * await attachRemote(store, { url: 'https://pod.example/today.ttl' });
 * for (const { options } of await listRemotes(store)) await attachRemote(store, { ...options, fetch });
 */
export async function listRemotes(store: Public<Store>): Promise<RemoteInfo[]> {
  const summaries = await callerOfStore('listRemotes', store).call(sync.read('listRemotes'), {});
  return summaries.map(
    ({
      graph: term,
      target: { remoteGraph, ...target },
      preferences,
      quads,
      pending,
      conflicts,
      resource,
      container,
    }) => {
      const graph = decodeTerm(term) as RDF.Quad_Graph;
      const named =
        remoteGraph === undefined ? {} : { remoteGraph: decodeTerm(remoteGraph) as RDF.NamedNode };
      return {
        options: { graph, ...target, ...named, ...preferences },
        graph,
        url: target.url,
        quads,
        pending,
        conflicts,
        deleted: resource === 'deleted',
        ...(container && { container }),
      };
    },
  );
}

/**
 * Detaches and empties the least recently used graphs until the limits hold, and resolves to their names. It spares
 * those with pending edits, conflicts, an unconfirmed push or a deleted resource, and leaves the members of containers
 * out altogether.
 */
export async function evictRemotes(
  store: Public<Store>,
  limits: { maxGraphs?: number; maxQuads?: number },
): Promise<RDF.Quad_Graph[]> {
  const caller = callerOfStore('evictRemotes', store);
  checkOptions('evictRemotes', limits, { maxGraphs: AMOUNT, maxQuads: AMOUNT });
  const { maxGraphs = Infinity, maxQuads = Infinity } = limits;
  return (await caller.call(sync.write('evictRemotes'), { maxGraphs, maxQuads })).map(
    decodeTerm,
  ) as RDF.Quad_Graph[];
}
