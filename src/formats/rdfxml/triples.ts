import { depthOfTerm, type EncodedTerm, encodeTriple } from '../../terms/encoded-term.js';
import { MAX_TRIPLE_DEPTH } from '../../terms/grammar.js';
import { DROPPED } from '../input/quad-sink.js';
import { errorAt, tripleTooDeep } from '../input/reader.js';
import type { XmlTerms } from './terms.js';

/** Where the triples of RDF/XML go: into a triple term, to the batch, or aside while they may yet be taken back. */
export class Triples {
  /** Three terms for each triple that is held. */
  private held: EncodedTerm[] = [];
  private holds = 0;
  /** For each open `parseType="Triple"`, the triple found in it so far. */
  private readonly tripleTerms: (EncodedTerm | undefined)[] = [];

  constructor(
    private readonly terms: XmlTerms,
    private readonly graph: EncodedTerm,
  ) {}

  get heldCount(): number {
    return this.held.length / 3;
  }

  add(subject: EncodedTerm, predicate: EncodedTerm, object: EncodedTerm): void {
    const { tripleTerms, terms } = this;
    const innermost = tripleTerms.length - 1;
    if (innermost < 0) {
      if (this.holds > 0) this.held.push(subject, predicate, object);
      else terms.sink.add(subject, predicate, object, this.graph);
    } else if (tripleTerms[innermost] === undefined) {
      tripleTerms[innermost] = this.tripleTerm(subject, predicate, object);
    } else if (tripleTerms[innermost] !== DROPPED) {
      terms.dropTerm(errorAt('SYNTAX', 'A triple term has more than one triple', terms.line));
      this.spoilTripleTerm();
    }
  }

  tripleTerm(subject: EncodedTerm, predicate: EncodedTerm, object: EncodedTerm): EncodedTerm {
    if (subject === DROPPED || predicate === DROPPED || object === DROPPED) return DROPPED;
    if (depthOfTerm(object) === MAX_TRIPLE_DEPTH) throw tripleTooDeep(this.terms.line);
    return this.terms.sink.checked(encodeTriple(subject, predicate, object));
  }

  openTripleTerm(line: number): void {
    if (this.tripleTerms.push(undefined) > MAX_TRIPLE_DEPTH) throw tripleTooDeep(line);
  }

  closeTripleTerm(): EncodedTerm | undefined {
    return this.tripleTerms.pop();
  }

  /** After a fault inside a triple term, if one is open. */
  spoilTripleTerm(): void {
    if (this.tripleTerms.length > 0) this.tripleTerms[this.tripleTerms.length - 1] = DROPPED;
  }

  /** Holds triples until each call has its `release`. Returns a mark for `takeBack`. */
  hold(): number {
    this.holds++;
    return this.held.length;
  }

  takeBack(mark: number): void {
    this.held.length = mark;
  }

  release(): void {
    if (--this.holds > 0) return;
    const { held } = this;
    this.held = [];
    for (let at = 0; at < held.length; at += 3)
      this.terms.sink.add(held[at], held[at + 1], held[at + 2], this.graph);
  }
}
