const XSD = 'http://www.w3.org/2001/XMLSchema#';
const NUMERIC = /#(decimal|double|float|(unsigned)?(byte|short|int|long)|\w*integer)$/i;

/** Each store chooses its own labels for blank nodes, so they all count as one. */
function asWritten(term) {
  if (term === undefined) return 'unbound';
  if (term.termType === 'BlankNode') return '_:';
  return `${term.termType} ${term.value} ${term.language?.toLowerCase()} ${term.datatype}`;
}

/** Gives equal numbers, booleans and instants the same text, whatever their lexical forms. */
function byValue(term) {
  if (!term?.datatype?.startsWith(XSD)) return asWritten(term);
  const { value, datatype } = term;
  if (NUMERIC.test(datatype)) return `number ${Math.fround(Number(value))}`;
  if (datatype === `${XSD}boolean`) return `boolean ${value === 'true' || value === '1'}`;
  if (datatype.startsWith(`${XSD}dateTime`)) return `instant ${Date.parse(value)}`;
  return asWritten(term);
}

/** 32-bit FNV-1a, with the high bits folded down so that sums of hashes mix well. */
function hash(text) {
  let state = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) state = Math.imul(state ^ text.charCodeAt(at), 0x01000193);
  return state ^ (state >>> 15);
}

/** A summary of rows of held terms that does not depend on the order of the rows. */
export function fingerprint(rows) {
  const digest = (describe) => rows.reduce((sum, row) => (sum + hash(row.map(describe).join('\n'))) >>> 0, 0);
  return { count: rows.length, asWritten: digest(asWritten), byValue: digest(byValue) };
}
