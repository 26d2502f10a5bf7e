/** How much of a document's start `foreignSyntax` needs. */
export const HEAD_LENGTH = 256;

const SIGNS: readonly (readonly [RegExp, string])[] = [
  [/^\s*<(?:!doctype\s+html|html[\s>])/i, 'an HTML page'],
  [/^\s*<(?:\?xml\s|!DOCTYPE\s|rdf:RDF\s)/, 'XML'],
  [/^\s*(?:\[\s*)?\{\s*"/, 'JSON'],
];

/** What a document that failed to parse is instead, where its start shows it. */
export function foreignSyntax(head: string): string | undefined {
  return SIGNS.find(([sign]) => sign.test(head))?.[1];
}
