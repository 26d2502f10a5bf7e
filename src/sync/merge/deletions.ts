/** A resource is a subject with the blank nodes below it. It is deleted whole or kept whole. */
import type { EncodedTerm } from '../../terms/encoded-term.js';
import { RDF_TYPE } from '../../terms/rdf-terms.js';
import {
  changedPredicates,
  type Field,
  NO_LIST,
  type Place,
  type Resources,
  spread,
  termsOf,
  without,
} from './resources.js';

/** A resource that one side deleted and the other edited, and a predicate under which the edit lies. */
interface Contested {
  readonly subject: EncodedTerm;
  readonly predicate: EncodedTerm;
}

/** A collection deletes a member's class and fields, and leaves the triples that its layout does not know. */
function isDeleted(subject: EncodedTerm, base: Resources, side: Resources): boolean {
  if (!side.has(subject)) return true;
  if (!base.fields(subject).has(RDF_TYPE) || side.fields(subject).has(RDF_TYPE)) return false;
  const changed = changedPredicates(subject, base, side);
  return changed.length > 1 && changed.every((predicate) => !side.fields(subject).has(predicate));
}

const keyOf = (place: Place): string => place.join(' ');

/** The side `deleter` without its deletions of what `editor` has changed, and the outermost of those resources. */
export function undoContestedDeletions(
  base: Resources,
  deleter: Resources,
  editor: Resources,
): { side: Resources; contested: Contested[] } {
  const deleted = new Set(
    base
      .subjects()
      .filter((subject) => isDeleted(subject, base, deleter) && !isDeleted(subject, base, editor)),
  );
  const hasNewLink = (node: EncodedTerm): boolean =>
    without(editor.linksTo(node).map(keyOf), base.linksTo(node).map(keyOf)).length > 0;
  const edited = spread(
    [...deleted].filter((node) => changedPredicates(node, base, editor).length > 0 || hasNewLink(node)),
    (node) => editor.parents(node).filter((parent) => deleted.has(parent)),
  );
  if (edited.size === 0) return { side: deleter, contested: [] };

  const side = deleter.copy();
  const restored = spread(edited, (node) => base.children(node).filter((child) => deleted.has(child)));
  for (const subject of restored)
    for (const [predicate, field] of base.fields(subject)) side.set(subject, predicate, field);

  const contested: Contested[] = [];
  const covered = new Set<EncodedTerm>();
  const isTop = (node: EncodedTerm): boolean => !editor.parents(node).some((parent) => edited.has(parent));
  // What is left after the tops lies in cycles.
  for (const subject of [...[...edited].filter(isTop), ...edited]) {
    if (covered.has(subject)) continue;
    for (const node of editor.below([subject])) covered.add(node);
    const fields = [...editor.fields(subject)];
    const [predicate = fields[0][0]] = [
      ...changedPredicates(subject, base, editor),
      ...fields.filter(([, field]) => termsOf(field).some((term) => edited.has(term))).map(([link]) => link),
    ];
    contested.push({ subject, predicate });
  }
  for (const node of edited)
    for (const place of base.linksTo(node))
      side.set(...place, withLinkTo(node, base.field(...place), side.field(...place)));
  return { side, contested };
}

/** In a list, the node goes behind the nearest item that was before it. */
function withLinkTo(node: EncodedTerm, was: Field, field: Field): Field {
  if (termsOf(field).includes(node)) return field;
  if (was.values.includes(node)) return { ...field, values: [...field.values, node] };
  const old = was.list!.items.indexOf(node);
  if (old < 0) return field;
  const { items, cells } = field.list ?? NO_LIST;
  let at = 0;
  for (let before = old - 1; before >= 0 && at === 0; before--)
    at = items.indexOf(was.list!.items[before]) + 1;
  const insert = (terms: readonly EncodedTerm[], term: EncodedTerm): EncodedTerm[] =>
    terms.slice(0, at).concat(term, terms.slice(at));
  return { ...field, list: { items: insert(items, node), cells: insert(cells, was.list!.cells[old]) } };
}
