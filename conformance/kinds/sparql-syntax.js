/** Requests that must, or must not, be taken. Each is run to its end on an empty store. */
import { extensionOf, readText } from '../files.js';

/** A well-formed request may still ask for an endpoint or a graph that is not there. */
const MISSING_THING = new Set(['NETWORK']);

async function failureOf(entry, stores) {
  const baseIri = entry.get('mf:action').value;
  const text = readText(baseIri);
  const store = await stores.open();
  try {
    if (extensionOf(baseIri) === 'ru') {
      await store.update(text, { baseIri });
    } else {
      const { rows, quads } = await store.query(text, { baseIri });
      await (rows ?? quads)?.toArray();
    }
    return undefined;
  } catch (error) {
    return error;
  }
}

export async function positiveSyntax(entry, { stores }) {
  const error = await failureOf(entry, stores);
  if (error && !MISSING_THING.has(error.code)) throw error;
}

export async function negativeSyntax(entry, { stores }) {
  const error = await failureOf(entry, stores);
  if (!error) throw new Error('The request was accepted.');
  if (error.code !== 'SYNTAX') throw error;
  if (!(error.line >= 1 && error.column >= 1)) throw new Error(`The error has no position: ${error.message}`);
}
