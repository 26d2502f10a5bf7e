import { once } from 'node:events';
import { createReadStream, statSync } from 'node:fs';
import { createServer } from 'node:http';
import { extname, join } from 'node:path';
import { pipeline } from 'node:stream';

const MEDIA_TYPES = {
  '.css': 'text/css',
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.nq': 'application/n-quads',
  '.svg': 'image/svg+xml',
  '.ttl': 'text/turtle',
  '.wasm': 'application/wasm',
};

/** `path` comes from a parsed URL and is not decoded, so it has no `..` segment. */
function locate(routes, path) {
  if (!path.endsWith('/') && routes[path]) return routes[path];
  const [prefix] = Object.keys(routes)
    .filter((route) => route.endsWith('/') && path.startsWith(route))
    .sort((a, b) => b.length - a.length);
  return prefix && join(routes[prefix], path.slice(prefix.length), path.endsWith('/') ? 'index.html' : '');
}

/**
 * Serves static content on a free loopback port. A route that ends in `/` maps to a folder; any other
 * to a file or to bytes. `headers(path)` gives further headers for a response.
 */
export async function serve(routes, { headers = () => ({}) } = {}) {
  const server = createServer((request, response) => {
    const { pathname } = new URL(request.url, 'http://127.0.0.1');
    const content = locate(routes, pathname);
    const isFile = typeof content === 'string';
    const file = isFile ? statSync(content, { throwIfNoEntry: false }) : undefined;
    if (!content || (isFile && !file?.isFile())) return void response.writeHead(404).end('Not found');

    response.writeHead(200, {
      'content-type': MEDIA_TYPES[extname(isFile ? content : pathname)] ?? 'application/octet-stream',
      'content-length': isFile ? file.size : content.length,
      ...headers(pathname),
    });
    // A tab that cancels a download breaks the pipe, which is no fault of the server.
    if (isFile) pipeline(createReadStream(content), response, () => {});
    else response.end(content);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');

  return {
    url: `http://127.0.0.1:${server.address().port}/`,
    async close() {
      server.close();
      server.closeAllConnections();
      await once(server, 'close');
    },
  };
}
