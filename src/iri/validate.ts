/** The grammar of RFC 3987, section 2.2, checked in linear time. */
import { splitAuthority } from './authority.js';
import { OFFENDERS, PLAIN, STRAY_PERCENT } from './characters.js';
import { splitIri } from './components.js';
import { parseIpv6 } from './ipv6.js';

export interface SyntaxProblem {
  /** In UTF-16 code units, counted from 0. */
  position: number;
  /** A clause in lower case with no full stop, which does not repeat the position. */
  message: string;
}

export const BAD_ESCAPE = '"%" must be followed by two hexadecimal digits';

const TAIL = `[${PLAIN}:@/?%]*`;
/** The usual IRI: ASCII, with no userinfo and no IP literal. Its escapes are checked apart. */
const USUAL = new RegExp(
  `^[A-Za-z][A-Za-z0-9+.-]*:(?://[${PLAIN}]*(?::\\d*)?(?:[/?]${TAIL})?|(?!//)${TAIL})(?:#${TAIL})?$`,
);
const NOT_IN_IP_FUTURE = new RegExp(`[^${PLAIN}:]`);

/** With no loop in a regular expression, since a long match may overflow the engine's stack. */
function isIpFuture(address: string): boolean {
  const dot = address.indexOf('.');
  if (!/^v/i.test(address) || dot < 2 || dot === address.length - 1) return false;
  return !/[^0-9A-Fa-f]/.test(address.slice(1, dot)) && !NOT_IN_IP_FUTURE.test(address);
}

/** The first thing that keeps a string from being an `IRI`, or `undefined` if it is one. */
export function iriSyntaxProblem(iri: string): SyntaxProblem | undefined {
  if (isUsual(iri)) return undefined;
  const position = schemeLength(iri);
  if (position > 0 && iri[position] === ':') return componentsProblem(iri);
  if (/^[^/?#:]*:/.test(iri)) return characterProblem(iri, position, 0, 'scheme');
  return { position: 0, message: 'it does not start with a scheme such as "https:"' };
}

/** The same for an `IRI-reference`, which may be relative. */
export function referenceSyntaxProblem(reference: string): SyntaxProblem | undefined {
  // A colon in the first segment can only end a scheme.
  return /^[^/?#:]*:/.test(reference) ? iriSyntaxProblem(reference) : componentsProblem(reference);
}

export function isScheme(text: string): boolean {
  return text !== '' && schemeLength(text) === text.length;
}

/** Checks a host that stands at `offset` in its IRI. */
export function hostProblem(host: string, offset: number): SyntaxProblem | undefined {
  if (host[0] !== '[') return textProblem(host, offset, 'host');
  const end = host.indexOf(']');
  if (end < 0) return { position: offset, message: 'the "[" of the host is never closed' };
  const address = host.slice(1, end);
  if (!parseIpv6(address) && !isIpFuture(address)) {
    return { position: offset + 1, message: 'the host in brackets is not an IPv6 address' };
  }
  return end + 1 < host.length ? characterProblem(host, end + 1, offset, 'host after "]"') : undefined;
}

function isUsual(iri: string): boolean {
  return USUAL.test(iri) && !(iri.includes('%') && STRAY_PERCENT.test(iri));
}

function schemeLength(text: string): number {
  return /^[A-Za-z][A-Za-z0-9+.-]*/.exec(text)?.[0].length ?? 0;
}

function componentsProblem(reference: string): SyntaxProblem | undefined {
  const { scheme, authority, path, query, fragment = '' } = splitIri(reference);
  const afterScheme = scheme === undefined ? 0 : scheme.length + 1;
  const pathStart = afterScheme + (authority === undefined ? 0 : authority.length + 2);
  return (
    authorityProblem(authority ?? '', afterScheme + 2) ??
    textProblem(path, pathStart, 'path') ??
    textProblem(query ?? '', pathStart + path.length + 1, 'query') ??
    textProblem(fragment, reference.length - fragment.length, 'fragment')
  );
}

function authorityProblem(authority: string, offset: number): SyntaxProblem | undefined {
  const { userinfo, host, port = '' } = splitAuthority(authority);
  const hostStart = offset + (userinfo === undefined ? 0 : userinfo.length + 1);
  const nonDigit = port.search(/\D/);
  return (
    textProblem(userinfo ?? '', offset, 'userinfo') ??
    hostProblem(host, hostStart) ??
    (nonDigit < 0 ? undefined : characterProblem(port, nonDigit, hostStart + host.length + 1, 'port'))
  );
}

function textProblem(text: string, offset: number, place: keyof typeof OFFENDERS): SyntaxProblem | undefined {
  const at = text.search(OFFENDERS[place]);
  if (at < 0) return undefined;
  return text[at] === '%'
    ? { position: offset + at, message: BAD_ESCAPE }
    : characterProblem(text, at, offset, place);
}

function characterProblem(text: string, at: number, offset: number, place: string): SyntaxProblem {
  const message =
    place === 'scheme' && at === 0
      ? `a scheme starts with a letter, not ${nameOf(text, at)}`
      : `${nameOf(text, at)} is not allowed in the ${place}`;
  return { position: offset + at, message };
}

function nameOf(text: string, at: number): string {
  const point = text.codePointAt(at)!;
  if (point === 0x20) return 'a space';
  if (point > 0x20 && point < 0x7f) return JSON.stringify(text[at]);
  return `U+${point.toString(16).toUpperCase().padStart(4, '0')}`;
}
