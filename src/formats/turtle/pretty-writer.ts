import { SixfoldError } from '../../errors/error.js';
import { type Batch, QuadBatcher, type Position } from '../../terms/batch.js';
import type { EncodedTerm } from '../../terms/encoded-term.js';
import { type QuadWriter, refuseNamedGraph } from '../output/writer.js';
import type { Abbreviator } from './abbreviator.js';
import { Outline } from './outline.js';
import { Printer } from './printer.js';

const MAX_QUADS = 2_000_000;
/** Of the distinct terms together. */
const MAX_CHARACTERS = 200_000_000;

export function checkPrettySize(quads: number, characters = 0): void {
  if (quads <= MAX_QUADS && characters <= MAX_CHARACTERS) return;
  throw new SixfoldError(
    'LIMIT',
    `Pretty output is made in memory, from at most ${MAX_QUADS} quads and ${MAX_CHARACTERS} characters of terms. ` +
      'Leave out the option pretty, or write one graph at a time.',
  );
}

/** Holds all quads until the end: only then is it known which blank nodes need a label. */
export class PrettyTurtleWriter implements QuadWriter {
  private readonly quads = new QuadBatcher();

  constructor(
    private readonly format: 'turtle' | 'trig',
    private readonly abbreviator: Abbreviator,
  ) {}

  check(term: EncodedTerm, position: Position): void {
    if (position === 'graph' && this.format === 'turtle') refuseNamedGraph('Turtle', term);
  }

  *write(batch: Batch): Generator<string, void> {
    const { terms, cells } = batch;
    for (let at = 3; at < cells.length; at += 4) this.check(terms[cells[at]], 'graph');
    let characters = this.quads.textLength;
    for (const term of terms) if (this.quads.find(term) === undefined) characters += term.length;
    checkPrettySize(this.quads.quadCount + cells.length / 4, characters);
    this.quads.append(batch);
    yield '';
  }

  *finish(): Generator<string, void> {
    const outline = new Outline(this.quads.take());
    // A chance for other work between the two long steps.
    yield '';
    yield* new Printer(outline, this.abbreviator).document();
  }
}
