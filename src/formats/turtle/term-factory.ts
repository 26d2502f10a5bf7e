import {
  type EncodedTerm,
  type Direction,
  encodeIri,
  encodeLangString,
  encodeString,
  encodeTyped,
} from '../../terms/encoded-term.js';
import type { ReadContext } from '../input/reader.js';

/** An IRI, a blank node, a literal or the default graph on its way through n3. */
export class Atom {
  /** The term's index in the batch, which holds only while the reader is in this slice. */
  index = 0;
  slice = -1;

  constructor(
    readonly term: EncodedTerm,
    /** n3 reads this of prefixes and datatypes. */
    readonly value: string,
  ) {}

  /** n3 quotes this in errors. */
  get id(): string {
    return this.value;
  }
}

/** A statement, or a triple term. */
export class Statement {
  readonly id = '<<( … )>>';

  constructor(
    readonly subject: Atom,
    readonly predicate: Atom,
    readonly object: Atom | Statement,
    readonly graph: Atom,
  ) {}
}

/** As much of an RDF/JS factory as n3's parser uses. It encodes terms at once, with no RDF/JS term between. */
export class EncodedTermFactory {
  constructor(private readonly context: ReadContext) {}

  namedNode(iri: string): Atom {
    return new Atom(encodeIri(iri), iri);
  }

  blankNode(label?: string): Atom {
    const { labels } = this.context;
    return label === undefined ? new Atom(labels.anonymous(), '[]') : new Atom(labels.labelled(label), label);
  }

  literal(text: string, kind?: string | Atom | { language: string; direction: Direction }): Atom {
    if (kind === undefined) return new Atom(encodeString(text), text);
    if (typeof kind === 'string') return new Atom(encodeLangString(text, kind), text);
    if (kind instanceof Atom) return new Atom(encodeTyped(text, kind.value), text);
    return new Atom(encodeLangString(text, kind.language, kind.direction), text);
  }

  defaultGraph(): Atom {
    return new Atom(this.context.graph, '');
  }

  quad(subject: Atom, predicate: Atom, object: Atom | Statement, graph: Atom): Statement {
    return new Statement(subject, predicate, object, graph);
  }
}
