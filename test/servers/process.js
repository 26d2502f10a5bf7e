/** A server's process: started, awaited, and ended with the run. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';

const START_MS = 300_000;
const KEPT_OUTPUT = 4_000;

/** Loopback ports that are free now. */
export async function freePorts(count) {
  const holders = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(holders.map((holder) => once(holder, 'listening')));
  const ports = holders.map((holder) => holder.address().port);
  await Promise.all(holders.map((holder) => once(holder.close(), 'close')));
  return ports;
}

/** Resolves, once `isReady(output)` is true, to the function that ends the process. */
export async function startProcess(name, command, args, { cwd, isReady }) {
  const child = spawn(command, args, { cwd, stdio: ['ignore', 'pipe', 'pipe'] });
  let output = '';
  let hasEnded = false;
  const keep = (text) => (output = (output + text).slice(-KEPT_OUTPUT));
  child.stdout.on('data', keep);
  child.stderr.on('data', keep);
  child.on('error', keep);
  const ended = new Promise((resolve) => child.on('close', resolve)).then(() => (hasEnded = true));

  // Its data is thrown away, so there is nothing to shut down gently.
  const kill = () => child.kill('SIGKILL');
  process.once('exit', kill);
  async function stop() {
    process.off('exit', kill);
    kill();
    await ended;
  }

  const deadline = Date.now() + START_MS;
  while (!(await isReady(output))) {
    if (hasEnded || Date.now() > deadline) {
      await stop();
      throw new Error(`${name} did not start. Its last output:\n${output}`);
    }
    await sleep(200);
  }
  return stop;
}
