import { element } from './element.js';
import { parseTerm } from './parse-term.js';
import { POSITIONS, type Term } from './term.js';

const EXAMPLES: Record<string, string[]> = {
  'All about Person': ['schema:Person'],
  'Kinds of creative work': ['', 'rdfs:subClassOf', 'schema:CreativeWork'],
  'What is a “montagne”?': ['', '', '"montagne"@fr'],
  'Classes of FOAF': ['', 'rdf:type', 'owl:Class', 'foaf:'],
  Everything: [],
};

const fields = POSITIONS.map((position) => element(position, HTMLInputElement));

/** The four terms of the form. A field that does not hold a term is marked, and its error thrown. */
export function readPattern(): (Term | null)[] {
  for (const field of fields) field.ariaInvalid = null;
  return fields.map((field) => {
    try {
      return parseTerm(field.value);
    } catch (error) {
      field.ariaInvalid = 'true';
      throw error;
    }
  });
}

/** Adds the examples to the form, and calls `onSubmit` for each pattern that the user asks for. */
export function setUpPatternForm(onSubmit: () => void): void {
  element('pattern', HTMLFormElement).addEventListener('submit', (event) => {
    event.preventDefault();
    onSubmit();
  });
  for (const [title, terms] of Object.entries(EXAMPLES)) {
    const button = document.createElement('button');
    button.textContent = title;
    button.addEventListener('click', () => {
      fields.forEach((field, i) => (field.value = terms[i] ?? ''));
      onSubmit();
    });
    element('examples', HTMLElement).append(button);
  }
}
