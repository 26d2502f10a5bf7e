/** Between IRIs and relative references, with checked arguments. */
import { checkedIri, checkedReference } from './arguments.js';
import { type Components, joinResolved, splitIri } from './components.js';
import { directoryOf, removeDotSegments, resolveComponents } from './resolve.js';

/**
 * Resolves a reference by RFC 3986, section 5.2, which removes dot segments and normalises nothing else.
 *
 * @example
 * console.log(resolveIri('../ada', 'https://example.org/people/all/')); // https://example.org/people/ada
 */
export function resolveIri(reference: string, base: string): string {
  return joinResolved(
    resolveComponents(checkedReference(reference, 'reference'), checkedIri(base, 'base IRI')),
  );
}

/**
 * The shortest reference that resolves against `base` to exactly `iri`. Where there is none, because resolving would
 * remove the dot segments of `iri`, it is returned as it is.
 *
 * @example
 * console.log(relativizeIri('https://example.org/a#me', 'https://example.org/a')); // #me
 */
export function relativizeIri(iri: string, base: string): string {
  const target = checkedIri(iri);
  const from = checkedIri(base, 'base IRI');
  const { authority, path, query, fragment } = target;
  // The least bound to a location come first, and win a tie.
  const candidates: Components[] = [
    { path: '', fragment },
    { path: '', query, fragment },
    { path: relativePath(removeDotSegments(path), removeDotSegments(directoryOf(from))), query, fragment },
  ];
  if (path[0] === '/') candidates.push({ path, query, fragment });
  if (authority !== undefined) candidates.push({ authority, path, query, fragment });
  const shortestFirst = candidates.map(joinResolved).sort((a, b) => a.length - b.length);
  const resolvesBack = (reference: string) =>
    joinResolved(resolveComponents(splitIri(reference), from)) === iri;
  return shortestFirst.find((reference) => reference.length <= iri.length && resolvesBack(reference)) ?? iri;
}

/** Climbs from `directory` to the deepest directory that it shares with `path`, then descends. */
function relativePath(path: string, directory: string): string {
  let shared = 0;
  for (let at = 0; at < directory.length && directory[at] === path[at]; at++) {
    if (path[at] === '/') shared = at + 1;
  }
  const climb = '../'.repeat(directory.slice(shared).split('/').length - 1);
  const rest = path.slice(shared);
  if (rest === '') return climb.slice(0, -1) || '.';
  // Without "./" these would be read as a path from the root, or a scheme.
  return climb === '' && /^(?:\/|[^/:]*:)/.test(rest) ? `./${rest}` : climb + rest;
}
