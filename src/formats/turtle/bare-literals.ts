/** The codes of the literals that Turtle reads back, datatype and all, from their bare lexical form. */

export const BARE_NUMBER =
  /^#(?:integer [+-]?\d+|decimal [+-]?\d*\.\d+|double [+-]?(?:\d+(?:\.\d*)?|\.\d+)[eE][+-]?\d+)$/;

export const BARE_LITERAL = new RegExp(`${BARE_NUMBER.source}|^#boolean (?:true|false)$`);
