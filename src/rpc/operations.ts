/** How the client names an operation of the engine, and knows its types, without importing its code. */

/** Writes start in the order in which the app made them, even if the first has to wait for its feature. */
type OperationKind = 'reads' | 'writes';

/** An operation takes the call and a request, and gives a promise or a stream. */
export type CallSignature = (call: never, request: never) => Promise<unknown>;
export type StreamSignature = (call: never, request: never) => AsyncGenerator<unknown, unknown>;

declare const SIGNATURE: unique symbol;

/** The text `feature/kind/name`. */
export type OperationPath<Signature> = string & { readonly [SIGNATURE]: Signature };

export type RequestOf<Signature> = Signature extends (...args: infer Args) => unknown
  ? Args extends [unknown, infer Request]
    ? Request
    : object
  : never;
export type ResultOf<Signature extends CallSignature> = Awaited<ReturnType<Signature>>;
export type StepOf<Signature extends StreamSignature> =
  ReturnType<Signature> extends AsyncGenerator<infer T, infer Last> ? IteratorResult<T, Last> : never;

type PathMaker<Module, Kind extends OperationKind> =
  Module extends Record<Kind, infer Operations>
    ? <Name extends keyof Operations & string>(name: Name) => OperationPath<Operations[Name]>
    : never;

export interface Paths<Module> {
  readonly read: PathMaker<Module, 'reads'>;
  readonly write: PathMaker<Module, 'writes'>;
}

/** `Module` is the type of the feature's `feature.ts`. */
export function operationsOf<Module>(feature: string): Paths<Module> {
  const pathsOf = (kind: OperationKind) => (name: string) => `${feature}/${kind}/${name}`;
  return { read: pathsOf('reads'), write: pathsOf('writes') } as Paths<Module>;
}

export function parsePath(path: string): [feature: string, kind: OperationKind, name: string] {
  return path.split('/') as [string, OperationKind, string];
}
