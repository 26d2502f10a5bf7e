import { SaxesParser, type SaxesTagPlain } from '@rubensworks/saxes';
import { excerpt } from '../../errors/describe.js';
import type { SixfoldError } from '../../errors/error.js';
import { type InvalidStatements, UNDECODED } from '../input/invalid-statements.js';
import { errorAt, MAX_PENDING_LENGTH } from '../input/reader.js';
import { countLineBreaks } from '../input/text-slices.js';
import { XML_NS } from '../xml-text.js';
import { Entities } from './entities.js';

/** OWL tools write a list as nested elements, two for each member. */
const MAX_ELEMENT_DEPTH = 100_000;

/** XML has no lone surrogates, so this noncharacter takes undecoded bytes through saxes. */
const STAND_IN = '\u{EFFFF}';
const EACH_UNDECODED = new RegExp(UNDECODED, 'gu');

interface XmlName {
  /** As written. */
  readonly name: string;
  readonly prefix: string;
  readonly local: string;
  /** Empty for none. */
  readonly namespace: string;
  readonly line: number;
}

interface XmlAttribute extends XmlName {
  readonly value: string;
}

export interface XmlElement extends XmlName {
  /** Without the namespace declarations. */
  readonly attributes: XmlAttribute[];
  readonly declared: [prefix: string, namespace: string][];
  /** What is wrong with one of its names, under the rules for namespaces. */
  readonly fault?: SixfoldError;
}

export interface XmlHandler {
  open(element: XmlElement): void;
  close(): void;
  text(text: string): void;
  /** A comment or a processing instruction, in canonical form. */
  aside(markup: string): void;
}

/** XML with namespaces and internal entities. Saxes knows no entities, and its namespaces cost a step for each level. */
export class XmlParser {
  private readonly saxes = new SaxesParser<{ xmlns: false }>();
  /** The namespaces that each prefix stands for in the open elements, innermost last. */
  private readonly bindings = new Map([['xml', [XML_NS]]]);
  private readonly elements: XmlElement[] = [];
  private hasStarted = false;
  private hasEnded = false;
  private lengthSinceMarkup = 0;
  /** Of the tag that is being read: its line, those of its attributes, and what is wrong with its names. */
  private tagLine = 1;
  private readonly attributeLines: number[] = [];
  private fault: SixfoldError | undefined;

  constructor(
    private readonly handler: XmlHandler,
    private readonly invalid: InvalidStatements,
  ) {
    const { saxes } = this;
    const entities = new Entities({ position: () => saxes.position, fail: this.fail.bind(this) });
    saxes.ENTITIES = new Proxy({}, { get: (_, name: string) => entities.resolve(name) });
    saxes.on('doctype', (doctype) => entities.declare(doctype));
    saxes.on('opentag', (tag) => this.open(tag));
    saxes.on('closetag', () => this.close());
    saxes.on('text', (text) => handler.text(this.restored(text)));
    saxes.on('cdata', (text) => handler.text(this.restored(text)));
    saxes.on('comment', (text) => handler.aside(`<!--${text}-->`));
    saxes.on('processinginstruction', ({ target, body }) =>
      handler.aside(`<?${target}${body && ` ${body}`}?>`),
    );
    saxes.makeError = (message) => {
      const cause = this.hasEnded ? 'The XML ends early, and may be cut off' : 'The XML is malformed';
      return errorAt('SYNTAX', `${cause}: ${message.replace(/\.$/, '')}`, saxes.line, saxes.column + 1);
    };
    // With any more calls of `on`, V8 makes a dictionary of the parser, which doubles the time of a load.
    const handlers = saxes as unknown as Record<'openTagStartHandler' | 'attributeHandler', () => void>;
    handlers.openTagStartHandler = () => {
      // Saxes has read the character after the name, which may be a line break.
      this.tagLine = saxes.column === 0 ? saxes.line - 1 : saxes.line;
      this.attributeLines.length = 0;
    };
    handlers.attributeHandler = () => this.attributeLines.push(saxes.line);
  }

  get line(): number {
    return this.saxes.line;
  }

  write(slice: string): void {
    let text = slice;
    if (!this.hasStarted) {
      // Templates and pasting leave blank lines before the declaration.
      text = slice.trimStart();
      this.saxes.line += countLineBreaks(slice.slice(0, slice.length - text.length));
      if (text === '') return;
      this.hasStarted = true;
    }
    this.lengthSinceMarkup += text.length;
    this.saxes.write(this.invalid.undecoded ? text.replace(EACH_UNDECODED, STAND_IN) : text);
    if (this.lengthSinceMarkup > MAX_PENDING_LENGTH) {
      this.fail(`No tag ends within ${MAX_PENDING_LENGTH} characters`, 'LIMIT');
    }
  }

  end(): void {
    this.hasEnded = true;
    this.saxes.close();
  }

  fail(problem: string, code: 'SYNTAX' | 'LIMIT' = 'SYNTAX'): never {
    throw errorAt(code, problem, this.saxes.line, this.saxes.column + 1);
  }

  private open(tag: SaxesTagPlain): void {
    this.lengthSinceMarkup = 0;
    if (this.elements.length === MAX_ELEMENT_DEPTH) {
      this.fail(`Elements may nest ${MAX_ELEMENT_DEPTH} deep at most`, 'LIMIT');
    }
    const declared: XmlElement['declared'] = [];
    const others: [name: string, line: number, value: string][] = [];
    let at = 0;
    for (const name in tag.attributes) {
      const [line, value] = [this.attributeLines[at++], this.restored(tag.attributes[name])];
      if (name !== 'xmlns' && !name.startsWith('xmlns:')) others.push([name, line, value]);
      else declared.push([name.slice('xmlns:'.length), value]);
    }
    for (const [prefix, namespace] of declared) {
      if (!this.bindings.get(prefix)?.push(namespace)) this.bindings.set(prefix, [namespace]);
    }
    this.fault = undefined;
    const { name, prefix, local, namespace, line } = this.qualify(tag.name, this.tagLine);
    const attributes = others.map((other) => this.qualify(...other));
    const element = { name, prefix, local, namespace, line, attributes, declared, fault: this.fault };
    this.elements.push(element);
    this.handler.open(element);
  }

  private close(): void {
    for (const [prefix] of this.elements.pop()!.declared) this.bindings.get(prefix)!.pop();
    this.handler.close();
  }

  /** A name with a value is an attribute's, to which the default namespace does not apply. */
  private qualify(name: string, line: number, value?: string): XmlAttribute {
    const colon = name.indexOf(':');
    const prefix = colon < 0 ? '' : name.slice(0, colon);
    const local = this.restored(name.slice(colon + 1));
    const namespace = prefix || value === undefined ? (this.bindings.get(prefix)?.at(-1) ?? '') : '';
    if (colon === 0 || local === '' || local.includes(':'))
      this.fault ??= errorAt('SYNTAX', `${excerpt(name)} is not a valid name`, line);
    if (prefix && !namespace)
      this.fault ??= errorAt('SYNTAX', `The prefix of ${excerpt(name)} is not declared`, line);
    return { name, prefix, local, namespace, line, value: value ?? '' };
  }

  private restored(text: string): string {
    return this.invalid.undecoded ? text.replaceAll(STAND_IN, UNDECODED) : text;
  }
}
