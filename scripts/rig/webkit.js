import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { requireCommand } from './debian.js';
import { createProfile, removeProfile } from './profile.js';

const START_MS = 60_000;
const SCRIPT_MS = 240_000;

function findMiniBrowser() {
  const libraries = ['/usr/libexec', ...readdirSync('/usr/lib').map((name) => `/usr/lib/${name}`)];
  const found = ['webkit2gtk-4.1', 'webkit2gtk-4.0', 'webkitgtk-6.0']
    .flatMap((version) => libraries.map((folder) => `${folder}/${version}/MiniBrowser`))
    .find(existsSync);
  if (found) return found;
  throw new Error("WebKitGTK's MiniBrowser is missing. It comes with Debian's package webkit2gtk-driver.");
}

async function freePort() {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Starts WebKitGTK on a virtual display. Its tabs can `reload()`, `evaluate(expression)` and `close()`, one at a time. */
export async function launchWebKit() {
  const webDriver = requireCommand('WebKitWebDriver', 'webkit2gtk-driver');
  const xvfbRun = requireCommand('xvfb-run', 'xvfb');
  requireCommand('xauth', 'xauth');
  const binary = findMiniBrowser();
  const [port, profile] = await Promise.all([freePort(), createProfile('webkit')]);
  const driver = spawn(xvfbRun, ['-a', webDriver, '--host=127.0.0.1', `--port=${port}`], {
    detached: true,
    stdio: 'ignore',
    env: { ...process.env, XDG_DATA_HOME: profile, XDG_CACHE_HOME: profile, TMPDIR: profile },
  });
  const exited = once(driver, 'exit');
  const endGroup = () => driver.exitCode === null && process.kill(-driver.pid, 'SIGTERM');
  process.once('exit', endGroup);
  // A signal would end this process without `exit`, and it does not reach another group.
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => process.exit(1));

  async function stop() {
    process.off('exit', endGroup);
    endGroup();
    await exited;
    await removeProfile(profile);
  }

  async function send(method, path, body) {
    const response = await fetch(`http://127.0.0.1:${port}${path}`, { method, body: JSON.stringify(body) });
    const { value } = await response.json();
    if (!response.ok)
      throw new Error(`WebKitWebDriver answered ${path} with ${value.error}: ${value.message}`);
    return value;
  }

  async function startSession() {
    const deadline = Date.now() + START_MS;
    while (!(await send('GET', '/status').catch(() => undefined))) {
      if (Date.now() > deadline || driver.exitCode !== null)
        throw new Error('WebKitWebDriver did not start.');
      await sleep(100);
    }
    const alwaysMatch = {
      'webkitgtk:browserOptions': { binary, args: ['--automation'] },
      timeouts: { script: SCRIPT_MS },
    };
    return send('POST', '/session', { capabilities: { alwaysMatch } });
  }

  const { sessionId, capabilities } = await startSession().catch(async (error) => {
    await stop();
    throw error;
  });
  const session = `/session/${sessionId}`;

  const blank = await send('GET', `${session}/window`);
  const switchTo = (handle) => send('POST', `${session}/window`, { handle });

  const tabOf = (handle) => ({
    reload: () => switchTo(handle).then(() => send('POST', `${session}/refresh`, {})),
    close: () => switchTo(handle).then(() => send('DELETE', `${session}/window`)),
    async evaluate(expression) {
      await switchTo(handle);
      const script = `const [done] = arguments;
        (async () => ${expression})().then(
          (result) => done({ result }),
          (error) => done({ failure: error + '\\n' + error?.stack }),
        );`;
      const { result, failure } = await send('POST', `${session}/execute/async`, { script, args: [] });
      if (failure) throw new Error(failure);
      return result;
    },
  });

  return {
    version: `WebKitGTK ${capabilities.browserVersion}`,
    async openTab(url) {
      await switchTo(blank);
      const { handle } = await send('POST', `${session}/window/new`, { type: 'tab' });
      await switchTo(handle);
      await send('POST', `${session}/url`, { url });
      return tabOf(handle);
    },
    close: () => send('DELETE', session).finally(stop),
  };
}
