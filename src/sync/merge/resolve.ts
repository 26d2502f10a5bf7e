/** Applies a resolution to the resources as they are now, which may be long after the conflict. */
import { type EncodedTerm, isBlankTerm } from '../../terms/encoded-term.js';
import type { EncodedConflict } from '../replica/conflicts.js';
import type { Choice } from '../shown-conflict.js';
import { NO_LIST, Resources, termsOf, without } from './resources.js';
import { align, mergeLists } from './sequences.js';
import { mergeValues } from './three-way.js';

/** It changes only values that the conflict names. New items of a list get no cells: see `separateCells`. */
export function applyResolution(resources: Resources, conflict: EncodedConflict, choice: Choice): void {
  const { subject, predicate, base, local, remote, deleted } = conflict;
  if (choice === deleted) return deleteResource(resources, conflict);
  if (choice === 'both' || (deleted && typeof choice === 'string')) return;

  const chosen = typeof choice === 'string' ? conflict[choice] : choice;
  const kept = conflict.kept ?? mergeValues(base, local, remote);
  const old = resources.field(subject, predicate);
  if (conflict.isList) {
    const now = old.list ?? NO_LIST;
    const { items } = mergeLists(kept, now, { items: chosen, cells: [] });
    const cells = align(now.items, items).from.map((at) => now.cells[at]);
    resources.set(subject, predicate, { ...old, list: { items, cells } });
  } else {
    // Choosing a side does not bring back a value that both sides had, and that has been removed since.
    const added = typeof choice === 'string' ? without(chosen, kept) : chosen;
    const values = [...new Set([...without(old.values, without(kept, chosen)), ...added])];
    resources.set(subject, predicate, { ...old, values });
  }

  const [before, after] = [old, resources.field(subject, predicate)].map((field) =>
    termsOf(field).filter(isBlankTerm),
  );
  const dropped = new Resources(conflict.dropped);
  for (const node of dropped.below(without(after, before)))
    if (!resources.has(node))
      for (const [link, field] of dropped.fields(node)) resources.set(node, link, field);
  deleteOrphans(resources, without(before, after));
}

function deleteResource(resources: Resources, { subject, spared }: EncodedConflict): void {
  const left = new Resources(spared).fields(subject);
  if (left.size === 0) for (const place of resources.linksTo(subject)) unlink(resources, ...place, subject);
  const children = resources.children(subject);
  for (const predicate of without([...resources.fields(subject).keys()], left.keys()))
    resources.set(subject, predicate);
  deleteOrphans(resources, children);
}

function unlink(resources: Resources, subject: EncodedTerm, predicate: EncodedTerm, node: EncodedTerm): void {
  const { values, list } = resources.field(subject, predicate);
  const stays = (_: EncodedTerm, at: number): boolean => list!.items[at] !== node;
  resources.set(subject, predicate, {
    values: without(values, [node]),
    list: list && { items: list.items.filter(stays), cells: list.cells.filter(stays) },
  });
}

function deleteOrphans(resources: Resources, nodes: readonly EncodedTerm[]): void {
  for (const orphan of resources.owned(nodes)) resources.delete(orphan);
}
