/**
 * Finds entailed quads by rewriting a goal into goals for stored ones. An entailed quad is in the graph of the quads
 * that it follows from, wherever the axioms are. On the way a literal may be a subject, and a blank node a predicate.
 */
import { NO_ID } from '../storage/index.js';
import type { Axioms } from './axioms.js';
import { type Bounds, followChains } from './chains.js';
import { allows, ANY_QUAD, type Emit, emitRows, type Goal, type ReadQuads, sortedIds } from './goal.js';
import { remembered } from './hierarchy.js';
import { QuadSet } from './quad-set.js';

/** Rules that would add nothing for the one who asks. Leaving them out is what ends the rewriting. */
export interface Skipped {
  readonly chains?: boolean;
  /** Roles of raised properties. */
  readonly raised?: readonly number[];
}

/** The sorted properties of some roles, by direction. */
export function splitRoles(roles: readonly number[]): [forwards: Int32Array, backwards: Int32Array] {
  return [
    sortedIds(roles.filter((role) => role >= 0)),
    sortedIds(roles.filter((role) => role < 0).map((role) => ~role)),
  ];
}

export class Reasoner {
  /** For recursive axioms: all the quads of each raised property. */
  private raisedQuads: Map<number, Int32Array> | undefined;
  private raising: Promise<void> | undefined;

  constructor(
    private readonly axioms: Axioms,
    private readonly readStored: ReadQuads,
    private readonly bounds: Bounds,
  ) {}

  /** Gives the stored and the entailed quads that meet the goal. */
  async find(goal: Goal, emit: Emit, skipped: Skipped = {}): Promise<void> {
    if (this.axioms.isRecursive) await (this.raising ??= this.raiseAll());
    await this.quads(goal, skipped, emit);
  }

  private quads(goal: Goal, skipped: Skipped, emit: Emit): Promise<void> {
    const { sources, targetsOf } = this.axioms.roles.below(goal[1]);
    return this.ofRoles(sources, goal, skipped, (subject, role, object, graph) => {
      for (const target of targetsOf(role)) if (target >= 0) emit(subject, target, object, graph);
    });
  }

  /** The quads that roles have of their own, and not from the roles below them. The role stands for the predicate. */
  private async ofRoles(
    roles: readonly number[] | undefined,
    [subjects, , objects, graphs]: Goal,
    skipped: Skipped,
    emit: Emit,
  ): Promise<void> {
    const { raised, transitive, inverses } = this.axioms;
    const [forwards, backwards] = splitRoles(roles ?? inverses);
    const directions: [Goal, Emit, number][] = [
      [[subjects, roles && forwards, objects, graphs], emit, 0],
      [[objects, backwards, subjects, graphs], (s, p, o, g) => emit(o, ~p, s, g), ~0],
    ];
    for (const [goal, take, turn] of directions) {
      if (goal.some((ids) => ids?.length === 0)) continue;
      await this.readStored(goal, take);
      for (const property of raised.keys()) {
        if (!allows(goal[1], property) || skipped.raised?.includes(property ^ turn)) continue;
        const known = this.raisedQuads?.get(property);
        if (known) emitRows(known, goal, take);
        else await this.raise(property, goal, take);
      }
      for (const property of skipped.chains ? [] : transitive)
        if (allows(goal[1], property)) await this.chains(property, goal, take);
    }
  }

  private chains(property: number, goal: Goal, emit: Emit): Promise<void> {
    const roles = this.axioms.roles.down(property);
    return followChains(
      this.bounds,
      (steps, take) => this.ofRoles(roles, steps, { chains: true }, take),
      goal,
      (subject, _, object, graph) => emit(subject, property, object, graph),
    );
  }

  private raise(property: number, goal: Goal, emit: Emit): Promise<void> {
    // The steps of a chain that leads into a hierarchy are axioms themselves.
    return property === this.axioms.vocabulary.type
      ? this.types(goal, emit)
      : this.raiseObjects(property, goal, true, emit);
  }

  /** A property's quads, each also with the classes or the properties above its object. */
  private raiseObjects(property: number, goal: Goal, skipsChains: boolean, emit: Emit): Promise<void> {
    const { axioms } = this;
    const { sources, targetsOf } = axioms.raised.get(property)!.below(goal[2]);
    return this.ofRoles(
      axioms.roles.down(property),
      goal.with(2, sources && sortedIds(sources)),
      { chains: skipsChains, raised: [property] },
      (subject, _, object, graph) => {
        for (const target of targetsOf(object)) emit(subject, property, target, graph);
      },
    );
  }

  /** The `rdf:type` quads. The RDF vocabulary gives that property a domain and a range, which feed on the others. */
  private async types(goal: Goal, emit: Emit): Promise<void> {
    const { axioms } = this;
    const { type } = axioms.vocabulary;
    const [subjects, , objects] = goal;
    const wanted = (classes: readonly number[]): number[] => classes.filter((id) => allows(objects, id));
    const [domains, ranges] = [axioms.classesOf(type), axioms.classesOf(~type)];

    const ofAnyInstance = wanted(domains);
    if (ofAnyInstance.length === 0) {
      await this.ordinaryTypes(goal, emit);
    } else {
      await this.ordinaryTypes(goal.with(2, undefined), (subject, _, object, graph) => {
        if (allows(objects, object)) emit(subject, type, object, graph);
        for (const domain of ofAnyInstance) emit(subject, type, domain, graph);
      });
    }

    const ofAnyClass = ranges.length > 0 ? wanted([...ranges, ...domains]) : [];
    if (ofAnyClass.length === 0) return;
    // These have instances in every graph that has any class.
    const universal = [...ranges, ...domains].filter((id) => allows(subjects, id));
    const used = new Map<number, Set<number>>();
    await this.ordinaryTypes(
      [undefined, undefined, universal.length > 0 ? undefined : subjects, goal[3]],
      (_, __, object, graph) =>
        (used.get(graph) ?? used.set(graph, new Set(universal)).get(graph)!).add(object),
    );
    for (const [graph, classes] of used) {
      for (const id of classes)
        if (allows(subjects, id)) for (const range of ofAnyClass) emit(id, type, range, graph);
    }
  }

  /** The classes that are stated, those of other properties' domains and ranges, and all above them. */
  private async ordinaryTypes(goal: Goal, emit: Emit): Promise<void> {
    const { axioms } = this;
    const { type } = axioms.vocabulary;
    const objects = goal[2];
    await this.raiseObjects(type, goal, false, emit);

    const roles = objects ? axioms.rolesWithDomain(axioms.classes.below(objects).sources!) : axioms.typing;
    if (roles.length === 0) return;
    const classesOf = remembered((role: number) =>
      axioms.classesOf(role).filter((id) => allows(objects, id)),
    );
    let [lastSubject, lastRole, lastGraph] = [NO_ID, 0, 0];
    // A chain starts and ends where one of its steps does.
    const skipped = { chains: true, raised: [type, ~type] };
    await this.ofRoles(roles, goal.with(2, undefined), skipped, (subject, role, _, graph) => {
      if (subject === lastSubject && role === lastRole && graph === lastGraph) return;
      lastSubject = subject;
      lastRole = role;
      lastGraph = graph;
      for (const id of classesOf(role)) emit(subject, type, id, graph);
    });
  }

  /** Works the raised properties out in full, each from the others' quads so far, until nothing is new. */
  private async raiseAll(): Promise<void> {
    const properties = [...this.axioms.raised.keys()];
    const known = (this.raisedQuads = new Map(properties.map((id) => [id, new Int32Array(0) as Int32Array])));
    for (let hasGrown = true; hasGrown;) {
      hasGrown = false;
      for (const property of properties) {
        const quads = new QuadSet(this.bounds.maxBytes);
        await this.raise(property, ANY_QUAD, quads.add);
        const { cells } = quads.sorted();
        hasGrown ||= cells.length > known.get(property)!.length;
        known.set(property, cells);
      }
      await this.bounds.task.pace();
    }
  }
}
