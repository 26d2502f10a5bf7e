/**
 * Pairs the blank nodes of structures that have changed. It goes down from the named subjects, one field at a time, so
 * that a node is never taken for one that belongs to another resource.
 */
import type { Task } from '../../tasks/task.js';
import { type EncodedTerm, isBlankTerm } from '../../terms/encoded-term.js';
import { groupBy } from '../../terms/group-by.js';
import type { Pairs } from './blank-graph.js';
import { ContentHashes } from './content-hashes.js';
import { Identities, Strength, traitsOf } from './identity.js';
import { canonicalValue } from './lexical-forms.js';
import type { Versions } from './match-blank-nodes.js';
import { type List, type Resources, termsOf, without } from './resources.js';
import { align } from './sequences.js';

/** A trait that more nodes share says nothing about which is which. */
const MAX_SHARERS = 32;
const NODES_PER_STRETCH = 256;

/** The nodes of a version among which counterparts are looked for, in their order if they have one. */
type Among = (version: Resources) => readonly EncodedTerm[];

interface Candidate {
  readonly node: EncodedTerm;
  readonly own: EncodedTerm;
  readonly version: Resources;
  score: number;
  shared: number;
}

export class ChangedStructures {
  private readonly identities = new Identities();
  private readonly hashes = new Map<Resources, ContentHashes>();
  /** The server's subjects whose fields are still to be paired. */
  private readonly queue: EncodedTerm[] = [];

  constructor(
    private readonly pairs: Pairs,
    private readonly incoming: Resources,
    private readonly versions: Versions<Resources>,
    private readonly hasArrived: boolean,
    private readonly task: Task,
  ) {}

  async pair(): Promise<void> {
    const { incoming } = this;
    for (const subject of incoming.subjects()) if (!isBlankTerm(subject)) this.queue.push(subject);
    await this.descend();
    this.pairAmong(topsOf(incoming), topsOf);
    await this.descend();
    // A node that has gained its first link, or lost its last.
    this.pairSimilar(topsOf(incoming), blankSubjectsOf, true);
    this.pairSimilar(blankSubjectsOf(incoming), topsOf, true);
    await this.descend();
  }

  private async descend(): Promise<void> {
    for (let steps = 1, subject; (subject = this.queue.pop()); steps++) {
      const own = this.pairs.labels.get(subject) ?? subject;
      for (const [predicate, field] of this.incoming.fields(subject)) {
        this.pairAmong(
          termsOf(field),
          (version) => termsOf(version.field(own, predicate)),
          Boolean(field.list),
        );
        for (const version of field.list ? new Set(Object.values(this.versions)) : [])
          this.pairCells(field.list!, version.field(own, predicate).list);
      }
      if (steps % NODES_PER_STRETCH === 0) await this.task.pace();
    }
  }

  /** The surest kind of likeness first. */
  private pairAmong(nodes: readonly EncodedTerm[], among: Among, isList = false): void {
    if (!nodes.some(this.isOpen)) return;
    const { before, after, now } = this.versions;
    for (const version of new Set([before, after])) this.pairEqual(nodes, version, among(version));
    this.pairSimilar(nodes, among, true);
    if (now !== before) this.pairEqual(nodes, now, among(now));
    this.pairSimilar(nodes, among, false);
    if (this.hasArrived) this.pairAltered(nodes, among(after), isList);
  }

  /** A node that the server has accepted is there, even if it has changed every value. Each resending would add another. */
  private pairAltered(nodes: readonly EncodedTerm[], sent: readonly EncodedTerm[], isList: boolean): void {
    const { incoming } = this;
    const { before, after } = this.versions;
    const shapeOf = (version: Resources, node: EncodedTerm): string =>
      [...version.fields(node).keys()].sort().join(' ');
    const open = nodes.filter((node) => this.isOpen(node) && !incoming.isCell(node));
    const free = sent.filter(
      (own) => this.isFree(own) && this.hashOf(before, own) !== this.hashOf(after, own),
    );
    // Rounding and trimming mostly keep the order of values.
    if (!isList) sortByValues(incoming, open);
    if (!isList) sortByValues(after, free);
    const { from } = align(
      free.map((own) => shapeOf(after, own)),
      open.map((node) => shapeOf(incoming, node)),
    );
    from.forEach((old, at) => old >= 0 && this.add(open[at], free[old]));
  }

  private pairEqual(nodes: readonly EncodedTerm[], version: Resources, own: readonly EncodedTerm[]): void {
    const [open, free] = [nodes.filter(this.isOpen), own.filter(this.isFree)];
    const { from } = align(
      free.map((node) => this.hashOf(version, node)),
      open.map((node) => this.hashOf(this.incoming, node)),
    );
    from.forEach((old, at) => old >= 0 && this.add(open[at], free[old]));
  }

  /**
   * Unless `onlySure`, half of a node's triples will do, so that it keeps its label through any edit. That is not for
   * a node which may never have reached the server: it would be fused with someone else's new one.
   */
  private pairSimilar(nodes: readonly EncodedTerm[], among: Among, onlySure: boolean): void {
    const { incoming, identities } = this;
    const { before, after } = this.versions;
    // The cells of a list that is not held as a sequence would fork it if they merged one by one.
    const open = [...new Set(nodes)].filter((node) => this.isOpen(node) && !incoming.isCell(node));
    if (open.length === 0) return;
    const isLikely = ({ node, own, version, shared }: Candidate): boolean =>
      onlySure
        ? identities.isSame(version, own, incoming, node)
        : 2 * shared + 1 >= Math.min(traitsOf(version, own).length, traitsOf(incoming, node).length);
    const candidates = [...new Set(onlySure ? [before, after] : [before])]
      .flatMap((version) => this.candidatesIn(version, among(version), open))
      .filter(isLikely)
      .sort((a, b) => b.score - a.score);

    const rivals = groupBy(candidates, ({ node, own }) => [`<${node}`, `>${own}`]);
    for (const { node, own, score } of candidates) {
      if (!this.isOpen(node) || !this.isFree(own)) continue;
      const isRival = (other: Candidate): boolean =>
        other.score === score &&
        (other.node !== node || other.own !== own) &&
        this.isOpen(other.node) &&
        this.isFree(other.own);
      if ([`<${node}`, `>${own}`].some((end) => rivals.get(end)!.some(isRival)))
        this.pairs.ambiguous.add(own);
      this.add(node, own);
    }
  }

  private candidatesIn(version: Resources, all: readonly EncodedTerm[], open: EncodedTerm[]): Candidate[] {
    const free = [...new Set(all)].filter((own) => this.isFree(own) && !version.isCell(own));
    const sharers = groupBy(free, (own) => [...new Set(traitsOf(version, own).map(({ key }) => key))]);
    return open.flatMap((node) => {
      const found = new Map<EncodedTerm, Candidate>();
      const candidate = (own: EncodedTerm): Candidate =>
        found.get(own) ?? found.set(own, { node, own, version, score: 0, shared: 0 }).get(own)!;
      if (open.length === 1 && free.length === 1) candidate(free[0]);
      for (const { key, strength } of traitsOf(this.incoming, node)) {
        const others = sharers.get(key) ?? [];
        for (const own of others.length <= MAX_SHARERS ? others : []) {
          candidate(own).score += 2 ** (Strength.None - strength) / others.length;
          candidate(own).shared++;
        }
      }
      return [...found.values()];
    });
  }

  /** A cell is known by its item. */
  private pairCells(list: List, own: List | undefined): void {
    if (!own || !list.cells.some(this.isOpen)) return;
    const keyOf = (item: EncodedTerm): string => this.pairs.labels.get(item) ?? canonicalValue(item) ?? item;
    align(own.items.map(keyOf), list.items.map(keyOf)).from.forEach(
      (old, at) => old >= 0 && this.add(list.cells[at], own.cells[old]),
    );
  }

  private add(node: EncodedTerm, own: EncodedTerm): void {
    if (!this.isOpen(node) || !this.isFree(own)) return;
    this.pairs.add(node, own);
    this.queue.push(node);
  }

  private readonly isOpen = (term: EncodedTerm): boolean => isBlankTerm(term) && !this.pairs.labels.has(term);

  private readonly isFree = (term: EncodedTerm): boolean => isBlankTerm(term) && !this.pairs.taken.has(term);

  private hashOf(version: Resources, node: EncodedTerm): number {
    if (!this.hashes.has(version)) this.hashes.set(version, new ContentHashes(version));
    return this.hashes.get(version)!.of(node);
  }
}

const blankSubjectsOf = (version: Resources): EncodedTerm[] => version.subjects().filter(isBlankTerm);

/** The blank nodes that nothing links to, and those that only a cycle leads to. */
function topsOf(version: Resources): EncodedTerm[] {
  const unlinked = version.subjects().filter((subject) => version.linksTo(subject).length === 0);
  return [...unlinked.filter(isBlankTerm), ...without(blankSubjectsOf(version), version.below(unlinked))];
}

function sortByValues(version: Resources, nodes: EncodedTerm[]): void {
  const textOf = (node: EncodedTerm): string =>
    traitsOf(version, node)
      .map(({ key }) => key)
      .sort()
      .join(' ');
  const texts = new Map(nodes.map((node) => [node, textOf(node)]));
  nodes.sort((a, b) => (texts.get(a)! < texts.get(b)! ? -1 : 1));
}
