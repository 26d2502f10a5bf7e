/** n3's lexer, widened where it refuses what the grammar allows and a dump may hold. */
import Lexer from 'n3/src/N3Lexer.js';

/** n3 takes `@version` for the directive even after a string. Case means nothing in a tag, and does in a directive. */
class LanguageTagPattern extends RegExp {
  override exec(text: string): RegExpExecArray | null {
    const match = super.exec(text);
    if (match?.[1] === 'version') match[1] = 'VERSION';
    return match;
  }
}

export function createLexer(): Lexer {
  const lexer = new Lexer({ n3: false });
  // n3 allows one dot at a time in a blank node label, and the grammar a run.
  lexer._blank = new RegExp(lexer._blank.source.replace('(?:\\.?[', '(?:\\.*['), lexer._blank.flags);
  lexer._langcode = new LanguageTagPattern(lexer._langcode);
  return lexer;
}
