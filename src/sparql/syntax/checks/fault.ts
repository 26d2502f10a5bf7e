import { SixfoldError } from '../../../errors/error.js';

/** A breach of the syntax at an offset. Only the caller that has the text can turn that into a line and column. */
export class SyntaxFault extends Error {
  constructor(
    message: string,
    readonly offset: number,
  ) {
    super(message);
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
