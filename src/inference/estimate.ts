import type { Tables } from '../storage/index.js';
import type { Axioms } from './axioms.js';
import { allows, type Goal, sortedIds } from './goal.js';
import { splitRoles } from './reasoner.js';
import { countStored } from './stored.js';

/** A chain, or a hierarchy, is taken to lead to this many times the nodes that its first step does. */
const GROWTH = 4;

/** About how many quads some predicates have, from the indexes' counts alone. Precondition: the goal has no subjects. */
export async function estimate(
  tables: Tables,
  axioms: Axioms,
  [, predicates, objects, graphs]: Goal,
): Promise<number> {
  const countRoles = async (roles: readonly number[], to: Int32Array | undefined): Promise<number> => {
    const [forwards, backwards] = splitRoles(roles);
    return (
      (await countStored(tables, [undefined, forwards, to, graphs])) +
      (await countStored(tables, [to, backwards, undefined, graphs]))
    );
  };
  const roles = axioms.roles.below(predicates).sources!;
  const [forwards, backwards] = splitRoles(roles);
  let count = await countRoles(roles, objects);
  for (const [property, hierarchy] of axioms.raised) {
    if (!allows(forwards, property)) continue;
    const { sources } = hierarchy.below(objects);
    const stated = await countRoles(axioms.roles.down(property), sources && sortedIds(sources));
    count = Math.max(count, objects ? stated : GROWTH * stated);
    if (property === axioms.vocabulary.type)
      count += await countRoles(sources ? axioms.rolesWithDomain(sources) : axioms.typing, undefined);
  }
  const hasChains = [...axioms.transitive].some((id) => allows(forwards, id) || allows(backwards, id));
  // Zero would say that there is none.
  return Math.max(1, hasChains ? GROWTH * count : count);
}
