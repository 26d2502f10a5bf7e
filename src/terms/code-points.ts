/** Orders strings by code point. `<` orders by UTF-16 unit, which puts emoji before U+FFFD. */
export function compareCodePoints(a: string, b: string): number {
  if (a === b) return 0;
  const shorter = Math.min(a.length, b.length);
  let at = 0;
  while (at < shorter && a.charCodeAt(at) === b.charCodeAt(at)) at++;
  if (at === shorter) return a.length < b.length ? -1 : 1;
  return a.codePointAt(at)! < b.codePointAt(at)! ? -1 : 1;
}
