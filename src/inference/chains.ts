/** The closure of a transitive property. A chain stays within one graph. */
import type { Task } from '../tasks/task.js';
import { allows, type Emit, type Goal, type ReadQuads, sortedIds } from './goal.js';
import { link, type Links } from './hierarchy.js';
import { checkSize } from './quad-set.js';

/** Each level costs a pass through the indexes. Where a walk goes deeper than this, all steps are read at once. */
const MAX_LEVELS = 48;
/** A step in a map takes about as much memory as this many quads. */
const QUADS_PER_STEP = 2;
const STEPS_PER_STRETCH = 16_384;

export interface Bounds {
  readonly task: Task;
  readonly maxBytes: number;
}

/** `readSteps` gives the single steps. It ignores the goal's predicates, and so does this. */
export async function followChains(
  bounds: Bounds,
  readSteps: ReadQuads,
  [subjects, , objects, graphs]: Goal,
  emit: Emit,
): Promise<void> {
  if (objects && (!subjects || objects.length < subjects.length)) {
    return followChains(
      bounds,
      ([from, predicates, to], take) => readSteps([to, predicates, from, graphs], turned(take)),
      [objects, undefined, subjects, graphs],
      turned(emit),
    );
  }
  let work = 0;
  for (const [graph, links] of await stepsFrom(bounds, readSteps, subjects, graphs)) {
    for (const [start, first] of links) {
      if (!allows(subjects, start)) continue;
      const reached = new Set(first);
      for (const node of reached) {
        if (allows(objects, node)) emit(start, 0, node, graph);
        for (const next of links.get(node) ?? []) reached.add(next);
      }
      if ((work += reached.size) < STEPS_PER_STRETCH) continue;
      work = 0;
      await bounds.task.pace();
    }
  }
}

function turned(emit: Emit): Emit {
  return (subject, predicate, object, graph) => emit(object, predicate, subject, graph);
}

/** For each graph, the steps that can be reached from some nodes, and perhaps more. */
async function stepsFrom(
  { maxBytes }: Bounds,
  readSteps: ReadQuads,
  starts: Int32Array | undefined,
  graphs: Int32Array | undefined,
): Promise<Map<number, Links>> {
  const byGraph = new Map<number, Links>();
  const seen = new Set(starts);
  let count = 0;
  for (let level = 1, nodes = starts; nodes?.length !== 0; level++) {
    if (level > MAX_LEVELS) {
      nodes = undefined;
      byGraph.clear();
      count = 0;
    }
    const fresh: number[] = [];
    await readSteps([nodes, undefined, undefined, graphs], (from, _, to, graph) => {
      link(byGraph.get(graph) ?? byGraph.set(graph, new Map()).get(graph)!, from, to);
      checkSize(QUADS_PER_STEP * ++count, maxBytes);
      if (nodes && seen.size < seen.add(to).size) fresh.push(to);
    });
    nodes = sortedIds(fresh);
  }
  return byGraph;
}
