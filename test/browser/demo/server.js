import { build, preview } from 'vite';
import { fromRoot } from '../../../scripts/root.js';

/** Builds and serves the demo as `npm start` does, on a free port and with a network that tests can break. */
export async function serveDemo() {
  const stalls = new Map();
  const requests = [];
  let isDown = false;

  function intercept(request, response, next) {
    requests.push(request.url);
    const stall = stalls.get(request.url);
    stalls.delete(request.url);
    if (isDown) response.destroy();
    else if (stall) stall(response);
    else next();
  }

  const config = {
    root: fromRoot('demo'),
    logLevel: 'warn',
    build: { outDir: fromRoot('.cache/demo'), emptyOutDir: true },
  };
  await build(config);
  const faults = {
    name: 'faults',
    enforce: 'pre',
    configurePreviewServer: ({ middlewares }) => void middlewares.use(intercept),
  };
  const server = await preview({ ...config, plugins: [faults], preview: { port: 0 } });

  return {
    url: server.resolvedUrls.local[0],
    requests,
    close: () => server.close(),
    setDown: (value) => void (isDown = value),

    /** The next answer for `path` stops halfway, after `firstHalf`. Resolves when it has been asked for. */
    stall(path, firstHalf) {
      return new Promise((resolve) =>
        stalls.set(path, (response) => {
          response.writeHead(200, { 'content-length': 2 * firstHalf.length, 'cache-control': 'no-store' });
          response.write(firstHalf);
          resolve();
        }),
      );
    },
  };
}
