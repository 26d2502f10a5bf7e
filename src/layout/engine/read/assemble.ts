/** Makes objects of triples. It takes what fits, and notes what does not. */
import { excerpt } from '../../../errors/describe.js';
import { NO_ID } from '../../../storage/index.js';
import { compareCodePoints } from '../../../terms/code-points.js';
import {
  datatypeOfTerm,
  type EncodedTerm,
  isIriTerm,
  isLiteralTerm,
  isTripleTerm,
  languageOfTerm,
  valueOfTerm,
} from '../../../terms/encoded-term.js';
import { Place } from '../../place.js';
import { isSingle, type Property, type Shape, type StoredValue } from '../../protocol.js';
import { identifierOf, READINGS } from '../../values.js';
import type { Graphs } from '../graphs.js';
import { inBestLanguage } from '../languages.js';
import { readList } from '../lists.js';
import { isOwnClass, type Node, targetsOf } from '../nodes.js';

/** A value of a field, and the node that it was read from. */
interface Value {
  readonly node: Node;
  readonly value: unknown;
}

export interface Misfit {
  readonly place: Place;
  /** The end of a sentence about the place. */
  readonly problem: string;
  /** The names of the fields from the member to there. */
  readonly path: string;
  readonly values: readonly StoredValue[];
}

interface Step {
  readonly node: Node;
  readonly shape: Shape;
  readonly property: Property;
}

/** How many cells of two branches of a list are compared to order them. */
const COMPARED_CELLS = 16;

/** What it reads depends on the triples alone, and so is the same on every device. */
export class Assembler {
  misfits: Misfit[] = [];
  /** The embedding fields that lead to the object which is being read. */
  private readonly trail: Step[] = [];

  constructor(private readonly graphs: Graphs) {}

  /** Undefined if a required field has no value that fits. */
  object(node: Node, shape: Shape, properties = shape.properties): object | undefined {
    const object: Record<string, unknown> = {};
    if (shape.idName !== undefined) object[shape.idName] = identifierOf(node.term);
    let isWhole = true;
    for (const property of properties) {
      const plain = this.plainValue(node, property);
      if (plain !== undefined) {
        object[property.name] = isSingle(property) ? plain : [plain];
        continue;
      }
      const values = this.values(node, shape, property);
      if (!isSingle(property)) object[property.name] = values.map(({ value }) => value);
      else if (values.length > 0) object[property.name] = values[0].value;
      else isWhole &&= property.kind !== 'required';
    }
    return isWhole ? object : undefined;
  }

  /** A short cut for the usual case: one stored value, which fits. */
  private plainValue(node: Node, property: Property): unknown {
    const link = this.graphs.linkOf(property);
    const targets = targetsOf(node, link);
    const isPlain =
      targets.length === 1 && !property.embedded && property.kind !== 'list' && link !== this.graphs.type;
    return isPlain ? READINGS[property.content].read(targets[0].term) : undefined;
  }

  /** What one field reads as: at most one value, unless it is an array. */
  values(node: Node, shape: Shape, property: Property): Value[] {
    const step = { node, shape, property };
    const stored = this.stored(node, shape, property);
    if (property.kind === 'list') return this.items(step, stored);
    if (stored.length === 0 && property.kind === 'required')
      this.note(step, 'is required, but has no value', []);
    const values = this.distinct(step, stored);
    if (values.length > 1 && isSingle(property)) {
      this.note(
        step,
        `takes one value, but has ${values.length}`,
        values.map(({ value }) => ({ value })),
      );
      return [chosenOf(values, property)];
    }
    const { fallback, content } = property;
    if (values.length > 0 || !fallback) return values;
    return [
      { node: { id: NO_ID, term: fallback, slots: undefined }, value: READINGS[content].read(fallback) },
    ];
  }

  stored(node: Node, shape: Shape, property: Property): readonly Node[] {
    const link = this.graphs.linkOf(property);
    const targets = targetsOf(node, link);
    return link === this.graphs.type
      ? targets.filter((target) => !isOwnClass(shape, property, target))
      : targets;
  }

  /** The values that fit: sorted, and each once however many lexical forms it has. */
  private distinct(step: Step, stored: readonly Node[]): Value[] {
    const { content, embedded } = step.property;
    let values: Value[] = [];
    for (const node of stored) {
      const value = this.read(step, node, stored);
      if (value !== undefined) values.push({ node, value });
    }
    if (values.length < 2) return values;
    // Labels are random, and the app does not see them, so they must not decide the order.
    if (embedded && embedded.idName === undefined) return sortedBy(values, keyOfObject);
    if (embedded)
      return values.sort((a, b) => compareCodePoints(identifierOf(a.node.term), identifierOf(b.node.term)));
    if (content === 'text') {
      const best = new Set(
        inBestLanguage(
          values.map(({ node }) => node),
          this.graphs.home.languages,
        ),
      );
      values = values.filter(({ node }) => best.has(node));
    }
    const { compare } = READINGS[content];
    values.sort((a, b) => compare(a.value, b.value));
    return values.filter(({ value }, at) => at === 0 || compare(values[at - 1].value, value) !== 0);
  }

  private read(step: Step, node: Node, stored: readonly Node[]): unknown {
    const { content, embedded } = step.property;
    const { read, expected } = READINGS[content];
    const value = read(node.term);
    if (value === undefined) {
      // One note for the field is enough, and it lists every value.
      if (node !== stored.find(({ term }) => read(term) === undefined)) return undefined;
      const values = stored.map(({ term }) =>
        read(term) === undefined || embedded ? { term } : { value: read(term) },
      );
      return void this.note(step, `must be ${expected}, but the store has ${show(node.term)}`, values);
    }
    if (!embedded) return value;
    this.trail.push(step);
    const object = this.object(node, embedded);
    this.trail.pop();
    return object;
  }

  /** Of a broken list, every item that can be reached. */
  private items(step: Step, heads: readonly Node[]): Value[] {
    const { graphs } = this;
    const read = new Map<Node, Value[]>();
    const itemOf = (cell: Node): Value[] => {
      if (!read.has(cell)) {
        const values = this.distinct(step, targetsOf(cell, graphs.first));
        read.set(cell, values.length > 1 ? [chosenOf(values, step.property)] : values);
      }
      return read.get(cell)!;
    };
    const keyOfBranch = (start: Node): string => {
      const branch = [start];
      for (const cell of branch) {
        const next = targetsOf(cell, graphs.rest);
        if (next.length === 1 && branch.length < COMPARED_CELLS) branch.push(next[0]);
      }
      return keyWithoutLabels(branch.flatMap(itemOf).map(({ value }) => value));
    };
    const { cells, problem } = readList(graphs, heads, (a, b) =>
      compareCodePoints(keyOfBranch(a), keyOfBranch(b)),
    );
    const items = cells.flatMap(itemOf);
    if (problem)
      this.note(
        step,
        problem,
        items.map(({ value }) => ({ value })),
      );
    return items;
  }

  private note(last: Step, problem: string, values: readonly StoredValue[]): void {
    const steps = [...this.trail, last];
    let place = new Place();
    for (const { node, shape, property } of steps)
      place = (shape.idName === undefined ? place : new Place(identifierOf(node.term))).at(property.name);
    this.misfits.push({ place, problem, path: steps.map(({ property }) => property.name).join('.'), values });
  }
}

/** The greatest of some sorted values, which of dates is the latest. */
function chosenOf(values: Value[], { embedded }: Property): Value {
  return (embedded ? sortedBy(values, keyWithoutLabels) : values).findLast(
    ({ value }) => !Number.isNaN(value),
  )!;
}

function sortedBy(values: readonly Value[], keyOf: (value: unknown) => string): Value[] {
  return values
    .map((own) => ({ own, key: keyOf(own.value) }))
    .sort((a, b) => compareCodePoints(a.key, b.key))
    .map(({ own }) => own);
}

const asJson = (value: unknown): unknown =>
  typeof value === 'number' && !Number.isFinite(value) ? String(value) : value;

/** A text that is the same for two assembled objects of one layout exactly when they are equal. */
export function keyOfObject(object: unknown): string {
  return JSON.stringify(object, (_name, value) => asJson(value));
}

/** Each device has labels of its own for the same blank nodes. */
function keyWithoutLabels(object: unknown): string {
  return JSON.stringify(object, (_name, value) =>
    typeof value === 'string' && value.startsWith('_:') ? '_:' : asJson(value),
  );
}

function show(term: EncodedTerm): string {
  if (isIriTerm(term)) return `the IRI ${excerpt(valueOfTerm(term))}`;
  if (!isLiteralTerm(term)) return isTripleTerm(term) ? 'a triple term' : 'a blank node';
  const language = languageOfTerm(term);
  return excerpt(valueOfTerm(term)) + (language ? `@${language}` : `^^<${datatypeOfTerm(term)}>`);
}
