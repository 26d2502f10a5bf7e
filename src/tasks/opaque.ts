/**
 * The base of the API's objects that cannot work behind a proxy: they have private fields, are known by their identity,
 * or hold data for the worker. Vue wraps whatever calls itself `[object Object]`, and leaves these as they are.
 */
export class Opaque {
  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'Sixfold';
  }
}

/** What Vue's types make of such an object: its public members, without the mark of its private ones. */
export type Public<T> = { readonly [Name in keyof T]: T[Name] };
