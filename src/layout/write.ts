/** Writes of objects. Each is the body of a transaction of its own. */
import type * as RDF from '@rdfjs/types';
import type { Transaction } from '../store/transaction.js';
import { quad } from '../terms/objects/factory.js';
import { rdf } from '../terms/objects/vocabulary.js';
import type { Layout } from './definition.js';
import { Edit } from './edit.js';
import { isBlank, nodeOf } from './identifier.js';
import { blankNodesUnder, findOrphans, findShared } from './orphans.js';
import { Triples, type Visit } from './triples.js';
import type { Checked } from './validate.js';

export async function putObject(tx: Transaction, name: RDF.Quad_Graph, object: Checked): Promise<boolean> {
  const graph = tx.graph(name);
  const identified = identifiedIn(object);
  const stored = await Triples.load(graph, identified, true);
  const anonymous = stored.visits.filter(([id, { idName }]) => isBlank(id) && idName === undefined);
  const shared = await findShared(
    tx,
    anonymous.map(([id]) => id),
  );
  for (const [id] of identified) shared.add(id);

  const { removed, added, unlinked } = new Edit(stored, object, shared);
  if (removed.length > 0) await graph.removeAll(removed);
  if (added.length > 0) await graph.insertAll(added);
  await removeOrphans(tx, name, blankNodesUnder(stored, unlinked, object.id!));
  return removed.length + added.length > 0;
}

export async function deleteObject(
  tx: Transaction,
  name: RDF.Quad_Graph,
  layout: Layout,
  id: string,
): Promise<boolean> {
  const graph = tx.graph(name);
  const stored = await Triples.load(graph, [[id, layout]], true);
  if (!stored.hasClass(id, layout.type!)) return false;
  const node = nodeOf(id);
  const values = layout.properties.flatMap(({ predicate }) =>
    stored.objects(id, predicate).map((object) => quad(node, predicate, object)),
  );
  await graph.removeAll([quad(node, rdf.type, layout.type!), ...values]);
  await removeOrphans(tx, name, blankNodesUnder(stored, stored.embeddedIn([id, layout]), id));
  return true;
}

function identifiedIn({ id, layout, children }: Checked): Visit[] {
  const inner = [...children.values()].flat().flatMap(identifiedIn);
  return id === undefined ? inner : [[id, layout], ...inner];
}

async function removeOrphans(
  tx: Transaction,
  name: RDF.Quad_Graph,
  candidates: ReadonlySet<string>,
): Promise<void> {
  if (candidates.size === 0) return;
  const orphans = await findOrphans(tx, name, candidates);
  if (orphans.length > 0) await tx.graph(name).removeMatching(orphans.map(nodeOf));
}
