/** Triples with their abbreviations: lists, property lists, reified triples and annotations. */
import { excerpt } from '../../errors/describe.js';
import { encodeBlank, type EncodedTerm } from '../../terms/encoded-term.js';
import { RDF_FIRST, RDF_NIL, RDF_REIFIES, RDF_REST } from '../../terms/rdf-terms.js';
import type { Path, TemplateTerm, TermOrVariable } from '../algebra.js';
import { SyntaxFault } from './checks/fault.js';
import type { ParserState } from './parser-state.js';
import { readPath } from './paths.js';
import { acceptConstant, acceptVariable, fail, readIri, readPredicate } from './terms.js';
import type { Tokens } from './lexer/tokens.js';

/** What may stand in the triples of a pattern, a template or a block of data. */
export interface TripleRules {
  readonly noVariables?: boolean;
  readonly noBlankNodes?: boolean;
  /** Sees each blank node label while it is the current token. */
  readonly checkLabel?: (label: string) => void;
}

/** Takes each triple once its abbreviations are written out. Without `addPath`, paths are not allowed. */
export interface TripleSink {
  add(subject: TemplateTerm, predicate: TermOrVariable, object: TemplateTerm): void;
  addPath?(subject: TemplateTerm, path: Path, object: TemplateTerm): void;
}

const OBJECT = 'an object: a variable, an IRI, a literal or a blank node';
const TERM = 'a variable, an IRI, a literal or a blank node';

/** What is expected after a triple without a dot. */
export const AFTER_TRIPLE = '"}" or "." or ";" or ","';

function startsTriple({ kind }: Tokens): boolean {
  switch (kind) {
    case 'variable':
    case 'iri':
    case 'prefixedName':
    case 'blankNode':
    case 'string':
    case 'number':
    case 'TRUE':
    case 'FALSE':
    case '[':
    case '[]':
    case '(':
    case '()':
    case '<<':
    case '<<(':
      return true;
    default:
      return false;
  }
}

export class TripleParser {
  private readonly tokens: Tokens;

  constructor(
    private readonly state: ParserState,
    private readonly rules: TripleRules,
    private readonly sink: TripleSink,
  ) {
    this.tokens = state.tokens;
  }

  /** Reads triples for as long as dots separate them. Returns whether the last one has no dot after it. */
  readBlock(): boolean {
    const { tokens } = this;
    while (startsTriple(tokens)) {
      const hasOwnTriples = tokens.is('[') || tokens.is('(') || tokens.is('<<');
      const subject = this.readNode(TERM);
      if (!hasOwnTriples || this.startsVerb()) this.readProperties(subject);
      if (!tokens.accept('.')) return true;
    }
    return false;
  }

  /** The name of a GRAPH among quads. */
  readGraphName(): TermOrVariable {
    return (
      this.acceptVariable() ?? readIri(this.state, this.rules.noVariables ? 'an IRI' : 'a variable or an IRI')
    );
  }

  private startsVerb(): boolean {
    const { kind } = this.tokens;
    if (kind === 'prefixedName' || kind === 'iri' || kind === 'variable' || kind === 'a') return true;
    return this.sink.addPath !== undefined && (kind === '^' || kind === '!' || kind === '(');
  }

  private readProperties(subject: TemplateTerm): void {
    const { tokens } = this;
    do {
      const verb = this.readVerb();
      do this.readObject(subject, verb);
      while (tokens.accept(','));
      if (!tokens.is(';')) return;
      while (tokens.accept(';'));
    } while (this.startsVerb());
  }

  private readVerb(): TermOrVariable | Path {
    if (!this.sink.addPath || this.tokens.is('variable') || !this.startsVerb()) return this.readSimpleVerb();
    const path = readPath(this.state);
    return path.type === 'link' ? path.iri : path;
  }

  private readSimpleVerb(): TermOrVariable {
    const expected = this.rules.noVariables
      ? 'a predicate: an IRI or "a"'
      : 'a predicate: a variable, an IRI or "a"';
    return this.acceptVariable() ?? readPredicate(this.state, expected);
  }

  private readObject(subject: TemplateTerm, verb: TermOrVariable | Path): void {
    const { tokens, sink } = this;
    const object = this.readNode(this.rules.noVariables ? 'an object: an IRI or a literal' : OBJECT);
    if (typeof verb === 'string') sink.add(subject, verb, object);
    else sink.addPath!(subject, verb, object);
    while (tokens.is('~') || tokens.is('{|')) {
      if (typeof verb !== 'string')
        throw tokens.fault('A triple with a property path cannot have a reifier or an annotation.');
      const reifier = this.readReifier(tokens.start);
      sink.add(reifier, RDF_REIFIES, [subject, verb, object]);
      if (tokens.accept('{|')) {
        this.readProperties(reifier);
        tokens.expect('|}', '"|}" or ";" or ","');
      }
    }
  }

  /** A new blank node, unless a `~` names the reifier. `offset` is where the syntax that needs it starts. */
  private readReifier(offset: number): TermOrVariable {
    const named =
      this.tokens.accept('~') &&
      (this.acceptVariable() ?? this.state.prologue.acceptIri() ?? this.acceptBlankNode());
    return named || this.newBlankNode(offset);
  }

  /** Adds the triples inside a node, and returns the term that stands for it. */
  private readNode(expected: string): TemplateTerm {
    const { tokens } = this;
    switch (tokens.kind) {
      case '[': {
        const node = this.newBlankNode(tokens.start);
        tokens.advance();
        this.readProperties(node);
        tokens.expect(']', '"]" or ";" or ","');
        return node;
      }
      case '(':
        return this.readList();
      case '()':
        tokens.advance();
        return RDF_NIL;
      default:
        return this.readTermOrReifiedTriple(expected);
    }
  }

  private readList(): EncodedTerm {
    const { tokens, sink } = this;
    const { start } = tokens;
    const head = this.newBlankNode(start);
    tokens.advance();
    for (let cell = head; ;) {
      sink.add(cell, RDF_FIRST, this.readNode('")" or a member of the list'));
      const isLast = tokens.accept(')');
      const rest = isLast ? RDF_NIL : this.newBlankNode(start);
      sink.add(cell, RDF_REST, rest);
      if (isLast) return head;
      cell = rest;
    }
  }

  private readTermOrReifiedTriple(expected: string): TemplateTerm {
    const { tokens } = this;
    const { start } = tokens;
    if (!tokens.accept('<<')) return this.readTerm(expected);
    const triple = [
      this.readTermOrReifiedTriple(TERM),
      this.readSimpleVerb(),
      this.readTermOrReifiedTriple(TERM),
    ] as const;
    const reifier = this.readReifier(start);
    tokens.expect('>>');
    this.sink.add(reifier, RDF_REIFIES, triple);
    return reifier;
  }

  private readTerm(expected: string): TemplateTerm {
    const { state, tokens } = this;
    if (!tokens.accept('<<('))
      return (
        acceptConstant(state) ?? this.acceptVariable() ?? this.acceptBlankNode() ?? fail(state, expected)
      );
    const triple = [this.readTerm(TERM), this.readSimpleVerb(), this.readTerm(TERM)] as const;
    tokens.expect(')>>');
    return triple;
  }

  private acceptVariable(): TermOrVariable | undefined {
    const { tokens } = this;
    if (this.rules.noVariables && tokens.is('variable'))
      throw tokens.fault(
        `Unexpected ${excerpt(tokens.image())}; DATA takes no variables. To match a pattern, use WHERE.`,
      );
    return acceptVariable(this.state);
  }

  private acceptBlankNode(): EncodedTerm | undefined {
    const { tokens } = this;
    let node: EncodedTerm;
    if (tokens.is('[]')) {
      node = this.newBlankNode(tokens.start);
    } else if (tokens.is('blankNode')) {
      const label = tokens.image().slice(2);
      node = this.blankNode(label, tokens.start);
      this.rules.checkLabel?.(label);
    } else return undefined;
    tokens.advance();
    return node;
  }

  private newBlankNode(offset: number): EncodedTerm {
    return this.blankNode(this.state.scope.newLabel(), offset);
  }

  private blankNode(label: string, offset: number): EncodedTerm {
    if (this.rules.noBlankNodes)
      throw new SyntaxFault('A blank node cannot be deleted by name or made here; use a variable.', offset);
    return encodeBlank(label);
  }
}
