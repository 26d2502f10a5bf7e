import type { Quad, Term } from '@rdfjs/types';
import { resourceUrl } from '../../shell/urls.js';
import { formatTerm } from '../../terms/format-term.js';
import { isResource, type Labels } from '../../terms/labels.js';
import { type Branch, MAX_PER_DIRECTION } from '../../ui/picture.js';

export interface Statements {
  readonly quads: Quad[];
  readonly labels: Labels;
}

/** Chooses as many neighbours as a picture has room for. The predicates take turns, so a common one hides no other. */
export function branchesOf({ quads, labels }: Statements, direction: Branch['direction']): Branch[] {
  const groups = new Map<string, { predicate: Term; terms: Map<string, Term> }>();
  for (const { subject, predicate, object } of quads) {
    const term = direction === 'outgoing' ? object : subject;
    if (!isResource(term)) continue;
    if (!groups.has(predicate.value)) groups.set(predicate.value, { predicate, terms: new Map() });
    groups.get(predicate.value)?.terms.set(formatTerm(term), term);
  }
  const chosen = [...groups.values()]
    .flatMap(({ predicate, terms }) => [...terms.values()].map((term, turn) => ({ predicate, term, turn })))
    .sort((a, b) => a.turn - b.turn)
    .slice(0, MAX_PER_DIRECTION);
  return [...groups.values()]
    .map(({ predicate }) => ({
      direction,
      name: labels.name(predicate),
      neighbours: chosen
        .filter((each) => each.predicate === predicate)
        .map(({ term }) => ({ name: labels.name(term), url: resourceUrl(term) })),
    }))
    .filter(({ neighbours }) => neighbours.length > 0);
}
