/**
 * A store's axioms, arranged for rewriting. A role is a property in one direction: its id, or `~id` for its inverse.
 * Subproperties, inverses and symmetry then make one hierarchy, and a range is the domain of the inverse.
 */
import { NO_ID } from '../storage/index.js';
import { Hierarchy, link, type Links, remembered } from './hierarchy.js';
import type { Vocabulary } from './vocabulary.js';

export class Axioms {
  readonly classes = new Hierarchy();
  /** By `rdfs:subPropertyOf` alone. */
  readonly properties = new Hierarchy();
  readonly roles = new Hierarchy();
  readonly transitive = new Set<number>();
  /** The properties whose objects are raised through a hierarchy: `rdf:type`, `rdfs:subClassOf`, `rdfs:subPropertyOf`. */
  readonly raised = new Map<number, Hierarchy>();
  /** The roles that give their subjects a class. */
  readonly typing: readonly number[];
  /** The inverse roles that entail a triple. */
  readonly inverses: readonly number[];
  /** Whether a raised property depends on itself in a way that no rewriting ends, as with a symmetric `rdf:type`. */
  readonly isRecursive: boolean;
  private readonly domains: Links = new Map();
  private readonly rolesByDomain: Links = new Map();

  /** All the classes that a role gives its subjects. */
  readonly classesOf = remembered((role: number) =>
    this.classes.allUp(this.roles.up(role).flatMap((above) => this.domains.get(above) ?? [])),
  );

  /** `rows` are the axioms as quads. Equivalences come as subclasses and subproperties both ways. */
  constructor(
    readonly vocabulary: Vocabulary,
    readonly rows: Int32Array,
  ) {
    const { type, subClassOf, subPropertyOf, equivalentClass, equivalentProperty, inverseOf } = vocabulary;
    for (const property of [equivalentClass, equivalentProperty, inverseOf])
      if (property !== NO_ID) this.addRole(property, ~property);
    if (equivalentClass !== NO_ID) this.addRole(equivalentClass, subClassOf);
    if (equivalentProperty !== NO_ID) this.addRole(equivalentProperty, subPropertyOf);
    for (let at = 0; at < rows.length; at += 4) this.add(rows[at], rows[at + 1], rows[at + 2]);

    this.raised.set(type, this.classes).set(subClassOf, this.classes).set(subPropertyOf, this.properties);
    this.raised.delete(NO_ID);
    this.typing = this.roles.allDown(this.domains.keys());
    this.inverses = this.roles
      .allDown(this.roles.tops.filter((role) => role >= 0))
      .filter((role) => role < 0);
    this.isRecursive = [...this.raised.keys()].some((property) => this.isInCycle(property));
  }

  /** The roles that give their subjects one of these classes directly, or through a superproperty. */
  rolesWithDomain(classes: readonly number[]): readonly number[] {
    return this.typing.length === 0
      ? []
      : this.roles.allDown(classes.flatMap((domain) => this.rolesByDomain.get(domain) ?? []));
  }

  /** Whether all of a predicate's triples are stored ones. */
  isStored(predicate: number): boolean {
    const { type } = this.vocabulary;
    const hierarchy = this.raised.get(predicate);
    if (hierarchy?.isEmpty === false || (predicate === type && this.typing.length > 0)) return false;
    return !this.transitive.has(predicate) && !this.roles.hasBelow(predicate);
  }

  private add(subject: number, predicate: number, object: number): void {
    const { vocabulary } = this;
    if (predicate === vocabulary.subClassOf) {
      this.classes.add(subject, object);
    } else if (predicate === vocabulary.subPropertyOf) {
      this.properties.add(subject, object);
      this.addRole(subject, object);
    } else if (predicate === vocabulary.inverseOf) {
      this.addRole(subject, ~object);
      this.addRole(~object, subject);
    } else if (predicate !== vocabulary.type) {
      const role = predicate === vocabulary.domain ? subject : ~subject;
      link(this.domains, role, object);
      link(this.rolesByDomain, object, role);
    } else if (object === vocabulary.SymmetricProperty) {
      this.addRole(subject, ~subject);
    } else {
      this.transitive.add(subject);
    }
  }

  private addRole(role: number, above: number): void {
    this.roles.add(role, above);
    this.roles.add(~role, ~above);
  }

  /** It errs towards yes. Chains need no look for the two hierarchies, whose rules do without them. */
  private isInCycle(property: number): boolean {
    const isType = property === this.vocabulary.type;
    return this.roles.down(property).some((role) => {
      const source = propertyOf(role);
      if (role !== property && this.raised.has(source)) return true;
      return isType && this.transitive.has(source) && this.roles.up(property).includes(role);
    });
  }
}

export function propertyOf(role: number): number {
  return role < 0 ? ~role : role;
}
