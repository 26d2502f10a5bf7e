/** The operations that write objects. Each is one commit, or one step of a transaction. */
import { countRanges } from '../../dataset/index-reads.js';
import { builtInMatching } from '../../dataset/pattern.js';
import type { Call } from '../../engine/call.js';
import type { Piece } from '../../rpc/protocol.js';
import { type Draft, leadingRanges, lookUp, NO_ID } from '../../storage/index.js';
import { ignore } from '../../tasks/serial.js';
import { type EncodedTerm, isBlankTerm } from '../../terms/encoded-term.js';
import type { EncodedObject, Home, Items, Property, Shape, WriteQuestions } from '../protocol.js';
import { Changes } from './changes.js';
import { Edit } from './edit.js';
import { Graphs } from './graphs.js';
import { addVisit, type Node, Nodes, targetsOf, type Visits } from './nodes.js';
import { Unlinked } from './orphans.js';

/** A value that is written here is an object in memory besides, so a chunk has fewer than one of a load has quads. */
const SHARE_OF_CHUNK = 1 / 2;

/** A delete reads about this many values for each identifier. */
const VALUES_PER_MEMBER = 8;

const OBJECTS_BETWEEN_PAUSES = 256;

interface BulkRequest<T> {
  readonly home: Home;
  /** The rest, if any, is fetched from the client. */
  readonly first: Piece<Items<T>>;
}

export function putAll(
  call: Call<WriteQuestions<EncodedObject>>,
  { home, first }: BulkRequest<EncodedObject>,
): Promise<number> {
  return inChunks(call, first, 1, (draft, objects) => putObjects(draft, home, objects, false));
}

export async function update(
  call: Call,
  { home, changes }: { home: Home; changes: EncodedObject },
): Promise<boolean> {
  return (await call.scope.write(call, true, (draft) => putObjects(draft, home, [changes], true))) > 0;
}

export function deleteAll(
  call: Call<WriteQuestions<EncodedTerm>>,
  { home, first }: BulkRequest<EncodedTerm>,
): Promise<number> {
  return inChunks(call, first, VALUES_PER_MEMBER, (draft, ids) => deleteObjects(draft, home, ids));
}

function inChunks<T>(
  call: Call<WriteQuestions<T>>,
  first: Piece<Items<T>>,
  weight: number,
  apply: (draft: Draft, items: readonly T[]) => Promise<number>,
): Promise<number> {
  return call.scope.write(call, first.isLast, async (draft) => {
    const { chunkQuads, chunkText } = draft.tuning;
    let held = { items: [] as T[], values: 0, text: 0 };
    let count = 0;
    for (let piece = first; ;) {
      // The page makes the next piece while this one is stored.
      const next = piece.isLast ? undefined : call.ask('items', undefined);
      next?.catch(ignore);
      held.items.push(...piece.content.items);
      held.values += weight * piece.content.values;
      held.text += piece.content.text;
      if (!next || held.values >= SHARE_OF_CHUNK * chunkQuads || held.text >= SHARE_OF_CHUNK * chunkText) {
        count += await apply(draft, held.items);
        held = { items: [], values: 0, text: 0 };
      }
      if (!next) return count;
      piece = await call.idleUntil(next);
    }
  });
}

/** Loads the subjects that the store has, each through its properties. */
async function load(
  draft: Draft,
  home: Home,
  visits: readonly (readonly [EncodedTerm, readonly Property[]])[],
): Promise<{ changes: Changes; loaded: readonly Node[] }> {
  const graphs = await Graphs.open(builtInMatching(draft), home);
  const ids = await lookUp(
    draft.tables,
    visits.map(([term]) => term),
  );
  const nodes = new Nodes(graphs);
  const roots: Visits = new Map();
  visits.forEach(
    ([, properties], at) => ids[at] !== NO_ID && addVisit(roots, properties, nodes.node(ids[at])),
  );
  await nodes.load(roots, true);
  return { changes: new Changes(graphs, nodes.all), loaded: nodes.all };
}

function isMember({ type, home }: Graphs, node: Node): boolean {
  return targetsOf(node, type).some(({ term }) => term === home.shape.type);
}

/** Returns how many objects changed or, for an update, whether it found its member. */
async function putObjects(
  draft: Draft,
  home: Home,
  objects: readonly EncodedObject[],
  isUpdate: boolean,
): Promise<number> {
  const visits: [EncodedTerm, readonly Property[]][] = [];
  const shared = new Set<EncodedTerm>();
  function survey({ id, values }: EncodedObject, { properties }: Shape, own = properties): void {
    if (id !== undefined) visits.push([id, own]);
    if (id !== undefined && isBlankTerm(id)) shared.add(id);
    values.forEach((given, at) => {
      for (const value of given ?? []) {
        if (typeof value !== 'string') survey(value, properties[at].embedded!);
        else if (isBlankTerm(value)) shared.add(value);
      }
    });
  }
  const { shape } = home;
  for (const object of objects)
    survey(
      object,
      shape,
      isUpdate ? shape.properties.filter((_, at) => object.values[at] !== undefined) : undefined,
    );

  const { changes, loaded } = await load(draft, home, visits);
  if (isUpdate && !isMember(changes.graphs, changes.resource(objects[0].id!))) return 0;
  const blanks = loaded.filter(({ term }) => isBlankTerm(term)).sort((a, b) => a.id - b.id);
  const links = await countRanges(draft.tables, 'OSPG', leadingRanges(blanks.map(({ id }) => id)));
  blanks.forEach(({ term }, at) => links[at] > 1 && shared.add(term));

  const unlinked = new Unlinked(changes.graphs, new Set(objects.map(({ id }) => id!).filter(isBlankTerm)));
  let count = 0;
  for (const [at, object] of objects.entries()) {
    const before = changes.count;
    new Edit(changes, shared, unlinked).run(object, isUpdate);
    if (isUpdate || changes.count > before) count++;
    if (at % OBJECTS_BETWEEN_PAUSES === 0) await draft.task.pace();
  }
  await changes.store(draft);
  await unlinked.removeOrphans(draft);
  return count;
}

/** Returns how many were members. */
async function deleteObjects(draft: Draft, home: Home, ids: readonly EncodedTerm[]): Promise<number> {
  const { properties, type } = home.shape;
  const { changes } = await load(
    draft,
    home,
    ids.map((id) => [id, properties]),
  );
  const { graphs } = changes;
  const members = [...new Set(ids)]
    .map((id) => changes.resource(id))
    .filter((node) => isMember(graphs, node));
  const unlinked = new Unlinked(graphs, new Set(members.map(({ term }) => term)));
  for (const node of members) {
    for (const property of properties.filter(({ kind }) => kind !== 'inverse')) {
      unlinked.addUnder(node, property);
      changes.set(node, graphs.linkOf(property), [], property);
    }
    changes.set(
      node,
      graphs.type,
      targetsOf(node, graphs.type).filter(({ term }) => term !== type),
      node,
    );
  }
  await changes.store(draft);
  await unlinked.removeOrphans(draft);
  return members.length;
}
