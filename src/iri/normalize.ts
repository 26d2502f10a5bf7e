import { checkedIri } from './arguments.js';
import { joinAuthority, splitAuthority } from './authority.js';
import { ALLOWED } from './characters.js';
import { joinResolved } from './components.js';
import { formatIpv6, parseIpv6 } from './ipv6.js';
import { removeDotSegments } from './resolve.js';

const ESCAPE = /%[0-9A-Fa-f]{2}/g;
const UNRESERVED = new RegExp(`[${ALLOWED.data}]`);

/** In these schemes an empty path also means "/". */
const DEFAULT_PORTS = new Map([
  ['ftp', '21'],
  ['http', '80'],
  ['https', '443'],
  ['ws', '80'],
  ['wss', '443'],
]);

/**
 * Normalises case, percent-encoding, dot segments, IPv6 text and default ports (RFC 3986, sections 6.2.2 and
 * 6.2.3). Idempotent. In RDF the result is another IRI, unless it is the same string.
 */
export function normalizeIri(iri: string): string {
  const { scheme: writtenScheme, authority, path, query, fragment } = checkedIri(iri);
  const scheme = writtenScheme!.toLowerCase();
  const defaultPort = DEFAULT_PORTS.get(scheme);
  const meansRoot = path === '' && authority !== undefined && defaultPort !== undefined;
  return joinResolved({
    scheme,
    authority: authority && normalizeAuthority(authority, defaultPort),
    // Escapes go first, since "%2E" is a dot.
    path: meansRoot ? '/' : removeDotSegments(normalizeEscapes(path)),
    query: query && normalizeEscapes(query),
    fragment: fragment && normalizeEscapes(fragment),
  });
}

function normalizeAuthority(authority: string, defaultPort: string | undefined): string {
  const { userinfo, host, port } = splitAuthority(normalizeEscapes(authority));
  const digits = port?.replace(/^0+(?=\d)/, '');
  return joinAuthority({
    userinfo,
    host: normalizeHost(host),
    port: digits === '' || digits === defaultPort ? undefined : digits,
  });
}

function normalizeHost(host: string): string {
  const groups = host[0] === '[' ? parseIpv6(host.slice(1, -1)) : undefined;
  if (groups) return `[${formatIpv6(groups)}]`;
  return host.replace(/%..|[A-Z]+/g, (match) => (match[0] === '%' ? match : match.toLowerCase()));
}

function normalizeEscapes(text: string): string {
  return text.replace(ESCAPE, (escape) => {
    const character = String.fromCharCode(parseInt(escape.slice(1), 16));
    return UNRESERVED.test(character) ? character : escape.toUpperCase();
  });
}
