export const CHARACTER_ESCAPES: Partial<Record<string, string>> = {
  t: '\t',
  b: '\b',
  n: '\n',
  r: '\r',
  f: '\f',
  '"': '"',
  "'": "'",
  '\\': '\\',
};

const HEX = /^[0-9A-Fa-f]+$/;

/**
 * Replaces the escapes of a string or an IRI, which may have only the numeric ones. `fail` gets the offset and the
 * text of the first escape that is not valid.
 */
export function unescape(
  raw: string,
  within: 'string' | 'iri',
  fail: (offset: number, escape: string) => never,
): string {
  let text = '';
  let done = 0;
  for (let at = raw.indexOf('\\'); at >= 0; at = raw.indexOf('\\', done)) {
    const letter = raw[at + 1];
    const digits = letter === 'u' ? 4 : letter === 'U' ? 8 : 0;
    const end = at + 2 + digits;
    let character: string | undefined;
    if (digits === 0) character = within === 'string' ? CHARACTER_ESCAPES[letter] : undefined;
    else if (end <= raw.length) character = characterOf(raw.slice(at + 2, end));
    text += raw.slice(done, at) + (character ?? fail(at, raw.slice(at, end)));
    done = end;
  }
  return text + raw.slice(done);
}

/** An escape stands for a Unicode scalar value, so never for a surrogate, not even as half of a pair. */
export function characterOf(hex: string): string | undefined {
  const value = HEX.test(hex) ? parseInt(hex, 16) : Infinity;
  return value > 0x10ffff || (value >= 0xd800 && value <= 0xdfff) ? undefined : String.fromCodePoint(value);
}

/** Whether an odd number of backslashes comes before this position. */
export function isEscaped(text: string, at: number): boolean {
  let start = at;
  while (text[start - 1] === '\\') start--;
  return (at - start) % 2 === 1;
}
