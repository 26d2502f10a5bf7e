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
import { escapeXml, ITS } from '../xml-text.js';
import type { ResultsWriter } from './writer.js';

const START =
  '<?xml version="1.0" encoding="UTF-8"?>\n<sparql xmlns="http://www.w3.org/2005/sparql-results#">\n';
const END = '</sparql>\n';

const escape = (text: string): string => escapeXml(text, 'Write the results as "json" or "tsv".');

function literalAttributes(term: EncodedTerm): string {
  const language = languageOfTerm(term);
  const direction = directionOfTerm(term);
  if (language) return ` xml:lang="${language}"${direction && ` its:dir="${direction}" ${ITS}`}`;
  const datatype = datatypeOfTerm(term);
  return datatype === XSD_STRING ? '' : ` datatype="${escape(datatype)}"`;
}

function xmlOfTerm(term: EncodedTerm): string {
  switch (kindOfTerm(term)) {
    case IRI:
      return `<uri>${escape(valueOfTerm(term))}</uri>`;
    case BLANK:
      return `<bnode>${valueOfTerm(term)}</bnode>`;
    case LITERAL:
      return `<literal${literalAttributes(term)}>${escape(valueOfTerm(term))}</literal>`;
    case TRIPLE: {
      const [s, p, o] = partsOfTriple(term).map(xmlOfTerm);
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

  row(cells: readonly (EncodedTerm | undefined)[]): string {
    const bindings = cells.map(
      (term, at) => term && `<binding name="${this.names[at]}">${xmlOfTerm(term)}</binding>`,
    );
    return `<result>${bindings.join('')}</result>\n`;
  }

  finish(): string {
    return `</results>\n${END}`;
  }
}
