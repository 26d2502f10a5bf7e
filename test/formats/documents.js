/** Reading and writing documents as rows of four terms. */
import { Parser } from 'n3';
import { parse } from 'sixfold/formats';
import { InvalidStatements } from '../../src/formats/input/invalid-statements.js';
import { readQuads } from '../../src/formats/input/read.js';
import { configureWriters } from '../../src/formats/output/write.js';
import { staticSyntax } from '../../src/formats/parse.js';
import { STATIC_WRITERS } from '../../src/formats/serializer.js';
import { QuadBatcher, POSITIONS } from '../../src/terms/batch.js';
import { encodeTerm } from '../../src/terms/objects/encode.js';

export const SERVICES = { loadSyntax: staticSyntax };

export const rowOf = (quad) => POSITIONS.map((position) => encodeTerm(quad[position], position));

/** Takes the batch at every chance, which shows up a reader that keeps an index for too long. */
export async function read(input, options, services) {
  const into = new QuadBatcher();
  const rows = [];
  const steps = readQuads(
    [input].flat(),
    into,
    { blankNodes: 'keep', ...options },
    { ...SERVICES, ...services },
  );
  for (let done = false; !done;) {
    ({ done } = await steps.next());
    const { terms, cells } = into.take();
    for (let at = 0; at < cells.length; at += 4) {
      rows.push(Array.from(cells.subarray(at, at + 4), (cell) => terms[cell]));
    }
  }
  return rows;
}

/** As `read`, with the reports that `onInvalid` would get, and their lines. */
export async function readSkipping(input, options) {
  const invalid = new InvalidStatements('skip');
  const rows = await read(input, options, { invalid });
  const reports = invalid.take();
  return { rows, reports, lines: reports.map(({ line }) => line) };
}

export async function parsed(input, options) {
  const quads = [];
  for await (const quad of parse(input, options)) quads.push(quad);
  return quads;
}

export const readWithN3 = (text, format) =>
  new Parser({ format, blankNodePrefix: '' }).parse(text).map(rowOf);

/** Writes the rows three at a time. */
export function write(rows, options) {
  const writer = configureWriters(options, STATIC_WRITERS)();
  const batcher = new QuadBatcher();
  const pieces = [];
  for (const row of rows) {
    batcher.quad(...row.map((term) => batcher.term(term)));
    if (batcher.quadCount === 3) pieces.push(...writer.write(batcher.take()));
  }
  return [...pieces, ...writer.write(batcher.take()), ...writer.finish()].join('');
}

/** Cuts text or bytes into chunks of the given sizes in turn. */
export function cut(whole, sizes) {
  const chunks = [];
  for (let at = 0; at < whole.length;)
    chunks.push(whole.slice(at, (at += sizes[chunks.length % sizes.length])));
  return chunks;
}
