import { install } from './install.js';
import { freePorts, startProcess } from './process.js';

/** Starts a Node Solid Server that keeps its data in the folder and lets anyone write. */
export async function startNodeSolid(parent) {
  const folder = await install(parent, 'node-solid-server');
  const [port] = await freePorts(1);
  const serverUri = `http://127.0.0.1:${port}`;
  const options = {
    root: 'pod',
    serverUri,
    configPath: 'config',
    dbPath: 'db',
    webid: false,
    live: true,
    prep: false,
  };
  const script = `require('node:fs').mkdirSync('pod');
    require('solid-server').createServer(${JSON.stringify(options)}).listen(${port}, '127.0.0.1', () => console.log('Listening.'));`;
  const stop = await startProcess('Node Solid Server', process.execPath, ['-e', script], {
    cwd: folder,
    isReady: (output) => output.includes('Listening.'),
  });
  return { url: `${serverUri}/`, stop };
}
