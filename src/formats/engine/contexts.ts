import type { Call } from '../../engine/call.js';
import { fetcherOf } from '../../engine/fetcher.js';
import type { Session } from '../../engine/session.js';
import { type Draft, readSetting, writeSetting } from '../../storage/index.js';
import type { ContextSources, RemoteContext } from '../jsonld/context-loader.js';

/** A context with a longer URL is used but not kept. */
const MAX_KEPT_URL = 2048;

/** The URLs that each connection has fetched, and does not ask for again while the store has them. */
const fetchedBy = new WeakMap<Session, Set<string>>();

/** Where a load finds remote JSON-LD contexts. Those that it fetches are committed with its quads. */
export function contextSources(call: Call, draft: Draft): ContextSources {
  const { session } = call;
  const fetched = fetchedBy.get(session) ?? new Set();
  fetchedBy.set(session, fetched);
  return {
    fetcher: session.settings.hasFetch ? fetcherOf(call) : undefined,
    kept: {
      async read(url) {
        const kept = await readSetting<RemoteContext>(draft.tables, `context/${url}`);
        return kept && { ...kept, isRecent: fetched.has(url) };
      },
      async write(url, context) {
        if (url.length > MAX_KEPT_URL) return;
        await writeSetting(draft, `context/${url}`, context);
        fetched.add(url);
      },
    },
  };
}
