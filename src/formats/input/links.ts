import { resolveUnchecked } from '../../iri/resolve.js';

const LINK = /<([^<>]*)>((?:[^<"]|"[^"]*")*)/g;
const PARAMETER = /;\s*([\w-]+)\s*=\s*(?:"([^"]*)"|([^\s;,]*))/g;

/** The first URL in a `Link` header (RFC 8288) that has this relation and, if given, this media type. */
export function linkedUrl(
  header: string | undefined,
  base: string | undefined,
  relation: string,
  type?: string,
): string | undefined {
  for (const [, target, rest] of header?.matchAll(LINK) ?? []) {
    const parameters = new Map(
      Array.from(rest.toLowerCase().matchAll(PARAMETER), ([, name, quoted, bare]) => [name, quoted ?? bare]),
    );
    if (
      parameters.get('rel')?.split(/\s+/).includes(relation) &&
      (!type || parameters.get('type') === type)
    ) {
      return base === undefined ? target : resolveUnchecked(target, base);
    }
  }
  return undefined;
}
