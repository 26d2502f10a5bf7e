/**
 * The parts of a term as plain strings. A library may hand out handles or lazy terms, and leave the cost of
 * making strings until they are read; timing this too puts all libraries at the same finishing line.
 */
function holdTerm(term) {
  const { termType, value } = term;
  return termType === 'Literal'
    ? { termType, value, language: term.language, datatype: term.datatype.value }
    : { termType, value };
}

/** Quads as rows of held terms. */
export const holdQuads = (quads) =>
  quads.map((quad) => [
    holdTerm(quad.subject),
    holdTerm(quad.predicate),
    holdTerm(quad.object),
    holdTerm(quad.graph),
  ]);

/** Solutions as rows of held terms, with undefined where a variable is unbound. */
export const holdRows = (rows, variables, termOf) =>
  rows.map((row) =>
    variables.map((name) => {
      const term = termOf(row, name);
      return term && holdTerm(term);
    }),
  );

/** A document of SPARQL results as rows of held terms. Of CSV, each line after the header counts as one term. */
export function holdDocument(text, format) {
  if (format === 'csv')
    return text
      .split('\r\n')
      .slice(1, -1)
      .map((value) => [{ termType: 'Line', value }]);
  const { head, results } = JSON.parse(text);
  const hold = ({ type, value, datatype, 'xml:lang': language }) => ({
    termType: type,
    value,
    language,
    datatype,
  });
  return results.bindings.map((row) => head.vars.map((name) => row[name] && hold(row[name])));
}
