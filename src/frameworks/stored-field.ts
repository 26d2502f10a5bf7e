/** One field of one member: what `useField` is given, and how that is read and written. */
import type * as RDF from '@rdfjs/types';
import type { Caller } from '../client/caller.js';
import { describe, excerpt } from '../errors/describe.js';
import { SixfoldError } from '../errors/error.js';
import { checkOptions, STRING } from '../errors/options.js';
import { type Collection, targetOfCollection } from '../layout/client/collection.js';
import type { Layout } from '../layout/client/definition.js';
import type { Changes, Infer } from '../layout/client/inference.js';
import { fieldOf } from '../layout/client/validate.js';
import { isSingle, type Property } from '../layout/protocol.js';
import { READINGS } from '../layout/values.js';
import { isTerm } from '../terms/objects/factory.js';

/** The fields of a layout that can be edited. */
export type FieldName<L extends Layout> = {
  [Name in keyof L['fields']]: L['fields'][Name]['kind'] extends 'self' | 'inverse' ? never : Name;
}[keyof L['fields']] &
  string;

export type ReadValue<L extends Layout, Name> = NonNullable<Infer<L>[Name & keyof Infer<L>]>;
export type WrittenValue<L extends Layout, Name> = Exclude<Changes<L>[Name & keyof Changes<L>], undefined>;

/** The options of `useField`. */
export interface FieldOptions<L extends Layout = Layout> {
  /**
   * A date field that each edit sets to the current time, such as "last edited". Both fields are written together, so a
   * burst of typing is still one step of a history.
   */
  readonly touch?: { [Name in FieldName<L>]: ReadValue<L, Name> extends Date ? Name : never }[FieldName<L>];
}

/** A member's identifier, or nothing while none is chosen. */
export type MemberId = string | RDF.NamedNode | RDF.BlankNode | null | undefined;

function invalid(message: string, details?: { subject: string; field: string }): SixfoldError {
  return new SixfoldError('INVALID_ARGUMENT', message, details);
}

export function identifierOfMember(id: unknown): string | undefined {
  if (id === undefined || id === null || typeof id === 'string') return id ?? undefined;
  if (isTerm(id) && id.termType === 'NamedNode') return id.value;
  if (isTerm(id) && id.termType === 'BlankNode') return `_:${id.value}`;
  throw invalid(`useField takes the identifier of a member, not ${describe(id)}.`);
}

export function touchOf(options: unknown = {}): string | undefined {
  checkOptions('useField', options as { touch?: string }, { touch: STRING });
  return (options as { touch?: string }).touch;
}

export class StoredField {
  readonly caller: Caller;
  /** Within one caller, the same for the same field, however often `collection()` was called. */
  readonly key: string;
  private readonly collection: Collection<Layout>;
  private readonly idName: string;
  private readonly property: Property;

  constructor(
    collection: unknown,
    private readonly id: string,
    name: string,
    touch?: string,
  ) {
    const target = targetOfCollection(collection);
    if (!target) throw invalid(`useField takes a collection, not ${describe(collection)}.`);
    const editable = target.shape.properties.filter(({ kind }) => kind !== 'inverse');
    const property = editable.find((property) => property.name === name);
    if (!property) {
      const names = editable.map(({ name }) => name).join(', ');
      throw invalid(`useField takes a field that can be written, one of ${names}, not ${describe(name)}.`);
    }
    const dates = editable.filter(
      (other) => other !== property && isSingle(other) && other.content === 'date',
    );
    if (touch !== undefined && !dates.some((other) => other.name === touch))
      throw invalid(`The option touch must name another field that holds one date, not ${describe(touch)}.`);
    this.caller = target.caller;
    this.key = JSON.stringify([target.home, id, name]);
    this.collection = collection as Collection<Layout>;
    this.idName = target.shape.idName!;
    this.property = property;
  }

  get holdsText(): boolean {
    const { property } = this;
    return isSingle(property) && (property.content === 'string' || property.content === 'text');
  }

  get holdsArray(): boolean {
    return !isSingle(this.property);
  }

  /** What is read where nothing is stored. */
  get defaultValue(): unknown {
    const { content, fallback } = this.property;
    return fallback && READINGS[content].read(fallback);
  }

  /** The first value has every write that has ended before this call. Returns the function that stops it. */
  watch(onValue: (value: unknown) => void, onError: (error: unknown) => void): () => void {
    return this.collection
      .where({ [this.idName]: this.id } as never)
      .subscribe(
        ([member]) => (member ? onValue(fieldOf(member, this.property.name)) : onError(this.missing())),
        onError,
      );
  }

  /** A small write, which the store has before this returns. */
  async write(value: unknown, touch: string | undefined): Promise<void> {
    const changes = {
      [this.property.name]: value ?? null,
      ...(touch !== undefined && { [touch]: new Date() }),
    } as never;
    if (!(await this.collection.update(this.id, changes))) throw this.missing();
  }

  private missing(): SixfoldError {
    const [subject, field] = [this.id, this.property.name];
    return invalid(
      `The collection has no member <${subject}>, so its field ${excerpt(field)} cannot be edited. Put the object first.`,
      { subject, field },
    );
  }
}
