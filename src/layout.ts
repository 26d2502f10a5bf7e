// The entry `sixfold/layout`. Every name here is kept for good.
export {
  type Field,
  type Layout,
  layout,
  type LayoutOptions,
  multiple,
  optional,
  type Ref,
  ref,
  required,
  type Self,
  self,
} from './layout/definition.js';
export type { Criteria, Infer, InferInput } from './layout/inference.js';
export type { LangString, ValueType } from './layout/values.js';
export { type Collection, collection, type ReadonlyCollection } from './layout/collection.js';
export { toJsonSchema } from './layout/json-schema.js';
export { toJsonLd, toJsonLdContext } from './layout/json-ld.js';
