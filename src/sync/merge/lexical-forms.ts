/** Many servers store a literal's value and not its text, so they give `007` back as `7`. That is nobody's edit. */
import { kindOfId, type Tables, type Tuples } from '../../storage/index.js';
import { type EncodedTerm, encodeXsd, isTypedLiteral, LITERAL } from '../../terms/encoded-term.js';
import { instantOfTerm } from '../../terms/instant.js';
import { numericOfTerm } from '../../terms/numeric.js';
import { filterRows, readTriples } from '../replica/triples.js';

const BOOLEANS = new Map([
  [encodeXsd('1', 'boolean'), encodeXsd('true', 'boolean')],
  [encodeXsd('true', 'boolean'), encodeXsd('true', 'boolean')],
  [encodeXsd('0', 'boolean'), encodeXsd('false', 'boolean')],
  [encodeXsd('false', 'boolean'), encodeXsd('false', 'boolean')],
]);

/** A text that is the same for all lexical forms of a term's value. Undefined for a literal whose value is not known here. */
export function canonicalValue(term: EncodedTerm): string | undefined {
  if (!isTypedLiteral(term)) return term;
  const numeric = numericOfTerm(term);
  if (numeric) {
    const { type, approximate } = numeric;
    const isRounded = (type === 'integer' || type === 'decimal') && Math.abs(approximate) >= 2 ** 53;
    return isRounded ? undefined : `number ${approximate}`;
  }
  const instant = instantOfTerm(term);
  return instant === undefined ? BOOLEANS.get(term) : `instant ${instant}`;
}

/**
 * The rows of each side for which the other has the same subject and predicate, and a literal with the same key.
 * By default that is the same value.
 */
export async function counterparts(
  tables: Tables,
  ours: Tuples,
  theirs: Tuples,
  keyOf: (literal: EncodedTerm) => string | undefined = canonicalValue,
): Promise<{ ours: Tuples; theirs: Tuples }> {
  const remote = literalsBeside(theirs, ours);
  const own = literalsBeside(ours, remote);
  const keysOf = async (rows: Tuples): Promise<(string | undefined)[]> =>
    (await readTriples(tables, rows)).map(([subject, predicate, object]) => {
      const key = keyOf(object);
      return key && `${subject} ${predicate} ${key}`;
    });
  const [ownKeys, remoteKeys] = [await keysOf(own), await keysOf(remote)];
  const shared = (rows: Tuples, keys: typeof ownKeys, others: Set<string | undefined>): Tuples =>
    filterRows(rows, (_, at) => keys[at / 4] !== undefined && others.has(keys[at / 4]));
  return {
    ours: shared(own, ownKeys, new Set(remoteKeys)),
    theirs: shared(remote, remoteKeys, new Set(ownKeys)),
  };
}

/** The rows with a literal whose subject and predicate are among those of `others`. */
function literalsBeside(rows: Tuples, others: Tuples): Tuples {
  if (others.length === 0) return others;
  const placeOf = (cells: Int32Array, at: number): string => `${cells[at]} ${cells[at + 1]}`;
  const places = new Set<string>();
  for (let at = 0; at < others.cells.length; at += 4) places.add(placeOf(others.cells, at));
  return filterRows(
    rows,
    (cells, at) => kindOfId(cells[at + 2]) === LITERAL && places.has(placeOf(cells, at)),
  );
}
