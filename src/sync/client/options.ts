import type * as RDF from '@rdfjs/types';
import { excerpt, publicUrl } from '../../errors/describe.js';
import { SixfoldError } from '../../errors/error.js';
import {
  AMOUNT,
  BOOLEAN,
  CHECKED_LATER,
  checkOptions,
  choice,
  FUNCTION,
  RECORD,
  STRING,
} from '../../errors/options.js';
import type { Fetch } from '../../rpc/fetch.js';
import { encodeTerm } from '../../terms/objects/encode.js';
import { type EncodedTerm, isBlankTerm } from '../../terms/encoded-term.js';
import { namedNode } from '../../terms/objects/factory.js';
import type { Preferences, Target } from '../replica/attachment.js';
import type { ContainerConflict, OnConflict } from './conflict.js';

/**
 * The options of `attachRemote`. The store remembers where a graph is attached and `readOnly`, but not `fetch`,
 * `onConflict`, `timeoutMs` or `contexts`.
 */
export interface RemoteOptions {
  /** The local graph. For a document it is by default the graph named by `url`. */
  graph?: RDF.Quad_Graph;
  /** The document, the Graph Store or the SPARQL endpoint. */
  url: string;
  /** By default `'document'`. */
  protocol?: 'document' | 'graph-store' | 'sparql';
  /** The graph's name on a Graph Store or an endpoint. By default the local one. */
  remoteGraph?: RDF.NamedNode | RDF.DefaultGraph;
  /** With `'sparql'`: a CONSTRUCT whose result the graph mirrors. Such a slice is read-only. */
  query?: string;
  /** With `'sparql'`: where updates go, if not to `url`. */
  updateUrl?: string;
  /** With `'graph-store'`: the server's SPARQL endpoint, to read from in checked pages where it caps its answers. */
  endpoint?: string;
  /** JSON-LD context documents by URL. Others are requested with the store's own `fetch`. */
  contexts?: Record<string, object | string>;
  /** Makes every request to the server, and so carries the app's authentication. By default the global `fetch`. */
  fetch?: Fetch;
  /**
   * Decides conflicts during a pull: `'local'`, `'remote'`, or a function from a conflict to a resolution. By default
   * `'both'`, which keeps both sides' changes for `conflicts()` to list.
   */
  onConflict?: OnConflict;
  /** Never sends edits. They stay pending. */
  readOnly?: boolean;
  /**
   * The longest wait for an answer, from the start of the request and with its upload, and for each piece of its body.
   * By default 30,000.
   */
  timeoutMs?: number;
}

/** The options of `attachContainer`. */
export interface ContainerOptions extends Pick<
  RemoteOptions,
  'fetch' | 'contexts' | 'readOnly' | 'timeoutMs'
> {
  /** The container. It ends in a slash. */
  url: string;
  /** Whether the documents of the containers below it are pulled too. By default false. */
  recursive?: boolean;
  /** As for `attachRemote`. A function gets conflicts that also have their `graph`. */
  onConflict?: OnConflict<ContainerConflict>;
}

/** An empty one would be the page's own. */
const URL_TEXT = { expected: 'a URL', accepts: (value: unknown) => STRING.accepts(value) && value !== '' };

const RULES = {
  graph: CHECKED_LATER,
  url: URL_TEXT,
  protocol: choice('document', 'graph-store', 'sparql'),
  remoteGraph: CHECKED_LATER,
  query: STRING,
  updateUrl: URL_TEXT,
  endpoint: URL_TEXT,
  contexts: RECORD,
  fetch: FUNCTION,
  onConflict: {
    expected: '"local", "remote", "both" or a function',
    accepts: (value: unknown) => FUNCTION.accepts(value) || choice('local', 'remote', 'both').accepts(value),
  },
  readOnly: BOOLEAN,
  timeoutMs: AMOUNT,
};

const PROTOCOLS_OF = {
  remoteGraph: ['graph-store', 'sparql'],
  query: ['sparql'],
  updateUrl: ['sparql'],
  endpoint: ['graph-store'],
};

const invalid = (message: string): SixfoldError => new SixfoldError('INVALID_ARGUMENT', message);

/** The absolute form of a URL, which may be relative to the page. */
function absoluteUrl(url: string): string {
  let parsed: URL;
  try {
    parsed = new URL(url, globalThis.location?.href);
  } catch {
    throw invalid(`${excerpt(publicUrl(url))} is not a URL.`);
  }
  if (parsed.username || parsed.password)
    throw invalid('A URL is stored, so it may hold no password. Authenticate in the fetch option.');
  parsed.hash = '';
  return parsed.href;
}

export function checkRemoteOptions(options: RemoteOptions): {
  graph: EncodedTerm;
  target: Target;
  preferences: Preferences;
} {
  checkOptions('attachRemote', options, RULES);
  if (options.url === undefined) throw invalid('attachRemote needs a url.');
  const { protocol = 'document', query, updateUrl, endpoint, readOnly } = options;
  for (const [name, protocols] of Object.entries(PROTOCOLS_OF)) {
    if (options[name as keyof RemoteOptions] !== undefined && !protocols.includes(protocol)) {
      throw invalid(`The option ${name} does not go with the protocol "${protocol}".`);
    }
  }
  if (query !== undefined && (options.remoteGraph ?? updateUrl) !== undefined)
    throw invalid(
      'A query names its own graphs and is read-only, so it takes neither remoteGraph nor updateUrl.',
    );
  const url = absoluteUrl(options.url);
  const preferences = {
    updateUrl: updateUrl && absoluteUrl(updateUrl),
    endpoint: endpoint && absoluteUrl(endpoint),
    readOnly,
  };
  if (options.graph === undefined && protocol !== 'document')
    throw invalid(`The protocol "${protocol}" needs a graph.`);
  const graph = encodeTerm(options.graph ?? namedNode(url), 'graph');
  if (protocol === 'document' || query !== undefined)
    return { graph, target: { url, protocol, query }, preferences };
  const remoteGraph = options.remoteGraph === undefined ? graph : encodeTerm(options.remoteGraph, 'graph');
  if (isBlankTerm(remoteGraph)) throw invalid('A graph on a server is named by an IRI. Pass remoteGraph.');
  return { graph, target: { url, protocol, remoteGraph }, preferences };
}

/** Returns the container's absolute URL. */
export function checkContainerOptions(options: ContainerOptions): string {
  const { url, fetch, contexts, readOnly, timeoutMs, onConflict } = RULES;
  checkOptions('attachContainer', options, {
    url,
    fetch,
    contexts,
    readOnly,
    timeoutMs,
    onConflict,
    recursive: BOOLEAN,
  });
  if (options.url === undefined) throw invalid('attachContainer needs a url.');
  const absolute = absoluteUrl(options.url);
  if (!/^https?:[^?]*\/$/.test(absolute)) {
    throw invalid(
      `The URL of a container ends in a slash and has no query, unlike ${excerpt(publicUrl(absolute))}. For one document, use attachRemote.`,
    );
  }
  return absolute;
}
