// Builds the demo against dist/ and serves it on loopback.
import { build, preview } from 'vite';
import { fromRoot } from './root.js';

const root = fromRoot('demo');
await build({ root, logLevel: 'warn' });
const server = await preview({ root });
console.log(`The Sixfold demo is at ${server.resolvedUrls.local[0]} (Ctrl+C stops it).`);
