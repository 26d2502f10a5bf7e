import canonicalize from 'canonicalize';
import { excerpt } from '../../errors/describe.js';
import { type EncodedTerm, type Direction, encodeIri } from '../../terms/encoded-term.js';
import { RDF_NS, XSD_NS } from '../../terms/namespaces.js';
import type { QuadSink } from '../input/quad-sink.js';
import { LOSSY_ADVICE } from '../input/reader.js';
import { type LongInteger, numberLiteral } from './numbers.js';

/** A node, a value or a list in expanded form. Any other key is a property, with an array of these. */
export interface Expanded {
  readonly '@id'?: string | null;
  readonly '@type'?: string | (string | null)[];
  readonly '@value'?: unknown;
  readonly '@language'?: string;
  readonly '@direction'?: Direction;
  readonly '@list'?: Expanded[];
  readonly '@graph'?: Expanded[];
  readonly '@included'?: Expanded[];
  readonly '@reverse'?: Record<string, Expanded[]>;
}

const [TYPE, FIRST, REST, NIL] = ['type', 'first', 'rest', 'nil'].map((local) => encodeIri(RDF_NS + local));

/**
 * Turns expanded JSON-LD into quads. The specification merges all nodes into a map first, which only removes
 * repeats, and takes jsonld.js quadratic time in the values of a property.
 */
export class NodeQuads {
  constructor(
    private readonly sink: QuadSink,
    private readonly lossy: boolean,
  ) {}

  /** Adds all that a node says, and returns the node. */
  node(node: Expanded, graph: EncodedTerm): EncodedTerm {
    const subject = this.resource(node['@id']);
    for (const [key, value] of Object.entries(node)) {
      if (key === '@type') {
        for (const type of [node[key]].flat()) this.sink.add(subject, TYPE, this.resource(type), graph);
      } else if (key === '@graph' || key === '@included') {
        for (const inner of node[key]!) this.member(inner, key === '@graph' ? subject : graph);
      } else if (key === '@reverse') {
        for (const [property, subjects] of Object.entries(node[key]!)) {
          const predicate = this.predicate(property);
          for (const inner of subjects) this.add(this.node(inner, graph), predicate, subject, graph);
        }
      } else if (key[0] !== '@') {
        const predicate = this.predicate(key);
        for (const inner of value as Expanded[])
          this.add(subject, predicate, this.object(inner, graph), graph);
      }
    }
    return subject;
  }

  /** A null stands for an identifier that looked like a keyword. */
  private resource(id: string | null | undefined): EncodedTerm {
    if (id === null) this.sink.fail('An @id or a @type looks like a keyword, or is a term that maps to null');
    if (id === undefined || id.startsWith('_:')) return this.sink.blank(id?.slice(2));
    return this.sink.iri(id);
  }

  private member(item: Expanded, graph: EncodedTerm): void {
    if (!('@value' in item || '@list' in item)) this.node(item, graph);
    else if (!this.lossy) this.sink.fail(`A value stands in a graph, outside any property. ${LOSSY_ADVICE}`);
  }

  private add(
    subject: EncodedTerm,
    predicate: EncodedTerm | undefined,
    object: EncodedTerm,
    graph: EncodedTerm,
  ): void {
    if (predicate) this.sink.add(subject, predicate, object, graph);
  }

  private predicate(key: string): EncodedTerm | undefined {
    if (!key.startsWith('_:')) return this.sink.iri(key);
    if (this.lossy) return undefined;
    this.sink.fail(`The property ${excerpt(key)} is a blank node, which RDF does not allow. ${LOSSY_ADVICE}`);
  }

  private object(item: Expanded, graph: EncodedTerm): EncodedTerm {
    if ('@value' in item) return this.literal(item);
    return item['@list'] ? this.list(item['@list'], graph) : this.node(item, graph);
  }

  private list(items: Expanded[], graph: EncodedTerm): EncodedTerm {
    const cells = [...items.map(() => this.sink.blank()), NIL];
    items.forEach((item, at) => {
      this.sink.add(cells[at], FIRST, this.object(item, graph), graph);
      this.sink.add(cells[at], REST, cells[at + 1], graph);
    });
    return cells[0];
  }

  private literal(item: Expanded): EncodedTerm {
    const { sink } = this;
    const value = item['@value'];
    const type = item['@type'];
    if (Array.isArray(type)) sink.fail('A value has a list of types');
    const datatype = type as string | undefined;
    if (datatype === '@json') return sink.typed(canonicalize(value)!, `${RDF_NS}JSON`);
    if (typeof value === 'boolean') return sink.typed(String(value), datatype ?? `${XSD_NS}boolean`);
    if (typeof value !== 'string')
      return sink.typed(...numberLiteral(value as number | LongInteger, datatype));
    return datatype ? sink.typed(value, datatype) : sink.string(value, item['@language'], item['@direction']);
  }
}
