/** Which IRIs name the members of a container. Both threads must agree on it. */

/** The URL to request for an IRI, if that lies below the container and has neither a query nor a fragment. */
export function urlIn(container: string, iri: string): string | undefined {
  if (/[?#]/.test(iri)) return undefined;
  try {
    const { href } = new URL(iri);
    return href.startsWith(container) && href !== container ? href : undefined;
  } catch {
    return undefined;
  }
}

export function documentUrlIn(container: string, iri: string): string | undefined {
  const url = urlIn(container, iri);
  return url?.endsWith('/') ? undefined : url;
}

/** The same for two URLs that differ only in what they percent-encode, as a server's listing and an app may. */
export function keyOfUrl(url: string): string {
  return url.replace(/(?:%(?!2f)[\da-f]{2})+/gi, (escapes) => {
    try {
      return decodeURIComponent(escapes);
    } catch {
      return escapes;
    }
  });
}

/** The container that a document or a container is in. */
export const parentOf = (url: string): string => url.slice(0, url.lastIndexOf('/', url.length - 2) + 1);
