import { describe } from '../errors/describe.js';
import { SixfoldError } from '../errors/error.js';
import { checkedReference, checkString, syntaxError } from './arguments.js';
import { ALLOWED, OFFENDERS, STRAY_PERCENT } from './characters.js';
import { BAD_ESCAPE, type SyntaxProblem } from './validate.js';

/** Where encoded text will stand. `segment` is one segment of a path; `data` is safe anywhere. */
export type IriComponent = 'userinfo' | 'host' | 'path' | 'segment' | 'query' | 'fragment' | 'data';

const NOT_ALLOWED = new Map(
  Object.entries(ALLOWED).map(([component, allowed]) => [component, new RegExp(`[^${allowed}]`, 'gu')]),
);

/** Escapes, as UTF-8, every "%" and every character that an IRI does not allow in `component`. */
export function percentEncode(text: string, component: IriComponent = 'data'): string {
  checkString(text, 'text');
  const pattern = NOT_ALLOWED.get(component);
  if (pattern) return escapeAll(text, pattern, 'text');
  throw new SixfoldError(
    'INVALID_ARGUMENT',
    `The component must be one of ${Object.keys(ALLOWED).join(', ')}, not ${describe(component)}.`,
  );
}

/** Decodes every escape, as UTF-8. A "+" stays. Throws `SYNTAX` for a broken escape or bytes that are not UTF-8. */
export function percentDecode(text: string): string {
  checkString(text, 'text');
  const decoded = decode(text);
  if (decoded === undefined) throw syntaxError('text', text, decodingProblem(text));
  return decoded;
}

/**
 * Escapes the characters outside ASCII of an IRI or a relative reference (RFC 3987, section 3.1). A host is escaped
 * too, not turned into Punycode.
 */
export function iriToUri(iri: string): string {
  checkedReference(iri);
  return iri.replace(/[^!-~]+/g, (run) => encodeURIComponent(run));
}

/** Escapes what a component does not allow, and keeps the escapes that it already has. */
export function fitComponent(text: string, component: keyof typeof OFFENDERS): string {
  return escapeAll(text, OFFENDERS[component], component);
}

function escapeAll(text: string, pattern: RegExp, role: string): string {
  const surrogate = text.search(/[\ud800-\udfff]/u);
  if (surrogate >= 0) {
    throw new SixfoldError(
      'INVALID_ARGUMENT',
      `The ${role} has a lone surrogate at column ${surrogate + 1}, which UTF-8 cannot encode.`,
      { column: surrogate + 1 },
    );
  }
  return text.replace(pattern, escapeCharacter);
}

function escapeCharacter(character: string): string {
  const escaped = encodeURIComponent(character);
  // encodeURIComponent leaves !'()* alone.
  return escaped === character ? `%${character.charCodeAt(0).toString(16).toUpperCase()}` : escaped;
}

function decode(text: string): string | undefined {
  try {
    return decodeURIComponent(text);
  } catch {
    return undefined;
  }
}

/** Finds the first fault of a text that does not decode, going one encoded character at a time. */
function decodingProblem(text: string): SyntaxProblem {
  let position = text.indexOf('%');
  while (!STRAY_PERCENT.test(text.slice(position, position + 3))) {
    const lead = parseInt(text.slice(position + 1, position + 3), 16);
    const end = position + 3 * (lead < 0xc0 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4);
    if (decode(text.slice(position, end)) === undefined) {
      return { position, message: 'the escaped bytes are not UTF-8' };
    }
    position = text.indexOf('%', end);
  }
  return { position, message: BAD_ESCAPE };
}
