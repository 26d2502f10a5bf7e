/** The five parts of an IRI reference (RFC 3986, section 3). An absent part differs from an empty one. */
export interface Components {
  readonly scheme?: string;
  readonly authority?: string;
  readonly path: string;
  readonly query?: string;
  readonly fragment?: string;
}

const PARTS = /^(?:([A-Za-z][A-Za-z0-9+.-]*):)?(?:\/\/([^/?#]*))?([^?#]*)(?:\?([^#]*))?(?:#(.*))?$/s;

/** Splits any string; nothing is validated. */
export function splitIri(reference: string): Components {
  const [, scheme, authority, path, query, fragment] = PARTS.exec(reference)!;
  return { scheme, authority, path, query, fragment };
}

export function joinIri({ scheme, authority, path, query, fragment }: Components): string {
  return (
    (scheme === undefined ? '' : `${scheme}:`) +
    (authority === undefined ? '' : `//${authority}`) +
    path +
    (query === undefined ? '' : `?${query}`) +
    (fragment === undefined ? '' : `#${fragment}`)
  );
}

/**
 * Joins components whose dot segments were removed. That can leave "//" at the start of a path with no authority,
 * where it would be read as one; "/." before it keeps it a path.
 */
export function joinResolved(parts: Components): string {
  const ambiguous = parts.authority === undefined && parts.path.startsWith('//');
  return joinIri(ambiguous ? { ...parts, path: `/.${parts.path}` } : parts);
}
