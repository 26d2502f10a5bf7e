import { joinIri, splitIri } from './components.js';
import { directoryOf, resolveUnchecked } from './resolve.js';

/**
 * Makes a function that shortens the IRIs in or below the directory of `base` to references that resolve back
 * exactly. Every other IRI is returned as it is.
 */
export function relativizer(base: string): (iri: string) => string {
  const parts = splitIri(base);
  const document = joinIri({ ...parts, fragment: undefined });
  const path = directoryOf(parts);
  // Parsers disagree on relative paths against a base such as urn:a:b, so it serves for fragments alone.
  const directory =
    path[0] === '/' ? joinIri({ scheme: parts.scheme, authority: parts.authority, path }) : '';

  function candidate(iri: string): string | undefined {
    if (iri === document || iri.startsWith(`${document}#`)) return iri.slice(document.length);
    if (!directory || !iri.startsWith(directory)) return undefined;
    const rest = iri.slice(directory.length);
    // Without "./" these would be read as the base's own path, a path from the root, or a scheme.
    return /^(?:$|[/?#]|[^/]*:)/.test(rest) ? `./${rest}` : rest;
  }

  return (iri) => {
    const reference = candidate(iri);
    return reference !== undefined && resolveUnchecked(reference, base) === iri ? reference : iri;
  };
}
