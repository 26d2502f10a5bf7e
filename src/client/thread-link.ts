import { Engine } from '../engine/engine.js';
import { ignore } from '../tasks/serial.js';
import type { Connect } from './link.js';

/** Runs the engine on the calling thread. */
export const connectInThread: Connect = async ({ host }) => ({ endpoint: new Engine(host), dispose: ignore });
