import { excerpt } from '../../errors/describe.js';
import type { Batch, Position } from '../../terms/batch.js';
import { DEFAULT_GRAPH, type EncodedTerm, isTripleTerm } from '../../terms/encoded-term.js';
import { termText } from '../../terms/term-text.js';
import { cannotWrite, INDENT, PIECE_LENGTH, type QuadWriter } from '../output/writer.js';
import { Compactor, type JsonKey } from './compactor.js';
import { OutputContext } from './output-context.js';

/** A node object ends once its values are this long, and the subject goes on in another. */
const MAX_NODE_LENGTH = 2 ** 16;

/** The node object that is being gathered. It is held back because a key may come only once in it. */
interface NodeObject {
  readonly subject: EncodedTerm;
  readonly compactor: Compactor;
  readonly values: Map<string, { key: JsonKey; texts: string[] }>;
  length: number;
}

/**
 * Writes flat JSON-LD as a stream: a node object for each run of quads with the same subject, and `@context`, `@type`
 * and `@id` in the order that streaming readers need. A node or a graph that cannot be spelt under the context sets
 * it aside with `"@context": null`, and is written with full IRIs.
 */
export class JsonLdWriter implements QuadWriter {
  private readonly compact: Compactor;
  private readonly full = new Compactor(new OutputContext({}));
  private output: string;
  /** Whether the open array has no item yet. */
  private isEmpty = true;
  private graph: EncodedTerm = DEFAULT_GRAPH;
  /** The one that is in force inside the open graph. */
  private compactor: Compactor;
  private node: NodeObject | undefined;

  constructor(private readonly context: OutputContext) {
    this.compactor = this.compact = new Compactor(context);
    const json = JSON.stringify(context.json, null, INDENT)?.replaceAll('\n', `\n${INDENT}`);
    this.output = `{\n${json ? `${INDENT}"@context": ${json},\n` : ''}${INDENT}${this.compact.graph}: [`;
  }

  check(term: EncodedTerm, position: Position): void {
    if (isTripleTerm(term)) {
      throw cannotWrite(
        `JSON-LD cannot hold the triple term ${excerpt(termText(term))}. Write TriG or N-Quads instead.`,
      );
    }
    if (!this.context.hasProtectedTerms || term === DEFAULT_GRAPH) return;
    if (position === 'predicate' ? this.compact.keys(term).length > 0 : this.compact.asObject(term)) return;
    throw cannotWrite(
      `The context would change the meaning of ${excerpt(termText(term))}, and its protected terms keep it from ` +
        'being set aside. Rename the term that captures it, or remove @protected.',
    );
  }

  *write({ terms, cells }: Batch): Generator<string, void> {
    for (let at = 0; at < cells.length; at += 4) {
      const graph = terms[cells[at + 3]];
      if (graph !== this.graph) this.moveTo(graph);
      this.add(terms[cells[at]], terms[cells[at + 1]], terms[cells[at + 2]]);
      if (this.output.length >= PIECE_LENGTH) yield this.take();
    }
    yield this.take();
  }

  *finish(): Generator<string, void> {
    this.moveTo(DEFAULT_GRAPH);
    yield `${this.take()}${this.isEmpty ? '' : `\n${INDENT}`}]\n}\n`;
  }

  private take(): string {
    const { output } = this;
    this.output = '';
    return output;
  }

  private add(subject: EncodedTerm, predicate: EncodedTerm, object: EncodedTerm): void {
    this.check(object, 'object');
    let { compactor } = this;
    const isOpen = this.node?.subject === subject && this.node.compactor === compactor;
    let entry = isOpen || compactor.identifier(subject) ? compactor.entry(predicate, object) : undefined;
    if (!entry) {
      this.check(subject, 'subject');
      this.check(predicate, 'predicate');
      compactor = this.full;
      entry = compactor.entry(predicate, object)!;
    }
    if (this.node?.subject !== subject || this.node.compactor !== compactor) this.closeNode();
    const node = (this.node ??= { subject, compactor, values: new Map(), length: 0 });
    const [key, text] = entry;
    const values = node.values.get(key.text);
    if (values) values.texts.push(text);
    else node.values.set(key.text, { key, texts: [text] });
    node.length += key.text.length + text.length;
    if (node.length >= MAX_NODE_LENGTH) this.closeNode();
  }

  private closeNode(): void {
    if (!this.node) return;
    const { subject, compactor, values } = this.node;
    this.node = undefined;
    const line = this.openObject(compactor);
    let types = '';
    let properties = '';
    for (const { key, texts } of values.values()) {
      const isList = texts.length > 1 || key.term?.isSet;
      const value = isList ? `[${line}${INDENT}${texts.join(`,${line}${INDENT}`)}${line}]` : texts[0];
      if (key === compactor.type) types = `${line}${key.text}: ${value},`;
      else properties += `,${line}${key.text}: ${value}`;
    }
    const id = `${line}${compactor.id}: ${compactor.identifier(subject)}`;
    this.output += `${types}${id}${properties}${line.slice(0, -INDENT.length)}}`;
  }

  /** Starts the next item of the open array, and gives what starts each line inside it. */
  private openObject(compactor: Compactor): string {
    const outer = `\n${INDENT.repeat(this.graph === DEFAULT_GRAPH ? 2 : 4)}`;
    const reset = compactor === this.compactor ? '' : `${outer}${INDENT}"@context": null,`;
    this.output += `${this.isEmpty ? '' : ','}${outer}{${reset}`;
    this.isEmpty = false;
    return outer + INDENT;
  }

  private moveTo(graph: EncodedTerm): void {
    this.closeNode();
    if (this.graph !== DEFAULT_GRAPH) this.output += `\n${INDENT.repeat(3)}]\n${INDENT.repeat(2)}}`;
    this.graph = DEFAULT_GRAPH;
    this.compactor = this.compact;
    if (graph === DEFAULT_GRAPH) return;
    this.check(graph, 'graph');
    const compactor = this.compact.identifier(graph) ? this.compact : this.full;
    const line = this.openObject(compactor);
    this.output += `${line}${compactor.id}: ${compactor.identifier(graph)},${line}${compactor.graph}: [`;
    this.graph = graph;
    this.compactor = compactor;
    this.isEmpty = true;
  }
}
