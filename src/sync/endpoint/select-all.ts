/** Reads all rows of a pattern from a SPARQL endpoint that may cut its answers short without a word. */
import type * as RDF from '@rdfjs/types';
import { publicUrl } from '../../errors/describe.js';
import { SixfoldError } from '../../errors/error.js';
import type { Variable } from '../../sparql/algebra.js';
import type { Settings } from '../../sparql/runtime/context.js';
import { ignore } from '../../tasks/serial.js';
import { type EncodedTerm, isBlankTerm, valueOfTerm } from '../../terms/encoded-term.js';
import { exactColumns, exactLiteral, exactVariables } from './exact-literals.js';

export interface RemoteSelect {
  readonly prologue: string;
  /** FROM and FROM NAMED. */
  readonly dataset: string;
  readonly pattern: string;
  readonly variables: readonly Variable[];
  /** Those of the variables whose values may be literals. */
  readonly objects: readonly Variable[];
}

export type Rows = (EncodedTerm | undefined)[][];

const PAGE_ROWS = 10_000;
const ATTEMPTS = 3;

/** A label that a server makes up for one answer, and gives to another node in the next. */
const COUNTED_LABEL = /^\D{0,8}\d{1,3}$/;

/** Every distinct row, or `NETWORK`: never a part of them. */
export async function selectAll(
  settings: Settings,
  endpoint: string,
  selection: RemoteSelect,
): Promise<Rows> {
  const fail = (problem: string): SixfoldError =>
    new SixfoldError('NETWORK', `The graph at ${publicUrl(endpoint)} ${problem} Nothing was changed.`);
  const read = async (filter: string, mostAtOnce = PAGE_ROWS): Promise<Rows | undefined> => {
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      const rows = await new PagedRead(settings, endpoint, {
        ...selection,
        pattern: `${selection.pattern} ${filter}`,
      }).all(mostAtOnce);
      if (rows !== 'shifted') return rows;
    }
    throw fail('could not be read whole: it keeps changing, or the server does not page it consistently.');
  };
  const all = await read('');
  if (all) return all;

  // Blank nodes cannot be followed from one answer to the next, so they must all come in one.
  const hasBlank = selection.variables
    .map((variable) => `(BOUND(${variable}) && isBlank(${variable}))`)
    .join(' || ');
  const [ground, blank] = [await read(`FILTER(!(${hasBlank}))`), await read(`FILTER(${hasBlank})`, Infinity)];
  if (ground && blank) return ground.concat(blank);
  throw fail('has more triples with blank nodes than the server gives in one answer.');
}

class PagedRead {
  private readonly blankNodes = new Map<string, RDF.BlankNode>();
  private readonly names: string;
  private readonly distinct: string;

  constructor(
    private readonly settings: Settings,
    private readonly endpoint: string,
    private readonly selection: RemoteSelect,
  ) {
    this.names = selection.variables.join(' ');
    this.distinct = `SELECT DISTINCT ${this.names} WHERE { ${selection.pattern} }`;
  }

  /** Undefined if it takes several answers and their blank nodes cannot be told to be the same. */
  async all(mostAtOnce: number): Promise<Rows | 'shifted' | undefined> {
    const count = await this.count();
    if (count === 0) return [];
    let rows: Rows | 'shifted' | undefined =
      count <= mostAtOnce ? await this.rows(this.distinct, `LIMIT ${count + 1}`) : [];
    if (rows.length < count) rows = await this.pages(count);
    return Array.isArray(rows) && (rows.length !== count || (await this.count()) !== count)
      ? 'shifted'
      : rows;
  }

  /** Each page starts with the last row of the one before, which shows that nothing has moved in between. */
  private async pages(count: number): Promise<Rows | 'shifted' | undefined> {
    const rows: Rows = [];
    while (rows.length < count) {
      const offset = Math.max(0, rows.length - 1);
      // Sorted in a subquery: Virtuoso refuses a large OFFSET beside ORDER BY.
      const page = await this.rows(
        `${this.distinct} ORDER BY ${this.names}`,
        `LIMIT ${PAGE_ROWS} OFFSET ${offset}`,
      );
      for (const label of this.blankNodes.keys()) if (COUNTED_LABEL.test(label)) return undefined;
      const last = rows.pop();
      if (last && JSON.stringify(last) !== JSON.stringify(page[0]))
        return last.some((term) => term !== undefined && isBlankTerm(term)) ? undefined : 'shifted';
      if (page.length <= (last ? 1 : 0)) return 'shifted';
      for (const row of page) rows.push(row);
    }
    return rows;
  }

  private async rows(inner: string, modifiers: string): Promise<Rows> {
    const { variables, objects } = this.selection;
    const columns = [this.names, ...objects.map(exactColumns)].join(' ');
    const rows = await this.select(columns, inner, modifiers, [
      ...variables,
      ...objects.flatMap(exactVariables),
    ]);
    const places = objects.map((variable) => variables.indexOf(variable));
    for (const row of rows) {
      const extras = row.splice(variables.length);
      for (const [at, place] of places.entries())
        row[place] &&= exactLiteral(row[place], extras[2 * at], extras[2 * at + 1]);
    }
    return rows;
  }

  private async count(): Promise<number> {
    const [row] = await this.select('(COUNT(*) AS ?rowCount)', this.distinct, '', ['?rowCount']);
    const count = row?.[0] && valueOfTerm(row[0]);
    if (count && /^\d+$/.test(count)) return Number(count);
    throw new SixfoldError('NETWORK', `${publicUrl(this.endpoint)} did not answer a count with a number.`);
  }

  private async select(
    columns: string,
    inner: string,
    modifiers: string,
    variables: readonly Variable[],
  ): Promise<Rows> {
    const { prologue, dataset } = this.selection;
    const query = `${prologue}\nSELECT ${columns} ${dataset} WHERE { { ${inner} } } ${modifiers}`;
    const { feature, fetcher } = this.settings;
    const { readAnswer } = await feature<typeof import('../../sparql/service/feature.js')>('service');
    const { table, headers } = await readAnswer(fetcher, this.endpoint, query, ignore, {
      blankNodes: this.blankNodes,
    });
    // Virtuoso's sign of an answer, a count included, that it gave up on at its time limit.
    if (headers['x-sql-state'])
      throw new SixfoldError(
        'NETWORK',
        `${publicUrl(this.endpoint)} ran out of time, and answered only in part.`,
      );
    const places = variables.map((variable) => table.variables.indexOf(variable.slice(1)));
    return table.rows.map((row) => places.map((place) => row[place]));
  }
}
