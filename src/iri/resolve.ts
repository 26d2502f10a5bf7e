import { type Components, joinIri, splitIri } from './components.js';

const DOT_SEGMENT = /(?:^|\/)\.\.?(?:\/|$)/;

/** Resolves a reference by RFC 3986, section 5.2, and normalises nothing else. `base` must have a scheme. */
export function resolveUnchecked(reference: string, base: string): string {
  return joinIri(resolveComponents(splitIri(reference), splitIri(base)));
}

export function resolveComponents(reference: Components, base: Components): Components {
  const { scheme = base.scheme, authority, path, query, fragment } = reference;
  if (reference.scheme !== undefined || authority !== undefined) {
    return { scheme, authority, path: removeDotSegments(path), query, fragment };
  }
  if (path === '') return { ...base, query: query ?? base.query, fragment };
  const merged = path[0] === '/' ? path : directoryOf(base) + path;
  return { scheme, authority: base.authority, path: removeDotSegments(merged), query, fragment };
}

/** The path that a relative path is appended to (section 5.2.3). */
export function directoryOf({ authority, path }: Components): string {
  return authority !== undefined && path === '' ? '/' : path.slice(0, path.lastIndexOf('/') + 1);
}

/** Section 5.2.4, a segment at a time. Each kept segment carries the slash before it. */
export function removeDotSegments(path: string): string {
  if (!DOT_SEGMENT.test(path)) return path;
  const segments = path.split('/');
  const first = segments.findIndex((segment) => segment !== '.' && segment !== '..');
  if (first < 0) return '';
  const kept = [segments[first]];
  for (let at = first + 1; at < segments.length; at++) {
    const segment = segments[at];
    if (segment === '..') kept.pop();
    if (segment !== '.' && segment !== '..') kept.push(`/${segment}`);
    else if (at === segments.length - 1) kept.push('/');
  }
  return kept.join('');
}
