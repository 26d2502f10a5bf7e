import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { Parser } from 'n3';
import { fromRoot } from '../../scripts/root.js';

const PATH = '/sample.ttl';
const MAX_BYTES = 256 * 1024;

/** The tag comes from the content, so it stays true when a restart brings the first version back. */
const versionOf = (body) => ({ body, etag: `"${createHash('sha256').update(body).digest('base64url')}"` });

const refuse = (response, status, reason, headers) =>
  response.writeHead(status, { 'content-type': 'text/plain; charset=utf-8', ...headers }).end(reason);

/** Resolves to undefined if the body is too large. The excess is read and dropped, so that the client hears why. */
async function readBody(request) {
  const chunks = [];
  let length = 0;
  for await (const chunk of request) if ((length += chunk.length) <= MAX_BYTES) chunks.push(chunk);
  return length <= MAX_BYTES ? Buffer.concat(chunks) : undefined;
}

/** A Vite plugin that serves one writable Turtle document from memory, with ETags. */
export function sampleDocument() {
  let current = versionOf(readFileSync(fromRoot('demo/server/sample.ttl')));

  function get(request, response) {
    const headers = { etag: current.etag, 'cache-control': 'no-cache', 'x-content-type-options': 'nosniff' };
    if (request.headers['if-none-match'] === current.etag) response.writeHead(304, headers).end();
    else
      response.writeHead(200, { ...headers, 'content-type': 'text/turtle; charset=utf-8' }).end(current.body);
  }

  async function put(request, response) {
    const { 'content-type': type = '', 'if-match': expected } = request.headers;
    const body = await readBody(request);
    if (!body) return refuse(response, 413, `The document may have ${MAX_BYTES} bytes.`);
    if (!/^text\/turtle\s*(;|$)/i.test(type)) return refuse(response, 415, 'Send text/turtle.');
    if (!expected) return refuse(response, 428, 'Send If-Match.');
    if (expected !== current.etag) return refuse(response, 412, 'The document has changed.');
    try {
      const text = new TextDecoder('utf-8', { fatal: true }).decode(body);
      new Parser({ format: 'text/turtle', baseIRI: `http://127.0.0.1${PATH}` }).parse(text);
    } catch (error) {
      return refuse(response, 400, error.message);
    }
    current = versionOf(body);
    response.writeHead(204, { etag: current.etag }).end();
  }

  function serve({ middlewares }) {
    middlewares.use((request, response, next) => {
      if (request.url.split('?')[0] !== PATH) next();
      else if (request.method === 'GET' || request.method === 'HEAD') get(request, response);
      // Reading the body fails only if the client has gone.
      else if (request.method === 'PUT') put(request, response).catch(() => response.destroy());
      else refuse(response, 405, 'Use GET or PUT.', { allow: 'GET, HEAD, PUT' });
    });
  }

  return { name: 'sample-document', configureServer: serve, configurePreviewServer: serve };
}
