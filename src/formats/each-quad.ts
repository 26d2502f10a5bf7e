import type * as RDF from '@rdfjs/types';
import type { Results } from '../client/results.js';
import { Task } from '../tasks/task.js';
import { isSynchronous, type Quads } from './output/quad-feed.js';

/** Takes in a whole source. One that is synchronous is read at once, so the app may change it after the call. */
export async function forEachQuad(quads: Quads, take: (quad: RDF.BaseQuad) => void): Promise<void> {
  if (isSynchronous(quads)) {
    for (const quad of quads) take(quad);
  } else if (typeof (quads as Partial<Results<RDF.Quad>>).batches === 'function') {
    const task = new Task();
    for await (const batch of (quads as Results<RDF.Quad>).batches()) {
      for (const quad of batch) take(quad);
      await task.pace();
    }
  } else {
    for await (const quad of quads) take(quad);
  }
}
