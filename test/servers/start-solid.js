import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { pipeline } from 'node:stream';
import { install } from './install.js';
import { startProcess } from './process.js';

/** Starts a Community Solid Server that keeps its data in the folder and lets anyone write. Its `url` is a container's. */
export async function startSolid(parent, version) {
  const folder = await install(parent, `solid-${version}`);
  // Given a port it listens on every interface, so it gets a socket file and a forwarder on loopback.
  const socket = join(folder, 'solid.sock');
  const forwarder = createServer((client) => pipeline(client, connect(socket), client, () => {}));
  await once(forwarder.listen(0, '127.0.0.1').unref(), 'listening');
  const url = `http://127.0.0.1:${forwarder.address().port}/`;

  const script = join(folder, 'node_modules/@solid/community-server/bin/server.js');
  // Its store in memory sends too short a Content-Length for a patched document that is not ASCII.
  const inFiles = ['--config', '@css:config/file-root.json', '--rootFilePath', join(folder, 'pod')];
  const args = [script, ...inFiles, '--socket', socket, '--baseUrl', url, '--loggingLevel', 'warn'];
  // Node's fetch may never settle if its first connection is closed at once.
  const isReady = () =>
    fetch(url, { method: 'HEAD', signal: AbortSignal.timeout(5_000) }).then(
      ({ ok }) => ok,
      () => false,
    );
  const stop = await startProcess(`Solid ${version}`, process.execPath, args, { cwd: folder, isReady });
  // Tests create resources at the same time, which in the root could erase the type that notifications depend on.
  const container = `${url}tests/`;
  const { status } = await fetch(container, { method: 'PUT', headers: { 'content-type': 'text/turtle' } });
  if (status !== 201) throw new Error(`Solid ${version} answered ${status} to the creation of a container.`);
  return { url: container, stop: () => stop().then(() => forwarder.close()) };
}
