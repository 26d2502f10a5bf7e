const EXCERPT_LENGTH = 80;

/** Quotes the start of a user's text for an error message. */
export function excerpt(text: string): string {
  return JSON.stringify(text.length > EXCERPT_LENGTH ? `${text.slice(0, EXCERPT_LENGTH)}…` : text);
}

export function isDomNode(value: object): boolean {
  return typeof Node === 'function' && value instanceof Node;
}

/** Names an unexpected value for an error message, without running any of its code. */
export function describe(value: unknown): string {
  if (typeof value === 'string') return `the string ${excerpt(value)}`;
  if (typeof value === 'function') return 'a function';
  if (Array.isArray(value)) return 'an array';
  if (value instanceof Promise) return 'a promise (is an await missing?)';
  if (typeof value === 'object' && value !== null) return isDomNode(value) ? 'a DOM node' : 'an object';
  return String(value);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** A URL for an error message, without the parts that may hold a credential. */
export function publicUrl(url: string): string {
  return url.split(/[?#]/, 1)[0].replace(/^([^/]*\/\/)[^/]*@/, '$1');
}
