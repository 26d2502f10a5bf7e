import {
  BLANK,
  type Code,
  datatypeOfCode,
  directionOfCode,
  IRI,
  kindOfCode,
  languageOfCode,
  LITERAL,
  partsOfTriple,
  TRIPLE,
  valueOfCode,
  XSD_STRING,
} from '../../terms/code.js';
import type { ResultsWriter } from './writer.js';

function jsonOfTerm(code: Code): object {
  switch (kindOfCode(code)) {
    case IRI:
      return { type: 'uri', value: valueOfCode(code) };
    case BLANK:
      return { type: 'bnode', value: valueOfCode(code) };
    case LITERAL: {
      const language = languageOfCode(code);
      const datatype = datatypeOfCode(code);
      // JSON.stringify leaves out what is undefined.
      return {
        type: 'literal',
        value: valueOfCode(code),
        'xml:lang': language || undefined,
        'its:dir': directionOfCode(code) || undefined,
        datatype: language || datatype === XSD_STRING ? undefined : datatype,
      };
    }
    case TRIPLE: {
      const [subject, predicate, object] = partsOfTriple(code).map(jsonOfTerm);
      return { type: 'triple', value: { subject, predicate, object } };
    }
  }
}

/** Writes SPARQL 1.2 Query Results JSON, a row on each line. */
export class JsonResultsWriter implements ResultsWriter {
  private keys: string[] = [];
  private hasRows = false;

  boolean(answer: boolean): string {
    return `{"head":{},"boolean":${answer}}\n`;
  }

  head(variables: readonly string[]): string {
    this.keys = variables.map((name) => JSON.stringify(name));
    return `{"head":{"vars":[${this.keys.join(',')}]},"results":{"bindings":[`;
  }

  row(cells: readonly (Code | undefined)[]): string {
    const members = cells.map((code, at) => code && `${this.keys[at]}:${JSON.stringify(jsonOfTerm(code))}`);
    const separator = this.hasRows ? ',' : '';
    this.hasRows = true;
    return `${separator}\n{${members.filter(Boolean).join(',')}}`;
  }

  finish(): string {
    return '\n]}}\n';
  }
}
