// The package's main entry pulls in Node's streams. These two modules need nothing, but come without types.

declare module 'n3/src/N3Lexer.js' {
  export interface Token {
    readonly type: string;
    value: string;
    readonly line: number;
    /** The last line of a token that has several. */
    readonly endLine?: number;
    /** Columns, counted from 0. */
    readonly start: number;
    readonly end: number;
  }

  export default class Lexer {
    constructor(options: { n3: boolean });
    _blank: RegExp;
    _langcode: RegExp;
  }
}

declare module 'n3/src/N3Parser.js' {
  import type { default as Lexer, Token } from 'n3/src/N3Lexer.js';

  export interface ParseError extends Error {
    /** Without a token, the error is the lexer's. */
    readonly context: { readonly token?: Token; readonly line: number };
  }

  export default class Parser<Quad> {
    _graph: unknown;
    constructor(options: {
      format: string;
      lexer: Lexer;
      factory: { quad(...terms: never[]): Quad };
      blankNodePrefix: string;
      maxTripleTermDepth: number;
      parseUnsupportedVersions: boolean;
    });
    parse(
      input: { on(event: string, listener: (text?: string) => void): void },
      callbacks: {
        onQuad(error: ParseError | null, quad?: Quad | null): void;
        onToken(token: Token): void;
        onPrefix(name: string, iri: { value: string }): void;
        onComment(): void;
      },
    ): void;
  }
}
