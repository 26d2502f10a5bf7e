/** The names and descriptions that the data gives to resources. */
import type { Literal, Quad, Term } from '@rdfjs/types';
import { namedNode, ofKind, rdfs, type Results } from 'sixfold';
import type { Visit } from '../app.js';
import { successiveSignals, watch } from '../data/watch.js';
import { formatTerm } from './format-term.js';
import { schema } from './prefixes.js';

// Each list has the preferred predicate first.
export const NAMING = [
  namedNode('http://www.w3.org/2004/02/skos/core#prefLabel'),
  rdfs.label,
  schema('name'),
  namedNode('https://schema.org/name'),
  namedNode('http://xmlns.com/foaf/0.1/name'),
  namedNode('http://purl.org/dc/terms/title'),
  namedNode('http://purl.org/dc/elements/1.1/title'),
];
const DESCRIBING = [
  rdfs.comment,
  schema('description'),
  namedNode('https://schema.org/description'),
  namedNode('http://www.w3.org/2004/02/skos/core#definition'),
  namedNode('http://purl.org/dc/terms/description'),
];

export const isResource = (term: Term): boolean =>
  term.termType === 'NamedNode' || term.termType === 'BlankNode';

/** Lower is better: the user's languages, then none, then English, then any other. */
function rankOfLanguage({ language }: Literal): number {
  const wanted = [...navigator.languages, '', 'en'].map((tag) => tag.toLowerCase().split('-')[0]);
  const at = wanted.indexOf(language.split('-')[0]);
  return at < 0 ? wanted.length : at;
}

function lastSegment(term: Term): string {
  if (term.termType !== 'NamedNode') return formatTerm(term);
  return /([^/#]+)[/#]?$/.exec(term.value.slice(-200))?.[1] ?? term.value;
}

export class Labels {
  private readonly bySubject = new Map<string, Quad[]>();

  constructor(quads: Quad[] = []) {
    for (const quad of quads) {
      const key = formatTerm(quad.subject);
      if (!this.bySubject.has(key)) this.bySubject.set(key, []);
      this.bySubject.get(key)?.push(quad);
    }
  }

  /** The best label, or else the end of the IRI. */
  name(term: Term): string {
    return this.label(term) ?? lastSegment(term);
  }

  label(term: Term): string | undefined {
    return this.best(term, NAMING);
  }

  /** Without the double brackets in which schema.org puts the terms that it mentions. */
  description(term: Term): string | undefined {
    return this.best(term, DESCRIBING)?.replace(/\[\[(\w+)\]\]/g, '$1');
  }

  private best(term: Term, predicates: Term[]): string | undefined {
    const quads = this.bySubject.get(formatTerm(term)) ?? [];
    return predicates
      .flatMap((predicate) => quads.filter((quad) => quad.predicate.equals(predicate)))
      .map(({ object }) => object as Literal)
      .filter(({ value }) => value.trim() !== '')
      .sort((a, b) => rankOfLanguage(a) - rankOfLanguage(b))[0]?.value;
  }
}

type Scope = Pick<Visit, 'store' | 'signal'>;

export function watchLabels({ store, signal }: Scope, terms: Term[], next: (labels: Labels) => void): void {
  const results = store.quadsMatching(
    terms.filter(isResource),
    [...NAMING, ...DESCRIBING],
    ofKind('Literal'),
  );
  watch(results, signal, (quads) => next(new Labels(quads)));
}

/** Follows `results` together with the labels of the terms that they mention. */
export function watchWithLabels<T>(
  { store, signal }: Scope,
  results: Results<T>,
  termsOf: (item: T) => Term[],
  next: (items: T[], labels: Labels) => void,
): void {
  const nextSignal = successiveSignals(signal);
  watch(results, signal, (items) =>
    watchLabels({ store, signal: nextSignal() }, items.flatMap(termsOf), (labels) => next(items, labels)),
  );
}
