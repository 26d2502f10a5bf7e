/** Reads as much of some candidates as it takes to choose, order or return them. */
import type { SixfoldError } from '../../../errors/error.js';
import type { EncodedTerm } from '../../../terms/encoded-term.js';
import type { Misfits, Property, Query } from '../../protocol.js';
import { identifierOf } from '../../values.js';
import { Assembler, type Misfit } from './assemble.js';
import { Candidates } from './candidates.js';
import { Conditions } from './conditions.js';
import type { Graphs } from '../graphs.js';
import { type Node, Nodes } from '../nodes.js';
import { Order, type Sortable } from './order.js';

/** The most objects that are read at once, which keeps the calling thread's work for them short. */
export const BATCH_OBJECTS = 1024;

const WAY_OUT = 'Pass { lenient: true } to collection() to read what fits, or repair it with put or update';

/** A member that meets the conditions. */
export interface Member extends Sortable {
  /** In the revision in which it was examined. */
  id: number;
  readonly term: EncodedTerm;
  /** The id of its value for the first key of the order. */
  readonly valueId: number | undefined;
  score: number | undefined;
  /** What the app gets for it, if that was read. */
  object: object | undefined;
  /** What a read that comes to it fails with. */
  readonly error: SixfoldError | undefined;
}

/** What to do with a member besides, while its triples are at hand. */
export interface Inspection {
  readonly properties: readonly Property[];
  inspect(member: Member, node: Node, assembler: Assembler): void;
}

/** One query on one revision. */
export class Finder {
  readonly order: Order;
  /** The fields that decide whether a candidate is in the result, and where. */
  private readonly deciding: readonly Property[];
  private readonly conditions: Conditions;

  private constructor(
    readonly graphs: Graphs,
    readonly query: Query,
    readonly candidates: Candidates,
  ) {
    const { shape } = graphs;
    const { lenient } = graphs.home;
    this.order = new Order(shape, query.order);
    this.conditions = new Conditions(graphs, query.conditions);
    const places = new Set(
      [...query.conditions, ...query.order].map((part) => 'property' in part && part.property),
    );
    this.deciding = shape.properties.filter(
      ({ kind }, at) => query.isForMismatches || places.has(at) || (lenient && kind === 'required'),
    );
  }

  static async open(graphs: Graphs, query: Query): Promise<Finder> {
    return new Finder(graphs, query, await Candidates.of(graphs, query.conditions));
  }

  /** Whether the result is just the candidates, so that their ids alone can be counted. */
  get isDecidedByIds(): boolean {
    const { home, shape } = this.graphs;
    const { after, search, isForMismatches } = this.query;
    const maySkip = home.lenient && shape.properties.some(({ kind }) => kind === 'required');
    return this.candidates.areExact && !maySkip && !after && !search && !isForMismatches;
  }

  /** Those of some candidates that are in the result, in the same order. `after` is left to the caller. */
  async examine(ids: readonly number[], withObjects: boolean, inspection?: Inspection): Promise<Member[]> {
    if (ids.length === 0) return [];
    const { graphs, order } = this;
    const { shape } = graphs;
    const { lenient } = graphs.home;
    const wanted = withObjects ? shape.properties : this.deciding;
    const nodes = new Nodes(graphs, false, ids.length * (wanted.length + 1));
    const roots = ids.map((id) => nodes.node(id));
    await nodes.load(
      new Map([[[...new Set([...wanted, ...(inspection?.properties ?? [])])], new Set(roots)]]),
    );

    const assembler = new Assembler(graphs);
    const members: Member[] = [];
    for (const node of await this.conditions.filter(roots)) {
      const misfits: Misfit[] = (assembler.misfits = []);
      let object = assembler.object(node, shape, wanted);
      const identifier = identifierOf(node.term);
      if (this.query.isForMismatches)
        object = misfits.length > 0 ? misfitsOf(identifier, misfits) : undefined;
      const mayFail = !lenient && !this.query.isForMismatches;
      if (!object && !mayFail) continue;
      const error = mayFail && withObjects && misfits.length > 0 ? errorOf(misfits[0]) : undefined;
      const values = order.properties.map(
        (property) => property && assembler.values(node, shape, property)[0],
      );
      const member: Member = {
        id: node.id,
        term: node.term,
        identifier,
        keys: order.keysOf(
          identifier,
          values.map((own) => own?.value),
        ),
        valueId: values[0]?.node.id,
        score: undefined,
        object: withObjects || this.query.isForMismatches ? object : undefined,
        error,
      };
      inspection?.inspect(member, node, assembler);
      members.push(member);
    }
    return members;
  }

  /** The members' objects. Those that were not read with them are read now. */
  async objectsOf(members: readonly Member[]): Promise<object[]> {
    const unread = members.filter(({ object, error }) => !object && !error).map(({ id }) => id);
    const read = new Map((await this.examine(unread, true)).map((member) => [member.id, member]));
    return members.map((member) => {
      const { object, error } = read.get(member.id) ?? member;
      if (error) throw error;
      return object!;
    });
  }
}

function errorOf({ place, problem }: Misfit): SixfoldError {
  return place.misfit(`${problem}. ${WAY_OUT}`);
}

function misfitsOf(id: string, misfits: readonly Misfit[]): Misfits {
  const fields = misfits.map(({ place, problem, path, values }) => ({
    field: path,
    values,
    message: place.describe(problem),
  }));
  return { id, fields };
}
