import { HeldRows } from '../../../dataset/held-rows.js';
import { countRanges } from '../../../dataset/index-reads.js';
import { builtInMatching } from '../../../dataset/pattern.js';
import { isFull } from '../../../engine/writes.js';
import { type Draft, leadingRanges, lookUp } from '../../../storage/index.js';
import { QuadBatcher } from '../../../terms/batch.js';
import type { EncodedTerm } from '../../../terms/encoded-term.js';
import { type EncodedObject, givenAt, type Home, type Shape } from '../../protocol.js';
import { Changes } from './changes.js';
import { Edit } from './edit.js';
import { addFlat, isFlat } from './flat.js';
import { Graphs, sortedIds } from '../graphs.js';
import { Unlinked } from './orphans.js';

/**
 * Objects that the store knows nothing of. They need no comparing, so they wait as plain quads, of which several times
 * as many fit in memory as in a `Chunk`.
 */
export class Additions {
  private readonly batcher = new QuadBatcher();
  private readonly rows: HeldRows;
  /** The identifiers of the objects in the batcher, embedded ones included. */
  private readonly subjects = new Set<EncodedTerm>();
  /** Serves for its layout alone: nothing is read through it. */
  private graphs: Graphs | undefined;

  constructor(
    private readonly draft: Draft,
    private readonly home: Home,
  ) {
    this.rows = new HeldRows(draft);
  }

  /** Takes all of the objects if each is new and is named once, and otherwise none. */
  async take(objects: readonly EncodedObject[]): Promise<boolean> {
    const { draft, batcher, subjects } = this;
    const graphs = (this.graphs ??= await Graphs.open(builtInMatching(draft), this.home));
    const named: EncodedTerm[] = [];
    for (const object of objects) addIdentifiers(object, graphs.shape, named);
    const isRepeated = new Set(named).size < named.length || named.some((id) => subjects.has(id));
    if (isRepeated || (await this.hasQuadsAbout(named))) return false;

    if (isFlat(graphs.shape)) addFlat(objects, graphs, batcher);
    else addByEdits(objects, graphs, batcher);
    for (const id of named) subjects.add(id);
    if (isFull(batcher, draft.tuning)) await this.passOn();
    return true;
  }

  async store(): Promise<void> {
    await this.passOn();
    await this.rows.store();
  }

  private passOn(): Promise<void> {
    this.subjects.clear();
    return this.rows.insert(this.batcher.take());
  }

  private async hasQuadsAbout(subjects: readonly EncodedTerm[]): Promise<boolean> {
    const { tables } = this.draft;
    const ids = sortedIds([...(await lookUp(tables, subjects))]);
    if (ids.some((id) => this.rows.hasSubject(id))) return true;
    return (
      ids.length > 0 && (await countRanges(tables, 'SPOG', leadingRanges(ids))).some((count) => count > 0)
    );
  }
}

function addByEdits(objects: readonly EncodedObject[], graphs: Graphs, batcher: QuadBatcher): void {
  const changes = new Changes(graphs, true);
  const [shared, unlinked] = [new Set<EncodedTerm>(), new Unlinked(graphs)];
  for (const object of objects) new Edit(changes, shared, unlinked).run(object, false);
  changes.addTo(batcher);
}

function addIdentifiers(object: EncodedObject, { properties }: Shape, identifiers: EncodedTerm[]): void {
  if (object.id !== undefined) identifiers.push(object.id);
  properties.forEach(({ embedded }, at) => {
    if (!embedded) return;
    for (const child of givenAt(object, at) ?? [])
      addIdentifiers(child as EncodedObject, embedded, identifiers);
  });
}
