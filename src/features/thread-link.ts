import { Engine } from '../engine/engine.js';
import { STATIC_LIBRARIES } from '../engine/static-libraries.js';
import { ignore } from '../tasks/serial.js';
import type { Connect } from '../rpc/link.js';

/** Runs the engine on the calling thread. */
export const connectInThread: Connect = async ({ host }) => ({
  endpoint: new Engine(host, STATIC_LIBRARIES),
  dispose: ignore,
});
