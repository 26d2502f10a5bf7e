/** Reads a commit as a history needs it. */
import { type ChangedQuads, MAX_LISTED_QUADS, MAX_LISTED_TEXT } from '../../engine/live/commits.js';
import { Task } from '../../tasks/task.js';
import { type EncodedTerm, isBlankTerm } from '../../terms/encoded-term.js';
import { blankObjectsOf, keyOf, type Side, Step } from './step.js';

type Parts = AsyncIterable<ChangedQuads> | Iterable<ChangedQuads>;
type ChangedQuad = Parameters<Step['note']>;

function* quadsOf(part: ChangedQuads, graph: EncodedTerm | undefined): Generator<ChangedQuad> {
  for (const side of ['added', 'removed'] satisfies Side[]) {
    const { terms, cells } = part[side];
    for (let at = 0; at < cells.length; at += 4) {
      if (graph !== undefined && terms[cells[at + 3]] !== graph) continue;
      yield [side, terms[cells[at]], terms[cells[at + 1]], terms[cells[at + 2]], terms[cells[at + 3]]];
    }
  }
}

/** One of the app's own writes as a step, or undefined if it is too large to keep. */
export async function readStep(parts: Parts, graph: EncodedTerm | undefined): Promise<Step | undefined> {
  const [step, task] = [new Step(), new Task()];
  let [count, textLength] = [0, 0];
  for await (const part of parts) {
    for (const quad of quadsOf(part, graph)) {
      if (++count > MAX_LISTED_QUADS || (textLength += quad[3].length) > MAX_LISTED_TEXT) return undefined;
      step.note(...quad);
    }
    await task.pace();
  }
  return step;
}

/** What someone else's commit changed of the steps' properties and blank nodes. It may be of any size. */
export async function readOverlap(
  parts: Parts,
  graph: EncodedTerm | undefined,
  steps: readonly Step[],
): Promise<[keys: Set<string>, blankSubjects: Set<EncodedTerm>]> {
  const [keys, blankSubjects, task] = [new Set<string>(), new Set<EncodedTerm>(), new Task()];
  let linked: Set<EncodedTerm> | undefined;
  for await (const part of parts) {
    for (const [, subject, predicate, , within] of quadsOf(part, graph)) {
      const key = keyOf(subject, predicate, within);
      if (steps.some(({ properties }) => properties.has(key))) keys.add(key);
      if (!isBlankTerm(subject)) continue;
      linked ??= new Set(steps.flatMap(({ properties }) => [...properties.values()].flatMap(blankObjectsOf)));
      if (linked.has(subject)) blankSubjects.add(subject);
    }
    await task.pace();
  }
  return [keys, blankSubjects];
}
