/** The functions whose results do not follow from their arguments. */
import { encodeBlank, encodeIri } from '../../../terms/encoded-term.js';
import { randomLabel } from '../../../terms/random-label.js';
import { type FunctionDefinition, type Environment, type Family, unary } from '../evaluator.js';
import { stringValue } from '../text.js';
import { floatingValue, valueOf } from '../value.js';

/** The random start of the labels that `BNODE` derives from strings in one run. */
const scopes = new WeakMap<Environment, string>();

const freshBlankNode: FunctionDefinition = () => {
  const scope = randomLabel();
  let serial = 0;
  return () => valueOf(encodeBlank(`${scope}n${serial++}`));
};

const namedBlankNode: FunctionDefinition = (args, environment) => {
  const scope = scopes.get(environment) ?? randomLabel();
  scopes.set(environment, scope);
  return unary((name) => {
    if (name.type !== 'string') return undefined;
    const digest = environment.hashes!.hexDigest('sha256', name.text);
    return valueOf(encodeBlank(`${scope}s${environment.solution}-${digest.slice(0, 32)}`));
  })(args, environment);
};

/** Version 4. `crypto.randomUUID` exists only in secure contexts. */
function randomUuid(): string {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  bytes[6] = 0x40 | (bytes[6] & 0x0f);
  bytes[8] = 0x80 | (bytes[8] & 0x3f);
  const hex = Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
  return hex.replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

export const GENERATORS: Family = {
  rand: () => () => floatingValue(Math.random(), 'double'),
  uuid: () => () => valueOf(encodeIri(`urn:uuid:${randomUuid()}`)),
  struuid: () => () => stringValue(randomUuid()),
  bnode: (args, environment) => (args.length === 0 ? freshBlankNode : namedBlankNode)(args, environment),
};
