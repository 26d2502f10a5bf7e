// The entry `sixfold/formats`. Every name here is kept for good.
export {
  type ResultsFormat,
  type SerializableResults,
  type SerializableRows,
  serializeResults,
  type SerializeResultsOptions,
} from './formats/results/serialize.js';
