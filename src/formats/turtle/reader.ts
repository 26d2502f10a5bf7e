import Parser, { type ParseError } from 'n3/src/N3Parser.js';
import { excerpt } from '../../errors/describe.js';
import type { SixfoldError } from '../../errors/error.js';
import { type EncodedTerm, encodeTriple } from '../../terms/encoded-term.js';
import { MAX_TRIPLE_DEPTH } from '../../terms/grammar.js';
import {
  addTerm,
  errorAt,
  MAX_PENDING_LENGTH,
  type ReadContext,
  type QuadReader,
  tripleTooDeep,
} from '../input/reader.js';
import { Atom, EncodedTermFactory, type Statement } from './term-factory.js';
import { createLexer } from './lexer.js';
import { TokenGuard } from './token-guard.js';

/** Reads Turtle and TriG with n3, which takes this for a stream and parses each slice before `write` returns. */
export class TurtleReader implements QuadReader {
  private readonly listeners = new Map<string, (text?: string) => void>();
  private readonly guard: TokenGuard;
  private slice = 0;
  private lengthSinceToken = 0;
  private hasEnded = false;
  /** The graph of the open block. n3 forgets it for the link to a triple term in a list. */
  private blockGraph: Atom | undefined;
  private lastToken = '';

  constructor(
    private readonly format: 'turtle' | 'trig',
    private readonly context: ReadContext,
    private readonly firstLine = 1,
  ) {
    this.guard = new TokenGuard(context.baseIri, firstLine - 1);
    const parser = new Parser({
      format,
      lexer: createLexer(),
      factory: new EncodedTermFactory(context),
      blankNodePrefix: '',
      maxTripleTermDepth: Infinity,
      parseUnsupportedVersions: true,
    });
    parser.parse(
      { on: (event, listener) => this.listeners.set(event, listener) },
      {
        onQuad: (error, statement) => {
          if (error) throw this.translate(error);
          if (statement) this.add(statement);
        },
        onToken: (token) => {
          this.lengthSinceToken = 0;
          // The parser acts on a brace after this has seen it, so the block changes at the token that follows.
          if (this.lastToken === '{') this.blockGraph = (parser._graph as Atom | null | '') || undefined;
          else if (this.lastToken === '}') this.blockGraph = undefined;
          if (token.type !== 'comment') this.lastToken = token.type;
          this.guard.inspect(token);
        },
        onPrefix: (name, iri) => context.prefixes.add(name, iri.value),
        onComment: () => {
          this.lengthSinceToken = 0;
        },
      },
    );
  }

  write(text: string): void {
    this.slice++;
    this.lengthSinceToken += text.length;
    this.listeners.get('data')!(text);
    if (this.lengthSinceToken > MAX_PENDING_LENGTH) {
      throw errorAt(
        'LIMIT',
        `No token ends within the next ${MAX_PENDING_LENGTH} characters`,
        this.guard.line,
      );
    }
  }

  end(): void {
    this.slice++;
    this.hasEnded = true;
    this.listeners.get('end')!();
  }

  private add({ subject, predicate, object, graph }: Statement): void {
    const { into } = this.context;
    into.quad(
      this.indexOf(subject),
      this.indexOf(predicate),
      object instanceof Atom
        ? this.indexOf(object)
        : addTerm(this.context, this.encode(object, 0), this.guard.line),
      this.indexOf(this.blockGraph ?? graph),
    );
  }

  /** n3 passes the same object for as long as `;`, `,` or a graph block repeats a term. */
  private indexOf(atom: Atom): number {
    if (atom.slice !== this.slice) {
      const { into } = this.context;
      atom.index = into.find(atom.term) ?? addTerm(this.context, atom.term, this.guard.line);
      atom.slice = this.slice;
    }
    return atom.index;
  }

  private encode(term: Atom | Statement, depth: number): EncodedTerm {
    if (term instanceof Atom) return term.term;
    if (depth === MAX_TRIPLE_DEPTH) throw tripleTooDeep(this.guard.line);
    return encodeTriple(term.subject.term, term.predicate.term, this.encode(term.object, depth + 1));
  }

  private translate({ message, context: { token, line } }: ParseError): SixfoldError {
    const problem = message.replace(/ on line \d+\.$/, '');
    if (!token) return this.lexerError(problem, this.firstLine - 1 + line);
    if (token.type === 'eof') {
      const cutOff = 'A statement or a graph is open at the end of the document, which may be cut off';
      return errorAt('SYNTAX', cutOff, this.guard.line, this.guard.column);
    }
    const isGraph = this.format === 'turtle' && (token.type === '{' || token.type === 'GRAPH');
    return this.guard.errorAt(token, isGraph ? 'Turtle has no graphs. Read the document as "trig"' : problem);
  }

  private lexerError(problem: string, line: number): SixfoldError {
    if (problem === 'Token too long') return errorAt('LIMIT', 'A token is too long to read', line);
    const found = problem.slice('Unexpected "'.length, -1);
    const advice = this.hasEnded ? ' near the end of the document, which may be cut off' : '';
    return errorAt('SYNTAX', `Unexpected ${excerpt(found)}${advice}`, line);
  }
}
