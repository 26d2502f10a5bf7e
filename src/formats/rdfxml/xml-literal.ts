import type { XmlElement, XmlHandler } from './xml-parser.js';

const ESCAPES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\t': '&#x9;',
  '\n': '&#xA;',
  '\r': '&#xD;',
};

const escape = (text: string, special: RegExp): string => text.replace(special, (char) => ESCAPES[char]);
const attribute = (name: string, value: string): string => ` ${name}="${escape(value, /[&<"\t\n\r]/g)}"`;
const compare = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);

/** Writes the content of `parseType="Literal"` by Exclusive XML Canonicalization, with comments. */
export class XmlLiteral implements XmlHandler {
  value = '';
  /** The namespace that the output has declared for each prefix. */
  private readonly written = new Map([['', '']]);
  private readonly elements: { name: string; hidden: [string, string | undefined][] }[] = [];

  /** How many elements are open in it. */
  get depth(): number {
    return this.elements.length;
  }

  open(element: XmlElement): void {
    const { name, attributes } = element;
    const used = [element, ...attributes.filter(({ prefix }) => prefix)];
    const hidden: [string, string | undefined][] = [];
    this.value += `<${name}`;
    for (const { prefix, namespace } of used.sort((a, b) => compare(a.prefix, b.prefix))) {
      if (prefix === 'xml' || this.written.get(prefix) === namespace) continue;
      hidden.push([prefix, this.written.get(prefix)]);
      this.written.set(prefix, namespace);
      this.value += attribute(prefix ? `xmlns:${prefix}` : 'xmlns', namespace);
    }
    attributes.sort((a, b) => compare(a.namespace, b.namespace) || compare(a.local, b.local));
    this.value += `${attributes.map((each) => attribute(each.name, each.value)).join('')}>`;
    this.elements.push({ name, hidden });
  }

  close(): void {
    const { name, hidden } = this.elements.pop()!;
    for (const [prefix, namespace] of hidden) {
      if (namespace === undefined) this.written.delete(prefix);
      else this.written.set(prefix, namespace);
    }
    this.value += `</${name}>`;
  }

  text(text: string): void {
    this.value += escape(text, /[&<>\r]/g);
  }

  aside(markup: string): void {
    this.value += markup;
  }
}
