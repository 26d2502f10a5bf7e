import type * as RDF from '@rdfjs/types';
import { checkOptions } from '../errors/options.js';
import { irisOfPrefixes } from '../terms/objects/namespace.js';
import { configureWriter as jsonld } from './jsonld/feature.js';
import { configureWriter as nquads } from './nquads/feature.js';
import { appendText } from './output/append-text.js';
import { isSynchronous, QuadFeed, type Quads } from './output/quad-feed.js';
import { serializeTo, type StreamSerializer } from './output/stream-serializer.js';
import { type SerializerOptions, WRITE_RULES } from './output/write-options.js';
import { configureWriters } from './output/write.js';
import { configureWriter as rdfxml } from './rdfxml/feature.js';
import type { SyntaxName, SyntaxWriting } from './syntax.js';
import { configureWriter as turtle } from './turtle/feature.js';

/** Every syntax's writer, without its reader. */
export const STATIC_WRITERS: Record<SyntaxName, SyntaxWriting> = {
  nquads: { configureWriter: nquads },
  turtle: { configureWriter: turtle },
  jsonld: { configureWriter: jsonld },
  rdfxml: { configureWriter: rdfxml },
};

/** Writes documents in one format. It has no state, and serves any number of them, also at once. */
export interface Serializer {
  /** The quads as one document. */
  stringify(quads: Iterable<RDF.BaseQuad>): string;
  stringify(quads: AsyncIterable<RDF.BaseQuad>): Promise<string>;
  stringify(quads: Iterable<RDF.BaseQuad> | AsyncIterable<RDF.BaseQuad>): string | Promise<string>;
  /** Starts one document in UTF-8. The target stays locked until it ends. */
  to(target: WritableStream<Uint8Array<ArrayBuffer>>): StreamSerializer;
}

/**
 * A writer for one RDF format, which takes any RDF/JS quads and needs no store. A wrong option throws at once.
 *
 * @example
 * const ntriples = createSerializer({ format: 'ntriples' });
 * console.log(ntriples.stringify([quad(ex.a, ex.b, ex.c)]).endsWith('/c> .\n')); // true
 */
export function createSerializer(options: SerializerOptions): Serializer {
  checkOptions('createSerializer', options, WRITE_RULES);
  const createWriter = configureWriters(
    { ...options, prefixes: irisOfPrefixes(options.prefixes ?? {}) },
    STATIC_WRITERS,
  );
  const createFeed = (): QuadFeed => new QuadFeed(createWriter());
  const stringify = (quads: Quads): string | Promise<string> =>
    isSynchronous(quads) ? textOf(quads, createFeed()) : textOfAsync(quads, createFeed());
  return {
    stringify: stringify as Serializer['stringify'],
    to: (target) => serializeTo(target, createFeed()),
  };
}

function append(text: string, pieces: Iterable<string>): string {
  for (const piece of pieces) text = appendText(text, piece, 'to()');
  return text;
}

function textOf(quads: Iterable<unknown>, feed: QuadFeed): string {
  let text = '';
  for (const quad of quads) if (feed.add(quad)) text = append(text, feed.flush());
  return append(text, feed.finish());
}

async function textOfAsync(quads: AsyncIterable<unknown>, feed: QuadFeed): Promise<string> {
  let text = '';
  for await (const quad of quads) if (feed.add(quad)) text = append(text, feed.flush());
  return append(text, feed.finish());
}
