import { describe, expect, it } from 'vitest';
import { compileExpression } from '../../../src/sparql/expressions/compile.js';
import { valueOf } from '../../../src/sparql/expressions/value.js';
import { parseRequest } from '../../../src/sparql/syntax/parse.js';
import { RDF_NS, XSD_NS } from '../../../src/terms/namespaces.js';
import * as hashes from '../../../src/sparql/hashes/feature.js';

export const PROLOGUE = `PREFIX : <urn:x:> PREFIX xsd: <${XSD_NS}> PREFIX rdf: <${RDF_NS}>`;

export const overLimit = expect.objectContaining({ code: 'LIMIT' });

export function newEnvironment() {
  return {
    now: new Date('2020-02-03T04:05:06.780Z'),
    baseIri: 'http://example.org/a/b',
    solution: 0,
    hashes,
  };
}

export function parse(text) {
  return parseRequest(`${PROLOGUE} SELECT (${text} AS ?result) {}`).where.input.expression;
}

/** The value of an expression or its text. `bindings` has codes by the names of variables. */
export function evaluate(expression, bindings = {}, environment = newEnvironment()) {
  const tree = typeof expression === 'string' ? parse(expression) : expression;
  const variables = Object.keys(bindings).map((name) => `?${name}`);
  return compileExpression(tree, variables, environment)(Object.values(bindings).map(valueOf));
}

/** The lines of a template, whose backslashes are left for the query to read. */
export function table({ raw: [text] }) {
  return text.trim().split(/\s*\n\s*/);
}

/**
 * Declares a test for each line. A line is `expression => term`, where the term is written as in a query and must
 * come out exactly so, or `expression => error`.
 */
export function behaves(behaviour, lines) {
  describe(behaviour, () => {
    it.each(lines)('%s', (line) => {
      const [expression, expected] = line.split(' => ');
      const code = expected === 'error' ? undefined : evaluate(expected).term;
      expect(evaluate(expression)?.term).toBe(code);
    });
  });
}
