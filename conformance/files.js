/** The files of the test suites. Each goes by its published IRI, and is read from the folder `RDF_TESTS`. */
import { existsSync, readFileSync } from 'node:fs';
import { extname, join, resolve } from 'node:path';
import { Parser } from 'n3';
import { RdfXmlParser } from 'rdfxml-streaming-parser';

export const ROOT_IRI = 'https://w3c.github.io/rdf-tests/';

export function checkTestFolder() {
  const folder = process.env.RDF_TESTS;
  const advice = 'Set RDF_TESTS to a checkout of https://github.com/w3c/rdf-tests.';
  if (!folder) throw new Error(`RDF_TESTS is not set. ${advice}`);
  if (!existsSync(join(folder, 'sparql')))
    throw new Error(`${resolve(folder)} has no test suites. ${advice}`);
}

export const readText = (iri) => readBytes(iri).toString();

export function readBytes(iri) {
  if (!iri.startsWith(ROOT_IRI)) throw new Error(`${iri} is not a file of the test suites.`);
  return readFileSync(join(process.env.RDF_TESTS, iri.slice(ROOT_IRI.length)));
}

export const extensionOf = (iri) => extname(iri).slice(1);

/** Reads an RDF document without Sixfold. */
export async function readQuads(iri) {
  if (extensionOf(iri) !== 'rdf') return new Parser({ baseIRI: iri }).parse(readText(iri));
  const parser = new RdfXmlParser({ baseIRI: iri });
  parser.end(readText(iri));
  const quads = [];
  for await (const quad of parser) quads.push(quad);
  return quads;
}
