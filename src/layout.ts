// The entry `sixfold/layout`. Every name here is kept for good.
export {
  type DefaultedField,
  type Field,
  inverse,
  type Layout,
  layout,
  type LayoutOptions,
  list,
  multiple,
  optional,
  type Ref,
  ref,
  required,
  type Self,
  self,
} from './layout/client/definition.js';
export type { Changes, Criteria, Infer, InferInput, OrderField } from './layout/client/inference.js';
export type { LangString, ValueType } from './layout/values.js';
export {
  type Collection,
  collection,
  type CollectionOptions,
  type ReadonlyCollection,
} from './layout/client/collection.js';
export type { MemberHit, Members, OrderedMembers } from './layout/client/members.js';
export type { Mismatch } from './layout/client/mismatches.js';
export { toJsonSchema } from './layout/client/json-schema.js';
export { toJsonLd, toJsonLdContext } from './layout/client/json-ld.js';
