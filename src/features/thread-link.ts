import { Engine } from '../engine/engine.js';
import type { Connect } from '../rpc/link.js';
import { ignore } from '../tasks/serial.js';
import { STATIC_FEATURES } from './static.js';

/** Runs the engine on the calling thread. */
export const connectInThread: Connect = async ({ host }) => ({
  endpoint: new Engine(host, STATIC_FEATURES),
  dispose: ignore,
});
