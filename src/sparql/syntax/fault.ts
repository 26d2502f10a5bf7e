import { SixfoldError } from '../../errors/error.js';
import type { Located } from './tree.js';

/** A breach of the syntax at an offset. Only the caller that has the text can turn that into a line and column. */
export class Fault extends Error {
  readonly offset: number;

  constructor(message: string, at: number | Located) {
    super(message);
    this.offset = typeof at === 'number' ? at : startOf(at);
  }

  in(text: string): SixfoldError {
    const lineBreak = /\r\n?|\n/g;
    let line = 1;
    let lineStart = 0;
    while (lineBreak.test(text) && lineBreak.lastIndex <= this.offset) {
      line++;
      lineStart = lineBreak.lastIndex;
    }
    const column = this.offset - lineStart + 1;
    return new SixfoldError('SYNTAX', `Line ${line}, column ${column}: ${this.message}`, { line, column });
  }
}

/** Nodes that the parser makes up have no place in the text, and get 0. */
export function startOf({ loc }: Located): number {
  return 'start' in loc ? loc.start : 0;
}

export function endOf({ loc }: Located): number {
  return 'end' in loc ? loc.end : 0;
}
