/** Brings the values of bound variables into the text of a SERVICE pattern. */
import { termText } from '../terms/term-text.js';
import { type EncodedTerm, isBlankTerm, isTripleTerm, partsOfTriple } from '../terms/encoded-term.js';
import { isVariable, type TermOrVariable, type Variable } from './algebra.js';

/** Enough of the grammar to find braces, variables and keywords in a pattern that is known to be valid. */
const PIECE = new RegExp(
  [
    /#[^\r\n]*/,
    /"""(?:[^"\\]+|\\.|"(?!""))*"""|'''(?:[^'\\]+|\\.|'(?!''))*'''/,
    /"(?:[^"\\]+|\\.)*"|'(?:[^'\\]+|\\.)*'/,
    /<[^ \t\r\n<>"{}|^`]*>/,
    /[?$][\w\u00B7-\uFFFF]+/,
    // Names and language tags are taken whole, so that `ex:same-as` and `@as` hold no keyword.
    /(?:[\w:@\u00B7-\uFFFF]|\\.)(?:[\w:.%\u00B7-\uFFFF-]+|\\.)*/,
    /\{\||\|\}|[^ \t\r\n]/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'g',
);

/** No endpoint can know such a term. */
export function holdsBlankNode(term: TermOrVariable): boolean {
  if (isVariable(term)) return false;
  return isBlankTerm(term) || (isTripleTerm(term) && partsOfTriple(term).some(holdsBlankNode));
}

interface Group {
  /** The index of the output's part that holds its VALUES clauses. */
  readonly slot: number;
  readonly seen: Set<Variable>;
  isSubquery: boolean;
}

/**
 * Starts each group that uses a bound variable with a VALUES clause for it, which also reaches the filters and
 * subqueries that one clause outside would not. `valueOf` is told whether the variable follows an AS.
 */
export function bindRemotePattern(
  pattern: string,
  valueOf: (variable: Variable, isAssigned: boolean) => EncodedTerm | undefined,
): string {
  const parts = [''];
  const groups: Group[] = [{ slot: 0, seen: new Set(), isSubquery: false }];
  let copied = 0;
  let previous = '';
  for (const { 0: piece, index } of pattern.matchAll(PIECE)) {
    if (piece[0] === '#') continue;
    const group = groups.at(-1)!;
    if (piece === '{') {
      parts.push(pattern.slice(copied, index + 1), '');
      copied = index + 1;
      groups.push({ slot: parts.length - 1, seen: new Set(), isSubquery: false });
    } else if (piece === '}') {
      groups.pop();
    } else if (/^select$/i.test(piece)) {
      group.isSubquery = true;
    } else if (/^[?$]./s.test(piece)) {
      const variable: Variable = `?${piece.slice(1)}`;
      const term = valueOf(variable, /^as$/i.test(previous));
      if (term !== undefined && !group.isSubquery && !group.seen.has(variable)) {
        parts[group.slot] += ` VALUES ${variable} { ${termText(term)} } `;
        group.seen.add(variable);
      }
    }
    previous = piece;
  }
  return parts.join('') + pattern.slice(copied);
}
