/** Reads a whole graph, or the result of a CONSTRUCT, from a SPARQL endpoint. */
import { SixfoldError } from '../../errors/error.js';
import { isVariable, type Query } from '../../sparql/algebra.js';
import { answer } from '../../sparql/query.js';
import type { Settings } from '../../sparql/runtime/context.js';
import { templateTerms } from '../../sparql/templates.js';
import type { Tables } from '../../storage/index.js';
import { type Batch, QuadBatcher } from '../../terms/batch.js';
import { DEFAULT_GRAPH, type EncodedTerm, isIriTerm, isResourceTerm } from '../../terms/encoded-term.js';
import { termText } from '../../terms/term-text.js';
import { type Rows, selectAll, type RemoteSelect } from './select-all.js';

/** What may hold a brace or a keyword that does not count: strings, IRIs, comments, and names. */
const TOKEN =
  /"""(?:[^"\\]|\\.|"(?!""))*"""|'''(?:[^'\\]|\\.|'(?!''))*'''|"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|<[^<>"{}|^`\s]*>|#.*|(?:[^\s{}<"'#\\]|\\.)+|[{}]/g;

export async function readEndpointGraph(
  settings: Settings,
  endpoint: string,
  graph: EncodedTerm,
): Promise<Batch> {
  const pattern = graph ? `GRAPH ${termText(graph)} { ?s ?p ?o }` : '?s ?p ?o';
  const rows = await selectAll(settings, endpoint, {
    prologue: '',
    dataset: '',
    pattern,
    variables: ['?s', '?p', '?o'],
    objects: ['?o'],
  });
  const batcher = new QuadBatcher();
  for (const [s, p, o] of rows) {
    if (!s || !isResourceTerm(s) || !p || !isIriTerm(p) || !o)
      throw new SixfoldError('NETWORK', 'The endpoint answered with a row that is no triple.');
    batcher.quad(batcher.term(s), batcher.term(p), batcher.term(o), batcher.term(DEFAULT_GRAPH));
  }
  return batcher.take();
}

/** A CONSTRUCT's answer can be neither paged nor counted, but its solutions can. So these are what is asked for. */
export function selectionOf(text: string, query: Query & { form: 'construct' }): RemoteSelect {
  const tokens = [...text.matchAll(TOKEN)].filter(([token]) => token[0] !== '#');
  const keyword = tokens.findIndex(([token]) => token.toUpperCase() === 'CONSTRUCT');
  let at = keyword + 1;
  // The short form has no template of its own.
  if (tokens[at][0] === '{')
    for (let depth = 1; depth > 0;) depth += Number(tokens[++at][0] === '{') - Number(tokens[at][0] === '}');
  while (tokens[at][0] !== '{') at++;

  const used = [...new Set(templateTerms(query.template).filter(isVariable))];
  if (used.length === 0 || used.some((variable) => variable[1] === '.')) {
    throw new SixfoldError(
      'INVALID_ARGUMENT',
      'The template of the query needs variables; in CONSTRUCT WHERE, in place of blank nodes too.',
    );
  }
  const { default: from = [], named = [] } = query.dataset ?? {};
  return {
    prologue: text.slice(0, tokens[keyword].index),
    dataset: [
      ...from.map((graph) => `FROM ${termText(graph)}`),
      ...named.map((graph) => `FROM NAMED ${termText(graph)}`),
    ].join(' '),
    pattern: `{ SELECT ${used.join(' ')} WHERE ${text.slice(tokens[at].index)}\n}`,
    variables: used,
    objects: used.filter((variable) => query.template.some(([, , object]) => object === variable)),
  };
}

/** Fills a CONSTRUCT's template with the rows of its selection. */
export async function constructFrom(
  tables: Tables,
  settings: Settings,
  query: Query & { form: 'construct' },
  { variables }: RemoteSelect,
  rows: Rows,
): Promise<Batch> {
  const where = { type: 'values' as const, variables, rows };
  const { execution, rows: triples } = answer(
    tables,
    { ...settings, queryBytes: Infinity },
    { ...query, where, dataset: undefined },
  );
  const batcher = new QuadBatcher();
  for await (const ids of triples) batcher.append(await execution.context.terms.read(ids));
  return batcher.take();
}
