import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { Parser } from 'n3';
import { fromRoot } from '../../scripts/root.js';

/** The tag comes from the content, so it stays true when a restart brings the first version back. */
const versionOf = (body) => ({ body, etag: `"${createHash('sha256').update(body).digest('base64url')}"` });

const refuse = (response, status, reason, headers) =>
  response.writeHead(status, { 'content-type': 'text/plain; charset=utf-8', ...headers }).end(reason);

/** Resolves to undefined if the body is too large. The excess is read and dropped, so that the client hears why. */
async function readBody(request, maxBytes) {
  const chunks = [];
  let length = 0;
  for await (const chunk of request) if ((length += chunk.length) <= maxBytes) chunks.push(chunk);
  return length <= maxBytes ? Buffer.concat(chunks) : undefined;
}

function get({ current }, request, response) {
  if (!current)
    return refuse(response, 404, 'There is no such document yet.', { 'cache-control': 'no-store' });
  const headers = { etag: current.etag, 'cache-control': 'no-cache', 'x-content-type-options': 'nosniff' };
  if (request.headers['if-none-match'] === current.etag) response.writeHead(304, headers).end();
  else
    response.writeHead(200, { ...headers, 'content-type': 'text/turtle; charset=utf-8' }).end(current.body);
}

async function put(document, request, response) {
  const { 'content-type': type = '', 'if-match': expected, 'if-none-match': unless } = request.headers;
  const body = await readBody(request, document.maxBytes);
  if (!body) return refuse(response, 413, `The document may have ${document.maxBytes} bytes.`);
  if (!/^text\/turtle\s*(;|$)/i.test(type)) return refuse(response, 415, 'Send text/turtle.');
  if (!expected && unless !== '*') return refuse(response, 428, 'Send If-Match, or If-None-Match: *.');
  if (expected !== document.current?.etag) return refuse(response, 412, 'The document has changed.');
  try {
    const text = new TextDecoder('utf-8', { fatal: true }).decode(body);
    new Parser({ format: 'text/turtle', baseIRI: `http://127.0.0.1${request.url}` }).parse(text);
  } catch (error) {
    return refuse(response, 400, error.message);
  }
  document.current = versionOf(body);
  response.writeHead(expected ? 204 : 201, { etag: document.current.etag }).end();
}

/** A Vite plugin that serves two writable Turtle documents from memory, with ETags. */
export function documents() {
  const sample = readFileSync(fromRoot('demo/server/sample.ttl'));
  const byPath = new Map([
    ['/sample.ttl', { maxBytes: 2 ** 18, current: versionOf(sample) }],
    // It starts as missing. An empty document after a restart would tell every device that its notes were deleted.
    ['/notes.ttl', { maxBytes: 2 ** 26, current: undefined }],
  ]);

  function serve({ middlewares }) {
    middlewares.use((request, response, next) => {
      const document = byPath.get(request.url.split('?')[0]);
      if (!document) next();
      else if (request.method === 'GET' || request.method === 'HEAD') get(document, request, response);
      // Reading the body fails only if the client has gone.
      else if (request.method === 'PUT') put(document, request, response).catch(() => response.destroy());
      else refuse(response, 405, 'Use GET or PUT.', { allow: 'GET, HEAD, PUT' });
    });
  }

  return { name: 'documents', configureServer: serve, configurePreviewServer: serve };
}
