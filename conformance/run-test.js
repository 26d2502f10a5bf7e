import { toRdf } from './json-ld.js';
import { queryEvaluation } from './kinds/query-evaluation.js';
import { RDF_SYNTAX_KINDS } from './kinds/rdf-syntax.js';
import { negativeSyntax, positiveSyntax } from './kinds/sparql-syntax.js';
import { updateEvaluation } from './kinds/update-evaluation.js';
import { Stores } from './stores.js';

/**
 * How each type of test runs. A kind takes the manifest's entry and `{ sixfold, stores }`, throws if the test fails,
 * and may return `{ lenient: true }`.
 */
const KINDS = {
  PositiveSyntaxTest: positiveSyntax,
  PositiveSyntaxTest11: positiveSyntax,
  PositiveUpdateSyntaxTest: positiveSyntax,
  PositiveUpdateSyntaxTest11: positiveSyntax,
  NegativeSyntaxTest: negativeSyntax,
  NegativeSyntaxTest11: negativeSyntax,
  NegativeUpdateSyntaxTest: negativeSyntax,
  NegativeUpdateSyntaxTest11: negativeSyntax,
  QueryEvaluationTest: queryEvaluation,
  CSVResultFormatTest: queryEvaluation,
  UpdateEvaluationTest: updateEvaluation,
  JsonLdToRdfTest: toRdf,
  ...RDF_SYNTAX_KINDS,
};

/** Gives `{ problem }` for a test that fails. */
export async function runTest({ type, entry }, sixfold) {
  const stores = new Stores(sixfold);
  try {
    if (!KINDS[type]) throw new Error(`There is no way to run a ${type}.`);
    return (await KINDS[type](entry, { sixfold, stores })) ?? {};
  } catch (error) {
    const cause = error.code === 'INTERNAL' ? `\n${error.cause?.stack}` : '';
    return { problem: `${error.code ? `${error.code}: ` : ''}${error.message}${cause}` };
  } finally {
    await stores.deleteAll();
  }
}
