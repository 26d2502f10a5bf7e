import { execSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { pipeline } from 'node:stream';
import { fromRoot } from '../../scripts/root.js';
import { startProcess } from './process.js';

const PACKAGE = fromRoot('test/servers/solid');

function install() {
  const lock = readFileSync(join(PACKAGE, 'package-lock.json'), 'utf8');
  // Written last, so an interrupted install lacks it.
  const installed = join(PACKAGE, 'node_modules/.installed-lock.json');
  if (existsSync(installed) && readFileSync(installed, 'utf8') === lock) return;
  console.log('Installing the Community Solid Server.');
  execSync('npm ci --ignore-scripts --no-audit --no-fund', { cwd: PACKAGE, stdio: 'inherit' });
  writeFileSync(installed, lock);
}

/** Starts a Community Solid Server that keeps its data in memory and lets anyone write. */
export async function startSolid(folder) {
  install();
  // Given a port it listens on every interface, so it gets a socket file and a forwarder on loopback.
  const socket = join(folder, 'solid.sock');
  const forwarder = createServer((client) => pipeline(client, connect(socket), client, () => {}));
  await once(forwarder.listen(0, '127.0.0.1').unref(), 'listening');
  const url = `http://127.0.0.1:${forwarder.address().port}/`;

  const script = join(PACKAGE, 'node_modules/@solid/community-server/bin/server.js');
  const args = [script, '--socket', socket, '--baseUrl', url, '--loggingLevel', 'warn'];
  const isReady = () =>
    fetch(url, { method: 'HEAD' }).then(
      ({ ok }) => ok,
      () => false,
    );
  const stop = await startProcess('The Solid server', process.execPath, args, { cwd: folder, isReady });
  return { url, stop: () => stop().then(() => forwarder.close()) };
}
