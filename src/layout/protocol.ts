/** What a collection and the engine say to each other. All of it is plain data. */
import type { Filter } from '../matchers/filter.js';
import type { LiveRun, Piece, Questions } from '../rpc/protocol.js';
import type { EncodedTerm } from '../terms/encoded-term.js';
import type { ContentType } from './values.js';

export type Cardinality = 'required' | 'optional' | 'multiple' | 'list' | 'inverse';

/** A layout as the engine knows it. */
export interface Shape {
  readonly type?: EncodedTerm;
  /** The name of the `self()` field. */
  readonly idName?: string;
  /** All the other fields. */
  readonly properties: readonly Property[];
}

export interface Property {
  readonly name: string;
  readonly kind: Cardinality;
  readonly predicate: EncodedTerm;
  /** For an embedded layout, that of the link to it. */
  readonly content: ContentType;
  readonly embedded?: Shape;
  /** The default of an optional field. */
  readonly fallback?: EncodedTerm;
}

/** A matcher. If the app's own code is part of it, the engine asks about its terms under the number `asked`. */
export interface Test {
  readonly filter: Filter;
  readonly asked?: number;
}

/** Where a collection's objects are, and how they are read. */
export interface Home {
  /** From `writeShape`. The shape has a type and an `idName`. */
  readonly layout: string;
  readonly graphs: Test;
  readonly lenient: boolean;
  /** In lower case. The empty string stands for text without a tag. */
  readonly languages: readonly string[];
}

/** `property` is a place in the shape's properties. */
export type Condition =
  | { readonly op: 'is'; readonly test: Test }
  | { readonly op: 'has'; readonly property: number; readonly test: Test }
  | { readonly op: 'lacks'; readonly property: number }
  | { readonly op: 'embeds'; readonly property: number; readonly inner: readonly Condition[] };

export interface OrderKey {
  /** Undefined for the identifier. */
  readonly property?: number;
  readonly isDescending: boolean;
  readonly locale?: string;
}

export interface Query {
  readonly conditions: readonly Condition[];
  readonly order: readonly OrderKey[];
  /** An identifier, and a value or none for each key of the order. */
  readonly after?: { readonly id: EncodedTerm; readonly values: readonly (EncodedTerm | undefined)[] };
  readonly offset: number;
  readonly search?: { readonly text: string; readonly prefix: boolean };
  /** Asks for the members that do not fit, each as its `Misfits`. */
  readonly isForMismatches?: boolean;
}

export interface ReadRequest {
  readonly home: Home;
  readonly query: Query;
  readonly limit?: number;
  readonly live?: LiveRun;
}

/** In a subscription, a stretch of its previous result that is still as it was. */
export type Kept = [from: number, count: number];

export interface ObjectBatch {
  readonly entries: (object | Kept)[];
  /** For a search, one for each object, kept ones too. */
  readonly scores: number[];
}

/** An `ObjectBatch` on its way to the page. */
export interface PackedBatch {
  readonly cells: readonly unknown[];
  readonly scores: number[];
}

/** A stored value: as the field reads it or, if it does not fit, as its term. */
export type StoredValue = { readonly value: unknown } | { readonly term: EncodedTerm };

/** All that does not fit in one member. */
export interface Misfits {
  readonly id: string;
  readonly fields: readonly { field: string; values: readonly StoredValue[]; message: string }[];
}

/** An object that fits its layout. */
export interface EncodedObject {
  readonly id?: EncodedTerm;
  /** For each property what `givenAt` gives. A single value goes without its array, which makes a message much cheaper. */
  readonly values: readonly (EncodedValue | readonly EncodedValue[] | null | undefined)[];
}

export type EncodedValue = EncodedTerm | EncodedObject;

/** Part of the input of a write, with the number of its values and their total length. */
export interface Items<T> {
  readonly items: readonly T[];
  readonly values: number;
  readonly text: number;
}

export interface WriteQuestions<T> extends Questions {
  items(question: undefined): Promise<Piece<Items<T>>>;
}

export function isSingle({ kind }: { readonly kind: Cardinality }): boolean {
  return kind === 'required' || kind === 'optional';
}

/** A property's values; `null` if it is to have none; or undefined if it is to be left alone. */
export function givenAt(
  { values }: EncodedObject,
  property: number,
): readonly EncodedValue[] | null | undefined {
  const given = values[property];
  return given === null || given === undefined || Array.isArray(given) ? given : [given as EncodedValue];
}
