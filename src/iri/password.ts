import { splitAuthority } from './authority.js';
import { splitIri } from './components.js';
import { referenceSyntaxProblem } from './validate.js';

/** Replaces what follows the first colon of the userinfo (RFC 3986, section 3.2.1). Takes any string. */
export function hidePassword(text: string): string {
  const slashes = text.indexOf('//');
  if (slashes < 0) return text;
  const colon = text.indexOf(':', slashes);
  // An invalid IRI may have a raw "/", "?" or "#" in its password, so there everything up to the last "@" goes.
  const end = referenceSyntaxProblem(text)
    ? text.lastIndexOf('@')
    : slashes + 2 + (splitAuthority(splitIri(text).authority ?? '').userinfo?.length ?? 0);
  return colon < 0 || colon + 1 >= end ? text : `${text.slice(0, colon + 1)}***${text.slice(end)}`;
}
