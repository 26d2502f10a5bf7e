// The entry `sixfold/react`. Every name here is kept for good.
export { type BoundField, type Live, useField, useLive } from './frameworks/react.js';
export type { FieldOptions } from './frameworks/stored-field.js';
