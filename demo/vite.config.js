import { defineConfig } from 'vite';
import { VitePWA } from 'vite-plugin-pwa';
import { dataFiles } from './server/data-files.js';
import { documents } from './server/documents.js';

const pwa = VitePWA({
  registerType: 'prompt',
  injectRegister: false,
  includeManifestIcons: false,
  manifest: {
    name: 'Sixfold notes',
    short_name: 'Sixfold',
    description: 'Linked notes that live in your browser and work offline.',
    theme_color: '#f7f6f2',
    background_color: '#f7f6f2',
    icons: [
      { src: 'icon-192.png', sizes: '192x192', type: 'image/png' },
      { src: 'icon-512.png', sizes: '512x512', type: 'image/png' },
      { src: 'icon-512.png', sizes: '512x512', type: 'image/png', purpose: 'maskable' },
    ],
  },
  workbox: {
    // The whole app, the chunks that load on demand included, but none of the data files.
    globPatterns: ['**/*.{html,js,css,svg,png,woff2}'],
    // Routes are in the hash, so any other path is a real file.
    navigateFallback: null,
    clientsClaim: true,
    inlineWorkboxRuntime: true,
  },
});

export default defineConfig({
  base: './',
  appType: 'mpa',
  plugins: [dataFiles(), documents(), pwa],
  worker: { format: 'es' },
  build: { reportCompressedSize: false, chunkSizeWarningLimit: 1500 },
  server: { host: '127.0.0.1' },
  preview: { host: '127.0.0.1', port: Number(process.env.PORT ?? 4173) },
});
