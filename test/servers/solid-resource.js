import { randomUUID } from 'node:crypto';
import { Parser } from 'n3';
import { expect, inject } from 'vitest';
import { PREFIXES } from './device.js';

/** A new URL on the Solid server, read and written without Sixfold. Given Turtle, it is created. */
export async function solidResource(turtle) {
  const url = `${inject('solidUrl')}${randomUUID()}`;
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
        body: type === 'text/turtle' ? PREFIXES + body : body,
      }),
    delete: () => request({ method: 'DELETE' }),
    exists: async () => (await fetch(url, { method: 'HEAD' })).ok,
    triples: async () =>
      new Parser({ baseIRI: url }).parse(await request({ headers: { accept: 'text/turtle' } })),
  };
  if (turtle !== undefined) await resource.put(turtle);
  return resource;
}
