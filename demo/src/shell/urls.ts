/** Every view has a URL of the form `#/name?parameters`. */
import type { Term } from '@rdfjs/types';
import { formatTerm } from '../terms/format-term.js';

export function urlOf(name: string, params: Record<string, string | undefined> = {}): string {
  const query = Object.entries(params)
    .filter((entry): entry is [string, string] => Boolean(entry[1]))
    .map((entry) => new URLSearchParams([entry]).toString().replaceAll('%3A', ':').replaceAll('%2F', '/'))
    .join('&');
  return `#/${name}${query && `?${query}`}`;
}

export const resourceUrl = (term: Term): string => urlOf('resource', { id: formatTerm(term) });

/** With a `tag`, the list beside the note has only the notes with that tag. */
export const noteUrl = (id: string, tag?: string): string => urlOf('', { note: id, tag });

export function currentRoute(): { name: string; params: URLSearchParams } {
  const [, name, query] = /^#?\/?([^?]*)\??(.*)$/.exec(location.hash) ?? [];
  return { name, params: new URLSearchParams(query) };
}

/** Makes the URL say what the view now shows, without opening the view again. */
export function rememberUrl(hash: string): void {
  history.replaceState(null, '', hash);
}
