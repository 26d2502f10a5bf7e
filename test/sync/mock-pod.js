/** A Solid pod in memory: documents, the containers that their paths imply, and notifications on mock sockets. */
import { answer, DocumentServer } from './mock-servers.js';

export const POD = 'http://pod.example/notes/';
const NOTIFY = 'http://www.w3.org/ns/solid/notifications#';
const turtle = (text) => new Response(text, { headers: { 'content-type': 'text/turtle' } });

export class Pod {
  documents = new Map();
  /** The media types of the files that are not RDF, by URL. */
  files = new Map();
  requests = [];
  sockets = new Set();
  intercept = (_request, serve) => serve();

  /** `offers` is `'channels'`, `'updates-via'` or nothing. With `stamps`, a listing tells when each document changed. */
  constructor({ offers, stamps = false } = {}) {
    this.stamps = stamps;
    this.offer = {
      channels: { link: '</description>; rel="http://www.w3.org/ns/solid/terms#storageDescription"' },
      'updates-via': { 'updates-via': 'ws://pod.example/all' },
    }[offers];
    this.WebSocket = socketClassOf(this);
  }

  document(path) {
    const url = new URL(path, POD).href;
    if (!this.documents.has(url)) this.documents.set(url, new DocumentServer({ patch: 'text/n3' }));
    return this.documents.get(url);
  }

  get paths() {
    return [...this.documents]
      .filter(([, { exists }]) => exists)
      .map(([url]) => url.slice(POD.length))
      .sort();
  }

  set(path, text) {
    this.change(POD + path, (document) => document.set(text));
  }

  delete(path) {
    this.change(POD + path, (document) => document.delete());
  }

  change(url, work) {
    const document = this.document(url);
    const { exists, version } = document;
    const result = work(document);
    const topics =
      exists !== document.exists ? [url, new URL('.', url).href] : version !== document.version ? [url] : [];
    for (const topic of topics) for (const socket of this.sockets) socket.publish(topic);
    return result;
  }

  fetch = async (url, { method = 'GET', headers, body } = {}) => {
    const request = { url, method, headers: new Headers(headers), body };
    this.requests.push(request);
    const response = await this.intercept(request, () => this.serve(request));
    request.status = response.status;
    for (const [name, value] of Object.entries(this.offer ?? {})) response.headers.set(name, value);
    return response;
  };

  serve(request) {
    const { url, method, headers, body } = request;
    if (url.endsWith('/description'))
      return turtle(`</subscribe> <${NOTIFY}channelType> <${NOTIFY}WebSocketChannel2023>.`);
    if (url.endsWith('/subscribe'))
      return Response.json({ receiveFrom: `ws://pod.example/?${JSON.parse(body).topic}` });
    if (url.endsWith('/')) return this.list(url);
    if (this.files.has(url)) return new Response('{}', { headers: { 'content-type': this.files.get(url) } });
    return this.change(url, (document) => {
      if (method !== 'DELETE') return document.serve(request);
      if (headers.get('if-match') !== document.validators.etag) return answer(412);
      document.delete();
      return answer(204);
    });
  }

  list(container) {
    const below = [...this.paths.map((path) => POD + path), ...this.files.keys()].filter((url) =>
      url.startsWith(container),
    );
    if (below.length === 0) return answer(404);
    const members = new Set(below.map((url) => container + /^[^/]*\/?/.exec(url.slice(container.length))[0]));
    const stampOf = (url) =>
      this.stamps && this.documents.has(url)
        ? `<${url}> <http://www.w3.org/ns/posix/stat#mtime> ${this.document(url).version}.5 .`
        : '';
    return turtle(
      [...members]
        .map((url) => `<> <http://www.w3.org/ns/ldp#contains> <${url}>. ${stampOf(url)}`)
        .join('\n'),
    );
  }
}

function socketClassOf(pod) {
  return class MockSocket {
    static OPEN = 1;
    static made = [];
    static isRefused = false;
    readyState = 0;

    constructor(url) {
      this.isShared = url.endsWith('/all');
      this.topics = new Set(url.split('?').slice(1));
      MockSocket.made.push(Date.now());
      queueMicrotask(() => {
        if (MockSocket.isRefused || this.readyState !== 0) return this.close();
        this.readyState = 1;
        pod.sockets.add(this);
        this.onopen();
      });
    }

    send(text) {
      this.topics.add(text.slice('sub '.length));
      queueMicrotask(() => this.onmessage({ data: text.replace('sub', 'ack') }));
    }

    publish(topic) {
      if (this.topics.has(topic)) this.onmessage({ data: this.isShared ? `pub ${topic}` : '{}' });
    }

    close() {
      if (this.readyState === 3) return;
      this.readyState = 3;
      pod.sockets.delete(this);
      this.onclose();
    }
  };
}
