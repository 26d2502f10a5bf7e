import { defineConfig } from 'vite';
import { VitePWA } from 'vite-plugin-pwa';
import { sampleDocument } from './server/sample-document.js';
import { vocabularies } from './server/vocabularies.js';

const pwa = VitePWA({
  registerType: 'prompt',
  injectRegister: false,
  includeManifestIcons: false,
  manifest: {
    name: 'Sixfold knowledge base',
    short_name: 'Sixfold',
    description: 'A knowledge base that lives in your browser and works offline.',
    theme_color: '#f7f6f2',
    background_color: '#f7f6f2',
    icons: [
      { src: 'icon-192.png', sizes: '192x192', type: 'image/png' },
      { src: 'icon-512.png', sizes: '512x512', type: 'image/png' },
      { src: 'icon-512.png', sizes: '512x512', type: 'image/png', purpose: 'maskable' },
    ],
  },
  workbox: {
    // Everything but the corpus, the chunks that load on demand included.
    globPatterns: ['**/*.{html,js,css,svg,png,woff2}', 'schema.nq'],
    maximumFileSizeToCacheInBytes: 4_000_000,
    // Routes are in the hash, so any other path is a real file.
    navigateFallback: null,
    clientsClaim: true,
    inlineWorkboxRuntime: true,
  },
});

export default defineConfig({
  base: './',
  appType: 'mpa',
  plugins: [vocabularies(), sampleDocument(), pwa],
  worker: { format: 'es' },
  build: { reportCompressedSize: false, chunkSizeWarningLimit: 1500 },
  server: { host: '127.0.0.1' },
  preview: { host: '127.0.0.1', port: Number(process.env.PORT ?? 4173) },
});
