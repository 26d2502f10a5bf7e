import {
  BLANK,
  type EncodedTerm,
  datatypeOfTerm,
  directionOfTerm,
  IRI,
  kindOfTerm,
  languageOfTerm,
  LITERAL,
  partsOfTriple,
  TRIPLE,
  valueOfTerm,
  XSD_STRING,
} from '../../terms/encoded-term.js';
import type { ResultsWriter } from './writer.js';

function jsonOfTerm(term: EncodedTerm): object {
  switch (kindOfTerm(term)) {
    case IRI:
      return { type: 'uri', value: valueOfTerm(term) };
    case BLANK:
      return { type: 'bnode', value: valueOfTerm(term) };
    case LITERAL: {
      const language = languageOfTerm(term);
      const datatype = datatypeOfTerm(term);
      // JSON.stringify leaves out what is undefined.
      return {
        type: 'literal',
        value: valueOfTerm(term),
        'xml:lang': language || undefined,
        'its:dir': directionOfTerm(term) || undefined,
        datatype: language || datatype === XSD_STRING ? undefined : datatype,
      };
    }
    case TRIPLE: {
      const [subject, predicate, object] = partsOfTriple(term).map(jsonOfTerm);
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

  row(cells: readonly (EncodedTerm | undefined)[]): string {
    const members = cells.map((term, at) => term && `${this.keys[at]}:${JSON.stringify(jsonOfTerm(term))}`);
    const separator = this.hasRows ? ',' : '';
    this.hasRows = true;
    return `${separator}\n{${members.filter(Boolean).join(',')}}`;
  }

  finish(): string {
    return '\n]}}\n';
  }
}
