/** Taking an IRI apart and putting one together. */
import { excerpt } from '../errors/describe.js';
import { SixfoldError } from '../errors/error.js';
import { checkOptions, type OptionRule, STRING } from '../errors/options.js';
import { checkedIri, checkedReference, checkString } from './arguments.js';
import { joinAuthority, splitAuthority } from './authority.js';
import { joinIri } from './components.js';
import { parseIpv6 } from './ipv6.js';
import { hidePassword } from './password.js';
import { fitComponent } from './percent.js';
import { hostProblem, isScheme } from './validate.js';

/** The components of an IRI as written, without their delimiters. An absent one differs from an empty one. */
export interface IriParts {
  /** Such as `https`. */
  scheme?: string;
  /** What stands before an `@` in the authority. */
  userinfo?: string;
  /** An IPv6 address has its brackets. */
  host?: string;
  /** Digits, which may be none or start with zeros. */
  port?: string;
  /** Is always there, and may be empty. */
  path: string;
  /** What follows the `?`. */
  query?: string;
  /** What follows the `#`. */
  fragment?: string;
}

/** What `buildIri` takes: any of the components, with the port as digits or a number. */
export interface IriPartsInput extends Partial<Omit<IriParts, 'port'>> {
  /** Digits, or a number. */
  port?: string | number;
}

const RULES: Record<keyof IriPartsInput, OptionRule> = {
  scheme: {
    expected: 'a letter followed by letters, digits, "+", "-" or ".", without the colon',
    accepts: (value) => typeof value === 'string' && isScheme(value),
  },
  userinfo: STRING,
  host: STRING,
  port: {
    expected: 'a whole number from 0 up, or a string of digits',
    accepts: (value) => (typeof value === 'string' || typeof value === 'number') && !/\D/.test(String(value)),
  },
  path: STRING,
  query: STRING,
  fragment: STRING,
};

/**
 * Splits an IRI or a relative reference, and decodes nothing. Throws `SYNTAX` with the `column` of a fault.
 *
 * @example
 * console.log(parseIri('https://example.org:8080/a?b#c').port); // 8080
 */
export function parseIri(iri: string): IriParts {
  const { scheme, authority, path, query, fragment } = checkedReference(iri);
  const { userinfo, host, port }: Partial<IriParts> =
    authority === undefined ? {} : splitAuthority(authority);
  return { scheme, userinfo, host, port, path, query, fragment };
}

/**
 * The inverse of `parseIri`. Characters that the userinfo, path, query or fragment does not allow are escaped, and
 * escapes are kept. A scheme, host or port that is not one is `INVALID_ARGUMENT`.
 */
export function buildIri(parts: IriPartsInput): string {
  checkOptions('buildIri', parts, RULES);
  const { scheme, path = '', query, fragment } = parts;
  const authority = buildAuthority(parts);
  return joinIri({
    scheme,
    authority,
    path: placePath(fitComponent(path, 'path'), scheme, authority),
    query: query && fitComponent(query, 'query'),
    fragment: fragment && fitComponent(fragment, 'fragment'),
  });
}

/** Sets the fragment, escaped as by `buildIri`. Without `fragment`, removes it. */
export function withFragment(iri: string, fragment?: string): string {
  const parts = checkedReference(iri);
  if (fragment !== undefined) checkString(fragment, 'fragment');
  return joinIri({ ...parts, fragment: fragment && fitComponent(fragment, 'fragment') });
}

/**
 * Replaces the password with `***`, for logs and screens. In an invalid IRI it hides everything from the first `:`
 * after `//` to the last `@`.
 */
export function maskPassword(iri: string): string {
  checkString(iri, 'IRI');
  return hidePassword(iri);
}

/** The segments of the path, not decoded: `['a', 'b', '']` for `/a/b/`, `['']` for `/`, and `[]` for an empty path. */
export function pathSegments(iri: string): string[] {
  const { path } = checkedReference(iri);
  return path === '' ? [] : path.slice(path[0] === '/' ? 1 : 0).split('/');
}

/**
 * What follows `prefix` in `iri`. It is `undefined` unless both have the same authority and the prefix ends at a
 * boundary: after one of `/ ? # : = _`, before one of `/ ? #`, or at the end. Nothing is normalised, dot segments
 * included.
 *
 * @example
 * console.log(iriSuffix('https://schema.org/name', 'https://schema.org/')); // name
 */
export function iriSuffix(iri: string, prefix: string): string | undefined {
  const sameAuthority = checkedIri(iri).authority === checkedIri(prefix, 'prefix').authority;
  if (!sameAuthority || !iri.startsWith(prefix)) return undefined;
  const suffix = iri.slice(prefix.length);
  return '/?#:=_'.includes(prefix.slice(-1)) || /^(?:[/?#]|$)/.test(suffix) ? suffix : undefined;
}

function buildAuthority({ userinfo, host, port }: IriPartsInput): string | undefined {
  if (host === undefined) {
    if (userinfo === undefined && port === undefined) return undefined;
    throw invalid('An IRI with a userinfo or a port needs a host.');
  }
  const written = parseIpv6(host) ? `[${host}]` : host;
  const problem = hostProblem(written, 0);
  if (problem)
    throw invalid(`The option host is invalid at column ${problem.position + 1}: ${problem.message}.`);
  return joinAuthority({
    userinfo: userinfo && fitComponent(userinfo, 'userinfo'),
    host: written,
    port: port?.toString(),
  });
}

/** Keeps the start of a path from being read as a scheme, as an authority, or as the end of one. */
function placePath(path: string, scheme?: string, authority?: string): string {
  if (authority !== undefined) return path === '' || path[0] === '/' ? path : `/${path}`;
  if (path.startsWith('//')) {
    throw invalid(`The path ${excerpt(hidePassword(path))} needs a host, or its "//" would be read as one.`);
  }
  return scheme === undefined && /^[^/:]*:/.test(path) ? `./${path}` : path;
}

function invalid(message: string): SixfoldError {
  return new SixfoldError('INVALID_ARGUMENT', message);
}
