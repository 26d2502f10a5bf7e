import { SixfoldError } from '../../errors/error.js';

/** Adds to a document that is wanted as one string. `streaming` names the call that has no such limit. */
export function appendText(text: string, piece: string, streaming: string): string {
  try {
    return text + piece;
  } catch (cause) {
    const message = `The document is too long for one string. Use ${streaming}, which streams.`;
    throw new SixfoldError('LIMIT', message, { cause });
  }
}
