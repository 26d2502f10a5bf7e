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
import { escapeXml, ITS } from '../xml-text.js';
import type { ResultsWriter } from './writer.js';

const START =
  '<?xml version="1.0" encoding="UTF-8"?>\n<sparql xmlns="http://www.w3.org/2005/sparql-results#">\n';
const END = '</sparql>\n';

const escape = (text: string): string => escapeXml(text, 'Write the results as "json" or "tsv".');

function literalAttributes(code: Code): string {
  const language = languageOfCode(code);
  const direction = directionOfCode(code);
  if (language) return ` xml:lang="${language}"${direction && ` its:dir="${direction}" ${ITS}`}`;
  const datatype = datatypeOfCode(code);
  return datatype === XSD_STRING ? '' : ` datatype="${escape(datatype)}"`;
}

function xmlOfTerm(code: Code): string {
  switch (kindOfCode(code)) {
    case IRI:
      return `<uri>${escape(valueOfCode(code))}</uri>`;
    case BLANK:
      return `<bnode>${valueOfCode(code)}</bnode>`;
    case LITERAL:
      return `<literal${literalAttributes(code)}>${escape(valueOfCode(code))}</literal>`;
    case TRIPLE: {
      const [s, p, o] = partsOfTriple(code).map(xmlOfTerm);
      return `<triple><subject>${s}</subject><predicate>${p}</predicate><object>${o}</object></triple>`;
    }
  }
}

/** Writes SPARQL 1.2 Query Results XML, a row on each line. */
export class XmlResultsWriter implements ResultsWriter {
  private names: string[] = [];

  boolean(answer: boolean): string {
    return `${START}<head/>\n<boolean>${answer}</boolean>\n${END}`;
  }

  head(variables: readonly string[]): string {
    this.names = variables.map(escape);
    return `${START}<head>${this.names.map((name) => `<variable name="${name}"/>`).join('')}</head>\n<results>\n`;
  }

  row(cells: readonly (Code | undefined)[]): string {
    const bindings = cells.map(
      (code, at) => code && `<binding name="${this.names[at]}">${xmlOfTerm(code)}</binding>`,
    );
    return `<result>${bindings.join('')}</result>\n`;
  }

  finish(): string {
    return `</results>\n${END}`;
  }
}
