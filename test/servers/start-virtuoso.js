import { execFileSync, spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { freePorts, startProcess } from './process.js';

const PACKAGE = 'virtuoso-opensource-7-bin';

/** The most rows that an answer has. */
export const ROW_CAP = 200;

const isMissing = (command) => spawnSync(command, ['-?']).error !== undefined;

function install() {
  if (!isMissing('virtuoso-t') && !isMissing('isql-vt')) return;
  if (process.getuid?.() !== 0 || isMissing('apt-get')) {
    throw new Error(
      `These tests need virtuoso-t and isql-vt on the PATH. On Debian: sudo apt-get install ${PACKAGE}`,
    );
  }
  console.log('Installing Virtuoso.');
  const options = { stdio: 'inherit', env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' } };
  execFileSync('apt-get', ['update'], options);
  execFileSync('apt-get', ['install', '--yes', '--no-install-recommends', PACKAGE], options);
}

const settings = (sqlPort, httpPort) => `
[Database]
DatabaseFile = virtuoso.db
ErrorLogFile = virtuoso.log
LockFile = virtuoso.lck
TransactionFile = virtuoso.trx
xa_persistent_file = virtuoso.pxa
TempStorage = TempDatabase

[TempDatabase]
DatabaseFile = temp.db
TransactionFile = temp.trx

[Parameters]
ServerPort = 127.0.0.1:${sqlPort}
DisableUnixSocket = 1
CaseMode = 2
NumberOfBuffers = 10000
MaxDirtyBuffers = 6000

[HTTPServer]
ServerPort = 127.0.0.1:${httpPort}
ServerThreads = 10

[SPARQL]
ResultSetMaxRows = ${ROW_CAP}
`;

/** Starts a Virtuoso on a new database, whose endpoint takes updates from anyone. */
export async function startVirtuoso(folder) {
  install();
  const [sqlPort, httpPort] = await freePorts(2);
  writeFileSync(join(folder, 'virtuoso.ini'), settings(sqlPort, httpPort));
  const stop = await startProcess('Virtuoso', 'virtuoso-t', ['+foreground', '+configfile', 'virtuoso.ini'], {
    cwd: folder,
    isReady: (output) => output.includes('Server online at'),
  });
  // A new database's administrator is dba, with that as the password.
  const grant = 'exec=GRANT SPARQL_UPDATE TO "SPARQL"';
  const { status, stdout, stderr } = spawnSync('isql-vt', [`127.0.0.1:${sqlPort}`, 'dba', 'dba', grant]);
  if (status !== 0 || stderr.includes('Error')) {
    await stop();
    throw new Error(`Virtuoso did not allow updates:\n${stdout}${stderr}`);
  }
  return { url: `http://127.0.0.1:${httpPort}/`, stop };
}
