// The entry `sixfold/vue`. Every name here is kept for good.
import './frameworks/vue-types.js';

export { type BoundField, type Live, useField, useLive } from './frameworks/vue.js';
export type { FieldOptions } from './frameworks/stored-field.js';
