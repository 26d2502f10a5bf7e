// Builds the demo against dist/ and serves it on loopback, with a writable sample document to sync with.
import { build, preview } from 'vite';
import { fromRoot } from './root.js';

const root = fromRoot('demo');
await build({ root, logLevel: 'warn' });
const server = await preview({ root });
console.log(`The Sixfold demo is at ${server.resolvedUrls.local[0]} (Ctrl+C stops it).`);
