/** Every view has an address of the form `#/name?parameters`. */
import type { Term } from '@rdfjs/types';
import { formatTerm } from '../terms/format-term.js';

export function addressOf(name: string, params: Record<string, string | undefined> = {}): string {
  const query = Object.entries(params)
    .filter((entry): entry is [string, string] => Boolean(entry[1]))
    .map((entry) => new URLSearchParams([entry]).toString().replaceAll('%3A', ':').replaceAll('%2F', '/'))
    .join('&');
  return `#/${name}${query && `?${query}`}`;
}

export const resourceAddress = (term: Term): string => addressOf('resource', { id: formatTerm(term) });

export function currentAddress(): { name: string; params: URLSearchParams } {
  const [, name, query] = /^#?\/?([^?]*)\??(.*)$/.exec(location.hash) ?? [];
  return { name, params: new URLSearchParams(query) };
}

/** Makes the address say what the view now shows, without opening the view again. */
export function rememberAddress(address: string): void {
  history.replaceState(null, '', address);
}
