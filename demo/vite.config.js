import { defineConfig } from 'vite';
import { readCorpus } from '../scripts/corpus.js';

/** Puts the corpus beside the page, in a build and on the development server. */
const corpus = {
  name: 'corpus',
  generateBundle() {
    this.emitFile({ type: 'asset', fileName: 'corpus.nq', source: readCorpus() });
  },
  configureServer(server) {
    server.middlewares.use('/corpus.nq', (_, response) => {
      response.setHeader('content-type', 'application/n-quads').end(readCorpus());
    });
  },
};

export default defineConfig({
  base: './',
  plugins: [corpus],
  worker: { format: 'es' },
  build: { reportCompressedSize: false },
  server: { host: '127.0.0.1' },
  preview: { host: '127.0.0.1', port: Number(process.env.PORT ?? 4173) },
});
