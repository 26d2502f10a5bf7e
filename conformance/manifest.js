import { posix } from 'node:path';
import { readQuads, ROOT_IRI } from './files.js';
import { Resource } from './resource.js';

/** The tests of a manifest and of those that it includes, as `{ name, type, entry }`. */
export async function readManifest(path) {
  const tests = [];
  for (const manifest of Resource.ofType(await readQuads(ROOT_IRI + path), 'mf:Manifest')) {
    for (const entry of manifest.list('mf:entries')) {
      const name = `${posix.dirname(path)}#${localName(entry)}`;
      tests.push({ name, type: localName(entry.get('rdf:type')), entry });
    }
    for (const { value } of manifest.list('mf:include')) {
      tests.push(...(await readManifest(value.slice(ROOT_IRI.length))));
    }
  }
  return tests;
}

const localName = ({ value }) => value.split(/[#/]/).at(-1);

/** The entailment regimes under which a query test holds, such as `RDFS`. It names one, or a list. */
export function regimesOf(entry) {
  const action = entry.get('mf:action');
  const named = action.get('sd:entailmentRegime');
  if (!named) return [];
  return (named.get('rdf:first') ? action.list('sd:entailmentRegime') : [named]).map(localName);
}
