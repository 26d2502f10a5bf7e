/** What the apps run. A program has its `code` and the `lines` that it must print. */
import ts from 'typescript';
import { firstBlock, promisedLines } from '../docs/blocks.js';

export const LAST_LINE = 'The end';

const COMPILER_OPTIONS = { module: ts.ModuleKind.ESNext, target: ts.ScriptTarget.ES2022 };

function program(source) {
  const lines = promisedLines(source);
  if (lines.length === 0) throw new Error(`This program promises no output:\n${source}`);
  const { outputText } = ts.transpileModule(source, { compilerOptions: COMPILER_OPTIONS });
  return { code: `${outputText}\nconsole.log('${LAST_LINE}');\n`, lines };
}

export const README_SOURCE = firstBlock('README.md', 'ts');
export const README = program(README_SOURCE);

/** The README's example, and then each of the parsers that the worker runs only on first use. */
export const EVERY_PARSER = program(`${README_SOURCE}
{
  const store = await (await import('sixfold')).openStore('parsers');
  await store.load('{ "@id": "urn:a", "urn:name": "Ada" }', { format: 'jsonld' });
  await store.load(
    '<r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="urn:">' +
      '<r:Description r:about="urn:b"><name>Alan</name></r:Description></r:RDF>',
    { format: 'rdfxml' },
  );
  const query = 'SELECT ?name { ?who <urn:name> ?name FILTER REGEX(?name, "^a", "i") } ORDER BY ?name';
  const rows = await store.select(query).toArray();
  console.log(rows.map(({ name }) => name.value).join(' ')); // Ada Alan
  await store.close();
}`);

/** The same program, with every store's worker started by this expression. */
export function withWorker({ code, lines }, expression) {
  return {
    code: code.replaceAll(/openStore\(('\w+')\)/g, `openStore($1, { worker: () => ${expression} })`),
    lines,
  };
}

export const FAILED_START = program(`
import { openStore } from 'sixfold';

const { code, message } = await openStore('never').catch((error) => error);
console.log(code, message.match(/optimizeDeps.*?}/)?.[0]); // WORKER optimizeDeps: { exclude: ['sixfold'] }`);

/** Waits until the service worker has precached the app. It opens no store. */
export const INSTALL_PWA = program(`
await navigator.serviceWorker.register('sw.js');
await navigator.serviceWorker.ready;
console.log((await indexedDB.databases()).some(({ name }) => name.startsWith('sixfold'))); // false`);

export const TERMS_ONLY = program(`
import { literal, namespace, quad } from 'sixfold';
import { resolveIri } from 'sixfold/iri';

const ex = namespace(resolveIri('..', 'http://e/a/b'));
console.log(quad(ex('s'), ex('p'), literal('o')).subject.value); // http://e/s`);

/** A service worker may not await at its top level, so the code runs on a message and answers with its lines. */
export function asServiceWorker({ code }) {
  const imports = /^import .*?;$/gms;
  return `${code.match(imports).join('\n').replaceAll("'sixfold'", "'sixfold/in-thread'")}
    addEventListener('message', (event) => {
      const console = { log: (...values) => event.source.postMessage({ line: values.join(' ') }) };
      const work = async () => { ${code.replace(imports, '')} };
      event.waitUntil(work().catch((error) => event.source.postMessage({ failure: error.stack })));
    });`;
}

export const SERVICE_WORKER_PAGE = `
  navigator.serviceWorker.onmessage = ({ data }) => {
    if (data.failure) throw new Error(data.failure);
    console.log(data.line);
  };
  await navigator.serviceWorker.register('service-worker.js', { type: 'module' });
  (await navigator.serviceWorker.ready).active.postMessage('run');`;

/** Writes through the worker, and reads through the service worker of docs/installing.md. */
export const SERVICE_WORKER_CLIENT = program(`
import { openStore } from 'sixfold';

const store = await openStore('people');
await store.load('<urn:ada> <urn:born> 1815 .');
await navigator.serviceWorker.register('service-worker.js', { type: 'module' });
await navigator.serviceWorker.ready;
if (navigator.serviceWorker.controller) {
  const text = await (await fetch('/people.nq')).text();
  console.log(text.split('^^')[0]); // <urn:ada> <urn:born> "1815"
} else {
  location.reload();
  await new Promise(() => {});
}`);
