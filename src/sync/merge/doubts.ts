/** Keeps an edit off a blank node that may have taken the place of the one that it was meant for. */
import { type EncodedTerm, isBlankTerm } from '../../terms/encoded-term.js';
import { haveSameNames, Identities } from './identity.js';
import { changedSubjects, type Resources, spread } from './resources.js';

/** The three sides of a merge. */
export interface Sides {
  readonly base: Resources;
  readonly local: Resources;
  readonly remote: Resources;
}

/** The subjects that differ from the base's, and those above them. */
function touched(base: Resources, side: Resources): Set<EncodedTerm> {
  return spread(changedSubjects(base, side), (node) => [...base.parents(node), ...side.parents(node)]);
}

/**
 * Where both sides changed a blank node, a side whose version is not surely that node counts as having deleted it and
 * added another. The merge then keeps both and reports it. The local labels stay as they are.
 */
export function separateDoubtful(
  { base, local, remote }: Sides,
  ambiguous: ReadonlySet<EncodedTerm>,
  newLabel: () => EncodedTerm,
): Sides {
  const identities = new Identities();
  const [ours, theirs] = [touched(base, local), touched(base, remote)];
  const [replacedHere, replacedThere] = [[] as EncodedTerm[], [] as EncodedTerm[]];
  for (const node of ours) {
    if (!isBlankTerm(node) || !theirs.has(node) || !base.has(node) || !remote.has(node)) continue;
    if (ambiguous.has(node)) replacedThere.push(node);
    else if (local.has(node) && haveSameNames(node, local, remote)) continue;
    else if (!identities.isSame(base, node, remote, node)) replacedThere.push(node);
    if (local.has(node) && !identities.isSame(base, node, local, node)) replacedHere.push(node);
  }
  if (replacedHere.length + replacedThere.length === 0) return { base, local, remote };

  const labelsFor = (nodes: readonly EncodedTerm[]): [EncodedTerm, EncodedTerm][] =>
    nodes.map((node) => [node, newLabel()]);
  const ofBase = new Map(labelsFor([...base.owned(replacedHere, true), ...remote.owned(replacedHere, true)]));
  const ofRemote = new Map([...ofBase, ...labelsFor(remote.owned(replacedThere, true))]);
  return { base: base.copy(ofBase), local, remote: remote.copy(ofRemote) };
}
