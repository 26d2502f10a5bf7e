import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { text } from 'node:stream/consumers';

const FILE = 'notes.ttl';

// It has no sign-in, so it is only for your own computer.
async function serveNotes(request, response) {
  const body = await text(request);
  const stored = existsSync(FILE) ? readFileSync(FILE) : undefined;
  const etag = stored && `"${createHash('sha256').update(stored).digest('hex')}"`;

  if (request.method === 'PUT') {
    // A device that has not seen the latest version is refused. It merges that version and tries again.
    if (request.headers['if-match'] !== etag) return response.writeHead(412).end();
    writeFileSync(FILE, body);
    return response.writeHead(204).end();
  }
  if (!stored) return response.writeHead(404).end();
  response.writeHead(200, { etag, 'content-type': 'text/turtle', 'cache-control': 'no-cache' }).end(stored);
}

function configureServer({ middlewares }) {
  middlewares.use('/api/notes', (request, response, next) => serveNotes(request, response).catch(next));
}

export default { plugins: [{ name: 'notes', configureServer, configurePreviewServer: configureServer }] };
