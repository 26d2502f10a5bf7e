import { randomUUID } from 'node:crypto';
import { Parser } from 'n3';
import { expect, inject } from 'vitest';
import { AT_PREFIXES } from './device.js';

/** A new URL on a Solid server, read and written without Sixfold. Given Turtle, it is created. */
export async function solidResource(turtle, url = `${inject('solidUrl')}${randomUUID()}`) {
  async function request(init) {
    const response = await fetch(url, init);
    expect(response.ok, `status ${response.status}`).toBe(true);
    return response.text();
  }
  const resource = {
    url,
    put: (body, type = 'text/turtle') =>
      request({
        method: 'PUT',
        headers: { 'content-type': type },
        body: type === 'text/turtle' ? AT_PREFIXES + body : body,
      }),
    delete: () => request({ method: 'DELETE' }),
    storedType: async () => (await fetch(url, { method: 'HEAD' })).headers.get('content-type').split(';')[0],
    exists: async () => (await fetch(url, { method: 'HEAD' })).ok,
    triples: async () =>
      new Parser({ baseIRI: url }).parse(await request({ headers: { accept: 'text/turtle' } })),
  };
  if (turtle !== undefined) await resource.put(turtle);
  return resource;
}
