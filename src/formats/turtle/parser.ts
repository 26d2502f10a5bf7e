import {
  type EncodedTerm,
  DEFAULT_GRAPH,
  depthOfTerm,
  encodeIri,
  encodeTriple,
} from '../../terms/encoded-term.js';
import { MAX_TRIPLE_DEPTH } from '../../terms/grammar.js';
import { RDF_NS } from '../../terms/namespaces.js';
import { RDF_FIRST, RDF_NIL, RDF_REST } from '../../terms/rdf-terms.js';
import { addTerm, errorAt, type ReadContext, tripleTooDeep } from '../input/reader.js';
import type { Cursor } from './cursor.js';
import { readDirective } from './directives.js';
import type { Lexer, Token } from './lexer.js';

/** How deeply brackets of all kinds may nest. Each open one costs memory. */
const MAX_NESTING = 100_000;

const REIFIES = encodeIri(`${RDF_NS}reifies`);

/** What comes next in a frame. */
type State =
  | 'subject'
  | 'predicate'
  /** After a subject that could be the name of a graph. */
  | 'predicate or graph'
  /** After a subject that is a statement by itself. */
  | 'predicate or end'
  | 'after semicolon'
  | 'object'
  | 'after object'
  | 'after tilde'
  | 'after reifier'
  | 'graph name'
  | 'graph';

/** A statement, or an open bracket in one. */
class Frame {
  subject = DEFAULT_GRAPH;
  predicate = DEFAULT_GRAPH;
  object = DEFAULT_GRAPH;
  /** The indexes in the batch, or -1. */
  subjectIndex = -1;
  predicateIndex = -1;
  /** The node that the brackets stand for, or the reifier that an annotation would be about. */
  node: EncodedTerm | undefined;

  constructor(
    readonly closer: '.' | ']' | ')' | '>>' | '|}',
    public state: State,
    readonly parent?: Frame,
  ) {}
}

/** The grammar of Turtle and TriG 1.2. It takes a token at a time, so that it can stop wherever a slice ends. */
export class Parser {
  /** How many brackets are open in the statement. */
  depth = 0;
  /** Whether the statement stands in the braces of a graph. */
  isInGraph = false;
  graph: EncodedTerm;
  private frame = new Frame('.', 'subject');
  private graphIndex = -1;

  constructor(
    private readonly allowsGraphs: boolean,
    private readonly cursor: Cursor,
    private readonly lexer: Lexer,
    private readonly context: ReadContext,
  ) {
    this.graph = context.graph;
  }

  get isBetweenStatements(): boolean {
    return this.depth === 0 && this.frame.state === 'subject';
  }

  /** For when the batch may have been taken. Outer frames have forgotten theirs already. */
  forgetIndexes(): void {
    this.graphIndex = this.frame.subjectIndex = this.frame.predicateIndex = -1;
  }

  abandonStatement(): void {
    this.frame = new Frame('.', 'subject');
    this.depth = 0;
  }

  take(token: Token): void {
    const { frame } = this;
    switch (frame.state) {
      case 'object':
        return this.takeObject(token, frame);
      case 'after object':
        return this.takeAfterObject(token, frame);
      case 'after semicolon':
        if (token === ';') return;
        return this.takePredicateOrEnd(token, frame);
      case 'predicate or end':
        return this.takePredicateOrEnd(token, frame);
      case 'subject':
        return this.takeSubject(token, frame);
      case 'predicate or graph':
        return token === '{' ? this.openGraph(frame.subject) : this.takePredicate(token, frame);
      case 'predicate':
        return this.takePredicate(token, frame);
      case 'after tilde':
        return this.takeReifier(token, frame);
      case 'after reifier':
        if (token !== '>>') throw this.lexer.expected('">>"');
        return this.close(frame);
      case 'graph name':
        if (token !== 'iri' && token !== 'blank') throw this.lexer.expected('the name of a graph');
        this.setSubject(frame, token, this.lexer.term);
        frame.state = 'graph';
        return;
      case 'graph':
        if (token !== '{') throw this.lexer.expected('"{"');
        return this.openGraph(frame.subject);
    }
  }

  private takeSubject(token: Token, frame: Frame): void {
    if (token === 'iri' || token === 'blank') return this.setSubject(frame, token, this.lexer.term);
    if (token === '<<') return this.open('>>', 'subject');
    if (frame.closer === '.') {
      if (token === '[') return this.openProperties();
      if (token === '(') return this.open(')', 'object');
      if (this.takeOutsideStatement(token)) return;
    }
    throw this.lexer.expected('a subject');
  }

  private takeOutsideStatement(token: Token): boolean {
    switch (token) {
      case '@prefix':
      case '@base':
      case '@version':
      case 'PREFIX':
      case 'BASE':
      case 'VERSION':
        this.leaveUnclosedGraph();
        readDirective(token, this.cursor, this.lexer, this.context.prefixes);
        return true;
      case 'GRAPH':
        this.requireGraphs();
        this.frame.state = 'graph name';
        return true;
      case '{':
        this.openGraph(this.context.graph);
        return true;
      case '}':
        if (!this.isInGraph) return false;
        this.closeGraph();
        return true;
      case 'end':
        if (!this.isInGraph) return true;
        this.closeGraph();
        throw this.cursor.errorAfterPrevious(
          'A graph is open at the end of the document, which may be cut off',
        );
      default:
        return false;
    }
  }

  private takePredicateOrEnd(token: Token, frame: Frame): void {
    if (token === 'iri' || !this.takeEnd(token, frame)) this.takePredicate(token, frame);
  }

  private takePredicate(token: Token, frame: Frame): void {
    if (token !== 'iri' && token !== 'a') throw this.lexer.expected('a predicate');
    frame.predicateIndex = this.lexer.termIndex();
    frame.predicate = this.lexer.term;
    frame.state = 'object';
  }

  private takeObject(token: Token, frame: Frame): void {
    const { lexer } = this;
    if (token === 'iri' || token === 'literal' || token === 'blank' || token === 'triple')
      return this.setObject(frame, lexer.term, lexer.termIndex());
    if (token === '<<') return this.open('>>', 'subject');
    if (frame.closer !== '>>') {
      if (token === '[') return this.openProperties();
      if (token === '(') return this.open(')', 'object');
    }
    if (frame.closer !== ')') throw lexer.expected('an object');
    if (token !== ')') throw lexer.expected('an item of the list or ")"');
    if (frame.node !== undefined) this.add(frame.subject, RDF_REST, RDF_NIL);
    frame.node ??= RDF_NIL;
    this.close(frame);
  }

  private takeAfterObject(token: Token, frame: Frame): void {
    if (token === '~') {
      frame.state = 'after tilde';
    } else if (frame.closer === '>>') {
      if (token !== '>>') throw this.lexer.expected('">>"');
      this.reify(frame, this.context.labels.anonymous());
      this.close(frame);
    } else if (token === ';') {
      frame.state = 'after semicolon';
    } else if (token === ',') {
      frame.state = 'object';
    } else if (token === '{|') {
      const reifier = frame.node ?? this.reify(frame, this.context.labels.anonymous());
      frame.node = undefined;
      this.open('|}', 'predicate');
      this.frame.subject = reifier;
    } else if (!this.takeEnd(token, frame)) {
      throw this.missingPunctuation(token, frame);
    }
  }

  private takeReifier(token: Token, frame: Frame): void {
    const isNamed = token === 'iri' || token === 'blank';
    this.reify(frame, isNamed ? this.lexer.term : this.context.labels.anonymous());
    frame.state = frame.closer === '>>' ? 'after reifier' : 'after object';
    if (!isNamed) this.take(token);
  }

  /** Takes the token if it ends the frame's list of predicates and objects. */
  private takeEnd(token: Token, frame: Frame): boolean {
    const endsGraph = token === '}' && this.isInGraph && frame.closer === '.';
    if (token !== frame.closer && !endsGraph) return false;
    if (frame.closer === '.') frame.state = 'subject';
    else this.close(frame);
    if (endsGraph) this.closeGraph();
    return true;
  }

  /** Where a line ends without its punctuation, the fault is there and not on the next line. */
  private missingPunctuation(token: Token, { closer }: Frame): Error {
    const { cursor, lexer } = this;
    const what = `"${closer}", ";" or ","`;
    if (token === 'end' || token === 'unknown' || cursor.startLine === cursor.previousLine)
      return lexer.expected(what);
    return cursor.errorAfterPrevious(
      `Expected ${what} before ${lexer.wordAt(cursor.start)} on line ${cursor.startLine}`,
    );
  }

  /** `source` is the subject's token, or its closing bracket. */
  private setSubject(frame: Frame, source: Token, subject: EncodedTerm): void {
    const isToken = source === 'iri' || source === 'blank';
    frame.subjectIndex = isToken ? this.lexer.termIndex() : -1;
    frame.subject = subject;
    if (frame.closer !== '.' || source === ')') frame.state = 'predicate';
    else frame.state = isToken ? 'predicate or graph' : 'predicate or end';
  }

  private setObject(frame: Frame, object: EncodedTerm, index: number): void {
    if (frame.closer === ')') {
      const cell = this.context.labels.anonymous();
      if (frame.node === undefined) frame.node = cell;
      else this.add(frame.subject, RDF_REST, cell);
      return this.addIndexes(this.indexOf((frame.subject = cell)), this.indexOf(RDF_FIRST), index);
    }
    frame.object = object;
    frame.node = undefined;
    frame.state = 'after object';
    if (frame.closer === '>>') return;
    if (frame.subjectIndex < 0) frame.subjectIndex = this.indexOf(frame.subject);
    if (frame.predicateIndex < 0) frame.predicateIndex = this.indexOf(frame.predicate);
    this.addIndexes(frame.subjectIndex, frame.predicateIndex, index);
  }

  private reify(frame: Frame, reifier: EncodedTerm): EncodedTerm {
    const { subject, predicate, object } = frame;
    if (depthOfTerm(object) === MAX_TRIPLE_DEPTH) throw tripleTooDeep(this.cursor.line);
    this.add(reifier, REIFIES, encodeTriple(subject, predicate, object));
    return (frame.node = reifier);
  }

  private openProperties(): void {
    this.open(']', 'predicate');
    this.frame.subject = this.context.labels.anonymous();
  }

  private open(closer: Frame['closer'], state: State): void {
    if (++this.depth > MAX_NESTING)
      throw errorAt('LIMIT', `Brackets may nest ${MAX_NESTING} deep at most`, this.cursor.line);
    this.frame.subjectIndex = this.frame.predicateIndex = -1;
    this.frame = new Frame(closer, state, this.frame);
  }

  /** Gives the term that a frame stands for to the frame around it. */
  private close({ closer, subject, node, parent }: Frame): void {
    const frame = (this.frame = parent!);
    this.depth--;
    if (closer === '|}') return;
    const term = closer === ']' ? subject : node!;
    if (frame.state === 'subject') this.setSubject(frame, closer, term);
    else this.setObject(frame, term, this.indexOf(term));
  }

  private openGraph(name: EncodedTerm): void {
    this.requireGraphs();
    this.leaveUnclosedGraph();
    this.isInGraph = true;
    this.graph = name;
    this.graphIndex = -1;
    this.frame.state = 'subject';
  }

  private closeGraph(): void {
    this.isInGraph = false;
    this.graph = this.context.graph;
    this.graphIndex = -1;
  }

  /** Graphs hold neither graphs nor directives, so one of those shows that a brace is missing. */
  private leaveUnclosedGraph(): void {
    if (!this.isInGraph) return;
    this.context.invalid.skip(this.cursor.errorAtToken('The graph before this has no closing "}"'));
    this.closeGraph();
  }

  private requireGraphs(): void {
    if (this.allowsGraphs) return;
    throw this.cursor.errorAtToken(
      'Turtle has no graphs. Read the document as "trig", unless it is Notation3',
    );
  }

  private add(subject: EncodedTerm, predicate: EncodedTerm, object: EncodedTerm): void {
    this.addIndexes(this.indexOf(subject), this.indexOf(predicate), this.indexOf(object));
  }

  private addIndexes(subject: number, predicate: number, object: number): void {
    if (this.graphIndex < 0) this.graphIndex = this.indexOf(this.graph);
    this.context.into.quad(subject, predicate, object, this.graphIndex);
  }

  private indexOf(term: EncodedTerm): number {
    return this.context.into.find(term) ?? addTerm(this.context, term, this.cursor.startLine);
  }
}
