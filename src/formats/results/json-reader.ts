import type * as RDF from '@rdfjs/types';
import { hasCode, SixfoldError } from '../../errors/error.js';
import type { EncodedTerm } from '../../terms/encoded-term.js';
import { encodeTerm } from '../../terms/objects/encode.js';
import { blankNode } from '../../terms/objects/factory.js';
import { newScope } from '../../terms/random-label.js';
import type { Chunk } from '../input/input.js';
import { JsonRows } from './json-rows.js';
import { asObject, termOfJson } from './json-term.js';

/** The solutions of a SELECT. Names have no `?`, and each row has a cell for each of them. */
export interface ResultTable {
  variables: string[];
  rows: (EncodedTerm | undefined)[][];
}

export interface JsonResultsOptions {
  /** The nodes by the server's labels, which may be any text, such as Virtuoso's `nodeID://b1`. Pages can share them. */
  readonly blankNodes?: Map<string, RDF.BlankNode>;
  /** If given, a row with a term that RDF does not allow is left out, and this is called for it. */
  readonly onInvalidRow?: () => void;
}

/** Estimates of what an engine spends on a slot of an array, and on the header of a string or an array. */
const SLOT_BYTES = 8;
const OBJECT_BYTES = 32;

const bytesOfText = (length: number): number => OBJECT_BYTES + 2 * length;

/**
 * Reads one document of SPARQL JSON results. Its blank nodes are fresh. It throws `SYNTAX`, or `INVALID_TERM` or
 * `LIMIT` for a term that cannot be stored.
 */
export class JsonResultsReader {
  private readonly decoder = new TextDecoder('utf-8', { fatal: true });
  private readonly json = new JsonRows();
  /** Numbered as the rows first bind them, because the head may come last. */
  private readonly columns = new Map<string, number>();
  private readonly rows: ResultTable['rows'] = [];
  private readonly blankScope = newScope();
  private termBytes = 0;
  private headVariables: string[] = [];
  private readonly blankNodes: Map<string, RDF.BlankNode>;
  private readonly onInvalidRow: (() => void) | undefined;

  constructor({ blankNodes = new Map(), onInvalidRow }: JsonResultsOptions = {}) {
    this.blankNodes = blankNodes;
    this.onInvalidRow = onInvalidRow;
  }

  /** An estimate of the memory that the reader holds, with all that `table` needs for the rows so far. */
  get heldBytes(): number {
    const rowBytes = OBJECT_BYTES + SLOT_BYTES * this.columns.size;
    return bytesOfText(this.json.heldLength) + this.termBytes + this.rows.length * rowBytes;
  }

  push(chunk: Chunk): void {
    for (const row of this.json.push(typeof chunk === 'string' ? chunk : this.decode(chunk))) this.add(row);
  }

  /** Says that the document has ended. */
  finish(): void {
    const { head, results } = asObject(this.json.finish(), 'The document');
    this.decode();
    const { vars } = asObject(head, 'The "head" of SPARQL results');
    const { bindings } = asObject(results, 'The "results" of a SELECT');
    if (!Array.isArray(vars) || !vars.every((name) => typeof name === 'string')) {
      throw new SixfoldError('SYNTAX', 'The "vars" of the head must be an array of names.');
    }
    if (!Array.isArray(bindings)) throw new SixfoldError('SYNTAX', 'The "bindings" must be an array.');
    for (const row of bindings) this.add(row);
    for (const name of vars) this.columnOf(name);
    this.headVariables = vars;
  }

  /** For after `finish`. The head's variables come first, then any that only rows name. */
  table(): ResultTable {
    const variables = [...new Set([...this.headVariables, ...this.columns.keys()])];
    const columns = variables.map((name) => this.columnOf(name));
    return { variables, rows: this.rows.splice(0).map((row) => columns.map((column) => row[column])) };
  }

  private decode(bytes?: Uint8Array): string {
    try {
      return this.decoder.decode(bytes, { stream: bytes !== undefined });
    } catch (cause) {
      throw new SixfoldError('SYNTAX', 'The bytes are not valid UTF-8.', { cause });
    }
  }

  private add(solution: unknown): void {
    const row: (EncodedTerm | undefined)[] = [];
    try {
      for (const [name, term] of Object.entries(asObject(solution, 'A row'))) {
        const encoded = encodeTerm(termOfJson(term, this.blankNodeOf), 'object');
        row[this.columnOf(name)] = encoded;
        this.termBytes += bytesOfText(encoded.length);
      }
    } catch (error) {
      if (!this.onInvalidRow || !hasCode(error, 'INVALID_TERM')) throw error;
      // It still counts, so that an endless answer of such rows meets a limit.
      this.termBytes += OBJECT_BYTES;
      return this.onInvalidRow();
    }
    this.rows.push(row);
  }

  private columnOf(name: string): number {
    if (!this.columns.has(name)) {
      this.columns.set(name, this.columns.size);
      this.termBytes += bytesOfText(name.length);
    }
    return this.columns.get(name)!;
  }

  private readonly blankNodeOf = (label: string): RDF.BlankNode => {
    if (!this.blankNodes.has(label)) {
      this.blankNodes.set(label, blankNode(this.blankScope + this.blankNodes.size));
      this.termBytes += OBJECT_BYTES + bytesOfText(label.length);
    }
    return this.blankNodes.get(label)!;
  };
}
