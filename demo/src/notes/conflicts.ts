/** What sync's conflicts, which are about statements, mean for notes. */
import type { Term } from '@rdfjs/types';
import { fromTerm, type Literal, type Store } from 'sixfold';
import { collection, type Infer, layout, list, self } from 'sixfold/layout';
import type { Conflict, Resolution } from 'sixfold/sync';
import { Item, Note, own, PREDICATES } from './model.js';
import { LENIENT } from './notebook.js';

const has = (terms: Term[], term: Term): boolean => terms.some((other) => other.equals(term));
const idOf = ({ termType, value }: Term): string => (termType === 'BlankNode' ? `_:${value}` : value);

/** Settles what needs nobody's decision: the later date of edit wins, and sets get the changes of both sides. */
export function settleObvious({ predicate, base, local, remote, deleted }: Conflict): Resolution {
  if (deleted) return 'both';
  const values = [...local, ...remote.filter((term) => !has(local, term))];
  if (predicate.equals(PREDICATES.edited))
    return values.sort((a, b) => Date.parse(b.value) - Date.parse(a.value)).slice(0, 1);
  if (has([PREDICATES.tags, PREDICATES.types, PREDICATES.links], predicate))
    return values.filter((term) => !has(base, term) || (has(local, term) && has(remote, term)));
  return 'both';
}

const { id, title, text, tags } = Note.fields;
/** Conflicts name the items of a checklist by their blank nodes, so this layout reads those too. */
const Version = layout(
  { type: own.Note },
  { id, title, text, tags, items: list(PREDICATES.items, layout({}, { id: self(), ...Item.fields })) },
);
export type Version = Infer<typeof Version>;

export interface DisputedNote {
  readonly merged: Version;
  /** Undefined where that side has deleted the note. */
  readonly local: Version | undefined;
  readonly remote: Version | undefined;
  readonly conflicts: Conflict[];
}

function versionOf(merged: Version, conflicts: Conflict[], side: 'local' | 'remote'): Version | undefined {
  const version = structuredClone(merged);
  for (const { subject, predicate, deleted, [side]: values } of conflicts) {
    const item = version.items.find((item) => item.id === idOf(subject));
    const written = values.map(({ value }) => value).join('\n');
    if (deleted === side && idOf(subject) === merged.id) return undefined;
    if (deleted === side) version.items = version.items.filter((other) => other !== item);
    else if (deleted) continue;
    else if (predicate.equals(PREDICATES.title)) version.title = written;
    else if (predicate.equals(PREDICATES.text)) version.text = written;
    else if (predicate.equals(PREDICATES.items))
      version.items = values.flatMap((value) => version.items.filter((item) => item.id === idOf(value)));
    else if (item && predicate.equals(own.text)) item.text = written;
    else if (item) item.done = values.some((value) => fromTerm(value as Literal) === true);
  }
  return version;
}

/** Groups the conflicts of the notes' graph by note. `others` are about anything else in it. */
export async function disputedNotes(
  store: Store,
  conflicts: Conflict[],
): Promise<{ notes: DisputedNote[]; others: Conflict[] }> {
  const versions = collection(store, Version, LENIENT);
  const shown = [PREDICATES.title, PREDICATES.text, PREDICATES.items, own.text, own.done];
  const groups = new Map<string, { merged: Version; conflicts: Conflict[] }>();
  const others: Conflict[] = [];
  for (const conflict of conflicts) {
    const subject = idOf(conflict.subject);
    const merged =
      (conflict.deleted || has(shown, conflict.predicate)) &&
      ((await versions.get(subject)) ?? (await versions.where({ items: { id: subject } }).first()));
    if (!merged) others.push(conflict);
    else
      groups.set(merged.id, { merged, conflicts: [...(groups.get(merged.id)?.conflicts ?? []), conflict] });
  }
  const notes = [...groups.values()].map(({ merged, conflicts }) => ({
    merged,
    conflicts,
    local: versionOf(merged, conflicts, 'local'),
    remote: versionOf(merged, conflicts, 'remote'),
  }));
  return { notes, others };
}
