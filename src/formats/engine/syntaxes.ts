/** Readers and writers for the engine, whose syntaxes are loaded on first use. */
import type { Call } from '../../engine/call.js';
import type { Feature } from '../../engine/features.js';
import { ignore } from '../../tasks/serial.js';
import type { QuadBatcher } from '../../terms/batch.js';
import { findFormat } from '../format.js';
import type { Chunk } from '../input/input.js';
import { type ReadOptions, readQuads, type ReadServices } from '../input/read.js';
import type { WriteOptions } from '../output/write-options.js';
import { configureWriters, syntaxesFor } from '../output/write.js';
import type { QuadWriter } from '../output/writer.js';
import { type SyntaxName, syntaxOf, type SyntaxReading, type SyntaxWriting } from '../syntax.js';

type Syntax = Feature & SyntaxReading & SyntaxWriting;

/** `readQuads`, with the call's syntaxes. */
export function readDocument(
  call: Call,
  chunks: AsyncIterable<Chunk>,
  into: QuadBatcher,
  options: ReadOptions,
  services: Omit<ReadServices, 'loadSyntax'>,
): AsyncGenerator<void> {
  // Fetched while the input is on its way. The reading asks again, and reports a failure.
  const format = options.format && findFormat(options.format);
  if (format) call.feature(syntaxOf(format)).catch(ignore);
  return readQuads(chunks, into, options, { ...services, loadSyntax: (name) => call.feature<Syntax>(name) });
}

export async function createWriter(call: Call, options: WriteOptions): Promise<QuadWriter> {
  const syntaxes: Partial<Record<SyntaxName, Syntax>> = {};
  for (const name of syntaxesFor(options)) syntaxes[name] = await call.feature<Syntax>(name);
  return configureWriters(options, syntaxes)();
}
