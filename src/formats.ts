// The entry `sixfold/formats`. Every name here is kept for good.
export {
  type ResultsFormat,
  type SerializableResults,
  type SerializableRows,
  serializeResults,
  type SerializeResultsOptions,
} from './formats/results/serialize.js';
export { createSerializer, type Serializer } from './formats/serializer.js';
export type { StreamSerializer } from './formats/output/stream-serializer.js';
export type { SerializerOptions } from './formats/output/write-options.js';
export { canonicalize, isomorphic } from './formats/canonical/canonicalize.js';
export { parse, type ParseOptions } from './formats/parse.js';
