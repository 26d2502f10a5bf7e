import type { ReaderLibraries } from '../formats/input/read.js';
import type * as SparqlParser from '../sparql/syntax/parse.js';

/**
 * The large parsers. The worker evaluates each on first use, so that opening a store does not pay for them. On the
 * calling thread they are imported statically, since a service worker has no `import()`.
 */
export interface Libraries extends ReaderLibraries {
  sparql(): Promise<typeof SparqlParser>;
}
