import { excerpt } from '../../errors/describe.js';

/** Entities may add this many characters to a document, and `EXPANSION_RATIO` more for each one that it has. */
const FREE_EXPANSION = 2 ** 22;
const EXPANSION_RATIO = 20;
const MAX_ENTITY_DEPTH = 32;

const PREDEFINED: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };
/** The start of a comment, an instruction or a declaration, or a quoted text, in which those mean nothing. */
const MARKUP = /<!--|<\?|<!ENTITY\s+([^\s%"']+)\s+(?:"([^"]*)"|'([^']*)')?|<![A-Z]+|"[^"]*"|'[^']*'/g;
const REFERENCE = /&([^\s&;]+);|[&<]/g;

interface EntityHost {
  /** How many characters of the document have been read. */
  position(): number;
  fail(problem: string, code?: 'LIMIT'): never;
}

/** The general entities of a DOCTYPE's internal subset. Nothing outside the document is ever read. */
export class Entities {
  /** An external entity has no text. */
  private readonly declared = new Map<string, string | undefined>();
  private readonly expanded = new Map(Object.entries(PREDEFINED));
  private readonly open = new Set<string>();
  private spent = 0;

  constructor(private readonly host: EntityHost) {}

  declare(doctype: string): void {
    let declaration = '';
    MARKUP.lastIndex = 0;
    for (let match; (match = MARKUP.exec(doctype));) {
      const [token, name, doubleQuoted, singleQuoted] = match;
      if (token === '<!--' || token === '<?') {
        const end = doctype.indexOf(token === '<?' ? '?>' : '-->', MARKUP.lastIndex);
        MARKUP.lastIndex = end < 0 ? doctype.length : end;
      } else if (token[0] === '<') {
        declaration = token;
        if (name && !this.declared.has(name)) this.declared.set(name, doubleQuoted ?? singleQuoted);
      } else if (declaration === '<!ATTLIST') {
        this.host.fail('The DOCTYPE gives an attribute a default value, which is not supported');
      }
    }
  }

  /** The text that `&name;` stands for. */
  resolve(name: string): string {
    const text = this.expanded.get(name) ?? this.expand(name);
    this.spent += text.length;
    if (this.spent > FREE_EXPANSION + EXPANSION_RATIO * this.host.position()) {
      this.host.fail(`Entities expand to over ${EXPANSION_RATIO} times the size of the document`, 'LIMIT');
    }
    return text;
  }

  private expand(name: string): string {
    const fail = (problem: string): never => this.host.fail(`The entity ${excerpt(name)} ${problem}`);
    if (!this.declared.has(name)) fail('is not declared in the document. An ampersand is written as &amp;');
    const value = this.declared.get(name) ?? fail('is external, and external entities are never fetched');
    if (this.open.has(name)) fail('refers to itself');
    if (this.open.size === MAX_ENTITY_DEPTH) {
      this.host.fail(`Entities may nest ${MAX_ENTITY_DEPTH} deep at most`, 'LIMIT');
    }
    const character = (reference: string): string =>
      characterOf(reference) ?? fail(`holds the invalid reference ${excerpt(`&${reference};`)}`);

    this.open.add(name);
    // XML 1.0, section 4.5: character references are replaced first, and the result is parsed again.
    const text = value
      .replace(/&(#\w+);/g, (_, reference: string) => character(reference))
      .replace(REFERENCE, (_, reference?: string) => {
        if (reference === undefined) return fail('holds markup, which is not supported');
        return reference[0] === '#' ? character(reference) : this.resolve(reference);
      });
    this.open.delete(name);
    this.expanded.set(name, text);
    return text;
  }
}

function characterOf(reference: string): string | undefined {
  const point = /^#(?:\d+|x[\da-fA-F]+)$/.test(reference) ? Number(`0${reference.slice(1)}`) : 0;
  const isValid = point > 0 && point <= 0x10ffff && (point < 0xd800 || point > 0xdfff);
  return isValid ? String.fromCodePoint(point) : undefined;
}
