/** Chooses the triples by which an update finds the blank nodes that it changes. */
import { type EncodedTerm, isBlankTerm, isTripleTerm } from '../../terms/encoded-term.js';
import { groupBy } from '../../terms/group-by.js';
import { RDF_FIRST } from '../../terms/rdf-terms.js';
import { canonicalValue } from '../merge/lexical-forms.js';
import { type List, type Place, Resources } from '../merge/resources.js';
import { blankNodesIn, type EncodedTriple, type TripleEdits } from '../replica/triples.js';
import { applied, editedNodesOf, nodesOf, type Structure } from './steps.js';

/** A structure with no more triples than this is found by all of them. */
const MAX_WHOLE = 24;

/** A cell that lies `steps` cells behind another or, without `steps`, anywhere behind it. */
export interface Jump {
  readonly from: EncodedTerm;
  readonly to: EncodedTerm;
  readonly steps?: number;
}

interface Pattern {
  readonly triples: readonly EncodedTriple[];
  readonly jumps: readonly Jump[];
  /** The nodes that must have no other values than the structure gives them. */
  readonly exact: readonly EncodedTerm[];
}

/** The same for two terms that a pattern of their own values cannot tell apart. */
function signatureOf(resources: Resources, term: EncodedTerm): string {
  const textOf = (value: EncodedTerm): string => (isBlankTerm(value) ? '' : (canonicalValue(value) ?? value));
  if (!isBlankTerm(term)) return textOf(term);
  const fields = [...resources.fields(term)].map(([predicate, { values, list }]) =>
    JSON.stringify([
      predicate,
      [...new Set([...values.map(textOf), ...(list?.items.length ? [''] : [])])].sort(),
    ]),
  );
  return fields.sort().join();
}

/** Knows the nodes at the top of all structures of a graph, before and after the edits. */
export class Lookalikes {
  private nodes: Map<string, Set<EncodedTerm>> | undefined;

  constructor(
    private readonly base: readonly EncodedTriple[],
    private readonly edits: TripleEdits,
  ) {}

  /** Whether another node in that field, or anywhere if there is none, has the signature. */
  exist(node: EncodedTerm, signature: string, place?: Place): boolean {
    this.nodes ??= this.gather();
    return [...(this.nodes.get(`${place?.join(' ') ?? ''} ${signature}`) ?? [])].some(
      (other) => other !== node,
    );
  }

  private gather(): Map<string, Set<EncodedTerm>> {
    const nodes = new Map<string, Set<EncodedTerm>>();
    for (const triples of [this.base, applied({ ...this.edits, base: this.base })]) {
      const resources = new Resources(triples);
      for (const node of resources.subjects().filter(isBlankTerm)) {
        for (const place of ['', ...resources.linksTo(node).map((link) => link.join(' '))]) {
          const key = `${place} ${signatureOf(resources, node)}`;
          nodes.set(key, (nodes.get(key) ?? new Set<EncodedTerm>()).add(node));
        }
      }
    }
    return nodes;
  }

  /** Whether the field has a list beside any other. */
  hasSeveralLists([subject, predicate]: Place): boolean {
    const heads = new Set(this.base.filter(([s, p]) => s === subject && p === predicate).map(([, , o]) => o));
    return this.base.filter(([s, p]) => p === RDF_FIRST && heads.has(s)).length > 1;
  }
}

/** Where it is enough to tell them from all others: the changed nodes, and the way to them. Otherwise the whole structure. */
export function patternOf(structure: Structure, lookalikes: Lookalikes): Pattern {
  const { base } = structure;
  const edited = editedNodesOf(structure);
  const isPlain = !base.some(([, , object]) => isTripleTerm(object));
  const path =
    base.length > MAX_WHOLE && edited.length > 0 && isPlain
      ? new PathFinder(base, lookalikes).to(edited)
      : undefined;
  return path ?? { triples: base, jumps: [], exact: edited };
}

class PathFinder {
  private readonly resources: Resources;
  /** Where each cell is. */
  private readonly cells = new Map<EncodedTerm, { place: Place; list: List; at: number }>();
  private readonly included = new Set<EncodedTerm>();
  private readonly jumps: Jump[] = [];

  constructor(
    private readonly base: readonly EncodedTriple[],
    private readonly lookalikes: Lookalikes,
  ) {
    const resources = (this.resources = new Resources(base));
    for (const subject of resources.subjects())
      for (const [predicate, { list }] of resources.fields(subject))
        list?.cells.forEach((cell, at) => this.cells.set(cell, { place: [subject, predicate], list, at }));
  }

  to(edited: readonly EncodedTerm[]): Pattern | undefined {
    const { included, cells } = this;
    for (const node of edited) included.add(node);
    for (const node of included)
      if (!(cells.has(node) ? this.findCell(node) : this.findNode(node))) return undefined;
    return {
      triples: this.base.filter((triple) => [...nodesOf([triple])].every((node) => included.has(node))),
      jumps: this.jumps,
      exact: [...included].filter((node) => !cells.has(node)),
    };
  }

  private findNode(node: EncodedTerm): boolean {
    const { resources } = this;
    const links = resources.linksTo(node);
    if (links.length > 1 || resources.isCell(node)) return false;
    const [place] = links as (Place | undefined)[];
    const { values = [], list } = place ? resources.field(...place) : {};
    if (list?.items.includes(node)) return Boolean(this.included.add(list.cells[list.items.indexOf(node)]));

    const signature = signatureOf(resources, node);
    if (!place || !isBlankTerm(place[0])) return !this.lookalikes.exist(node, signature, place);
    // In a cycle, the way up would never reach anything that is known.
    if (resources.below([node]).has(place[0])) return false;
    this.included.add(place[0]);
    return !values.some((other) => other !== node && signatureOf(resources, other) === signature);
  }

  /** By the cell before it, or by counting from the nearest that is the first, the last, or has an item of its own. */
  private findCell(cell: EncodedTerm): boolean {
    const { included, jumps, resources } = this;
    const { place, list, at } = this.cells.get(cell)!;
    if (!isBlankTerm(list.cells[0]) || !isBlankTerm(cell)) return false;
    if (at === 0) {
      if (isBlankTerm(place[0])) included.add(place[0]);
      return !this.lookalikes.hasSeveralLists(place);
    }
    if (included.has(list.cells[at - 1])) return true;

    const signatures = list.items.map((item) => signatureOf(resources, item));
    const alike = groupBy(signatures, (signature) => [signature]);
    const isLandmark = (index: number): boolean =>
      index === 0 || index === signatures.length - 1 || alike.get(signatures[index])!.length === 1;
    let steps = 0;
    while (!isLandmark(at - steps) && !isLandmark(at + steps)) steps++;
    const index = isLandmark(at - steps) ? at - steps : at + steps;
    const [head, landmark] = [list.cells[0], list.cells[index]];
    for (const node of [head, landmark, ...blankNodesIn(list.items[index])]) included.add(node);
    if (index > 0 && !jumps.some(({ to, steps }) => to === landmark && !steps))
      jumps.push({ from: head, to: landmark });
    if (steps > 0)
      jumps.push(index < at ? { from: landmark, to: cell, steps } : { from: cell, to: landmark, steps });
    return true;
  }
}
