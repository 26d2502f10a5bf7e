/** Goes from terms up to the subjects whose objects contain them. */
import type { Property, Shape } from '../../protocol.js';
import type { Graphs } from '../graphs.js';
import type { Link } from '../schema.js';

/** Ids, each with a weight. A node above has the greatest weight below it. */
export type Marks = Map<number, number>;

/** Where a climb starts. */
interface Seeds {
  /** Nodes that count as objects of this field's own layout. */
  owners?(property: Property): Marks;
  /** Terms that count where they are plain values of this field. */
  values?(property: Property): Marks | undefined;
  /** Nodes that count where they are cells of a list. */
  readonly cells?: Marks;
  readonly skipsInverses?: boolean;
}

/** The subjects that have a seed in them when they are read through the collection's layout. They need not be members. */
export function climb(graphs: Graphs, seeds: Seeds): Promise<Marks> {
  const known = new Map<Shape, Marks>();

  /** Marks in `above` the nodes that the link leads from to those of `below`. Returns the marks that were raised. */
  async function raise(above: Marks, link: Link, below: Marks | undefined): Promise<Marks> {
    const raised: Marks = new Map();
    if (!below?.size) return raised;
    const rows = await (link.isInverse
      ? graphs.from([...below.keys()], [link])
      : graphs.to([link], [...below.keys()]));
    const [own, other] = link.isInverse ? [2, 0] : [0, 2];
    for (let at = 0; at < rows.length; at += 4) {
      const weight = below.get(rows[at + other])!;
      if (mark(above, rows[at + own], weight)) raised.set(rows[at + own], weight);
    }
    return raised;
  }

  async function marksOf(shape: Shape): Promise<Marks> {
    if (known.has(shape)) return known.get(shape)!;
    const marks: Marks = new Map();
    for (const property of shape.properties) {
      if (property.kind === 'inverse' && seeds.skipsInverses) continue;
      let below = property.embedded ? await marksOf(property.embedded) : seeds.values?.(property);
      if (property.kind === 'list') {
        const cells: Marks = new Map(seeds.cells);
        await raise(cells, graphs.first, below);
        for (let front = new Map(cells); front.size > 0;) front = await raise(cells, graphs.rest, front);
        below = cells;
      }
      await raise(marks, graphs.linkOf(property), below);
      for (const [id, weight] of seeds.owners?.(property) ?? []) mark(marks, id, weight);
    }
    known.set(shape, marks);
    return marks;
  }

  return marksOf(graphs.shape);
}

function mark(marks: Marks, id: number, weight: number): boolean {
  const isRaised = !(marks.get(id)! >= weight);
  if (isRaised) marks.set(id, weight);
  return isRaised;
}
