/** The JSON-LD `toRdf` suite, which is read from the folder `JSON_LD_TESTS`. */
import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { DataFactory, Parser } from 'n3';
import { checkQuads } from './compare/quads.js';

const ROOT_IRI = 'https://w3c.github.io/json-ld-api/tests/';
/** The number of tests in commit 92f0770. */
const SIZE = 467;

const pathOf = (name) => join(process.env.JSON_LD_TESTS, name);

/** The others are for processors of version 1.0, or for optional features that the manifest marks. */
const applies = ({ option = {}, requires }) =>
  !requires && option.specVersion !== 'json-ld-1.0' && option.processingMode !== 'json-ld-1.0';

/** Undefined if the folder is not set. */
export function readJsonLdSuite() {
  if (!process.env.JSON_LD_TESTS) return undefined;
  const manifest = pathOf('toRdf-manifest.jsonld');
  if (!existsSync(manifest)) {
    const advice = 'Set JSON_LD_TESTS to the folder "tests" of https://github.com/w3c/json-ld-api.';
    throw new Error(`${resolve(manifest)} does not exist. ${advice}`);
  }
  const { sequence } = JSON.parse(readFileSync(manifest, 'utf8'));
  if (sequence.length !== SIZE) throw new Error(`JSON-LD has ${sequence.length} tests, not ${SIZE}.`);
  const tests = sequence
    .filter(applies)
    .map((entry) => ({ name: `json-ld/toRdf${entry['@id']}`, type: 'JsonLdToRdfTest', entry }));
  return { title: `JSON-LD (without ${SIZE - tests.length} for version 1.0 or optional features)`, tests };
}

/** The answer to a request for one of the suite's files. */
export function jsonLdFile(url) {
  const path = url.startsWith(ROOT_IRI) && pathOf(url.slice(ROOT_IRI.length));
  if (!path || !existsSync(path)) return undefined;
  return new Response(readFileSync(path), { headers: { 'content-type': 'application/ld+json' } });
}

function load(store, { input, option: { base, expandContext } = {} }) {
  const link = `<${ROOT_IRI}${expandContext}>; rel="http://www.w3.org/ns/json-ld#context"`;
  const document = new Response(readFileSync(pathOf(input)), { headers: expandContext ? { link } : {} });
  return store.load(document, { format: 'jsonld', baseIri: base ?? ROOT_IRI + input, lossy: true });
}

/** The expected results are RDF 1.1, which has no base directions. */
function withoutDirection({ subject, predicate, object, graph }) {
  const plain = object.direction ? DataFactory.literal(object.value, object.language) : object;
  return { subject, predicate, object: plain, graph };
}

export async function toRdf(entry, { stores }) {
  const store = await stores.open();
  const { expect, expectErrorCode } = entry;
  if (!expectErrorCode) {
    await load(store, entry);
    if (!expect) return;
    const quads = await store.quadsMatching().toArray();
    return checkQuads(quads.map(withoutDirection), new Parser().parse(readFileSync(pathOf(expect), 'utf8')));
  }
  const error = await load(store, entry).then(
    () => new Error(`The document was accepted, and not refused as "${expectErrorCode}".`),
    (failure) => failure,
  );
  const isUnloadable =
    error.code === 'NETWORK' && /loading|remote context|scoped context/.test(expectErrorCode);
  const isNamed =
    error.code === 'SYNTAX' && error.line >= 1 && error.message.includes(`(${expectErrorCode})`);
  if (!isUnloadable && !isNamed) throw new Error(`Expected "${expectErrorCode}" but got: ${error.message}`);
  if ((await store.count()) > 0) throw new Error('The failed load left quads behind.');
}
