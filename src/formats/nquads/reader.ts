import { asEncodedTerm, type EncodedTerm } from '../../terms/encoded-term.js';
import {
  addTerm,
  errorAt,
  MAX_PENDING_LENGTH,
  type PlainSyntax,
  type QuadReader,
  type ReadContext,
} from '../input/reader.js';
import { DOT, END_OF_LINE, HASH, LESS_THAN, LineScanner, UNDERSCORE } from './scanner.js';

/** The IRI that the previous line had in one position. No IRI is written as the empty string. */
class RecentIri {
  raw = '';
  index = 0;
}

/** Reads N-Quads and N-Triples, with no object for a quad or a term. */
export class NQuadsReader implements QuadReader {
  /** Whether a statement had a graph name, which rules out every other format. */
  hasGraphNames = false;
  hasTriples = false;
  private readonly scanner: LineScanner;
  /** Whole lines that are being read, and the unfinished line after them. */
  private lines = '';
  private pending = '';
  private subject = new RecentIri();
  private graph = new RecentIri();
  private defaultGraph: number | undefined;

  constructor(
    private readonly format: 'ntriples' | 'nquads',
    private readonly context: ReadContext,
    /** Returns if the line that caused the error is to be left out. */
    private readonly skip = (error: unknown): void => context.invalid.skip(error),
  ) {
    this.scanner = new LineScanner(context.labels);
  }

  write(text: string): void {
    // Only the new text is searched, so a long line costs linear time however it is cut.
    const end = endOfLastLine(text);
    if (end > 0) {
      this.lines = [this.pending, text.slice(0, end)].join('');
      this.pending = text.slice(end);
      this.readLines();
    } else {
      this.pending += text;
    }
    if (this.pending.length > MAX_PENDING_LENGTH) {
      throw errorAt(
        'LIMIT',
        `A line is over the limit of ${MAX_PENDING_LENGTH} characters`,
        this.scanner.line + 1,
      );
    }
  }

  end(): void {
    this.lines = this.pending;
    this.pending = '';
    this.readLines();
  }

  plainSyntax(): PlainSyntax | undefined {
    if (this.pending) return undefined;
    return {
      format: this.format,
      graph: this.context.graph,
      onRead: ({ lineCount, hasTriples, hasGraphNames }) => {
        this.scanner.line += lineCount;
        this.hasTriples ||= hasTriples;
        this.hasGraphNames ||= hasGraphNames;
      },
    };
  }

  /** While an error is handled: all the text that was written, from the start of the faulty line. */
  get unread(): string {
    return this.lines.slice(this.scanner.lineStart) + this.pending;
  }

  /** After an error was thrown: forgets what is `unread`, and expects the faulty line next. */
  rewind(): void {
    this.lines = this.pending = '';
    this.scanner.line--;
  }

  private readLines(): void {
    const { scanner } = this;
    this.subject = new RecentIri();
    this.graph = new RecentIri();
    this.defaultGraph = undefined;
    scanner.reset(this.lines);
    while (scanner.nextLine()) {
      const first = scanner.peek();
      if (first === END_OF_LINE || first === HASH) continue;
      try {
        if (first !== LESS_THAN && scanner.skipVersion()) this.expectEndOfLine();
        else this.readStatement();
      } catch (error) {
        this.skip(error);
      }
    }
    this.lines = '';
  }

  private readStatement(): void {
    const { scanner } = this;
    const { into } = this.context;
    const subject = this.resource(this.subject, 'subject');
    scanner.expectPredicate();
    const predicate = this.iri(scanner.rawIri());
    const object = scanner.isAtIri() ? this.iri(scanner.rawIri()) : this.term(scanner.object());
    const graph = this.graphName();
    if (scanner.peek() !== DOT) scanner.expected('"."');
    scanner.skip();
    this.expectEndOfLine();
    if (graph === undefined) this.hasTriples = true;
    else this.hasGraphNames = true;
    into.quad(subject, predicate, object, graph ?? (this.defaultGraph ??= into.term(this.context.graph)));
  }

  private graphName(): number | undefined {
    const next = this.scanner.peek();
    if (next !== LESS_THAN && next !== UNDERSCORE) return undefined;
    if (this.format === 'ntriples') {
      this.scanner.fail('Expected "." after the object. If this is a graph name, the format is "nquads"');
    }
    return this.resource(this.graph, 'graph name');
  }

  private expectEndOfLine(): void {
    const next = this.scanner.peek();
    if (next !== END_OF_LINE && next !== HASH) this.scanner.expected('the end of the line');
  }

  /** Subjects and graph names come in runs, and comparing with the previous line is cheaper than hashing. */
  private resource(recent: RecentIri, role: string): number {
    if (!this.scanner.isAtIri()) return this.term(this.scanner.resource(role));
    const raw = this.scanner.rawIri();
    if (raw !== recent.raw) {
      recent.index = this.iri(raw);
      recent.raw = raw;
    }
    return recent.index;
  }

  /** The batch holds valid encoded terms only, so an IRI that it has already needs no check. */
  private iri(raw: string): number {
    const { context } = this;
    return (
      context.into.find(asEncodedTerm(raw)) ?? addTerm(context, this.scanner.checkIri(raw), this.scanner.line)
    );
  }

  private term(encoded: EncodedTerm): number {
    return addTerm(this.context, encoded, this.scanner.line);
  }
}

function endOfLastLine(text: string): number {
  const afterLf = text.includes('\n') ? text.lastIndexOf('\n') + 1 : 0;
  return text.includes('\r', afterLf) ? text.lastIndexOf('\r') + 1 : afterLf;
}
