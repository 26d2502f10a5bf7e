/** Vue leaves these objects as they are. Its types would strip their private members, and so make other types of them. */
import type { Count } from '../client/count.js';
import type { Results } from '../client/results.js';
import type { History } from '../history/client.js';
import type { ReadonlyGraph } from '../store/graph.js';
import type { Reader } from '../store/reader.js';
import type { Synced } from '../sync/client/synced.js';

declare module '@vue/reactivity' {
  interface RefUnwrapBailTypes {
    sixfold: Reader | ReadonlyGraph | Results<unknown> | Count | History | Synced;
  }
}
