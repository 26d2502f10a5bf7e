import * as sparql from '../sparql/syntax/parse.js';
import type { Libraries } from './libraries.js';

export const STATIC_LIBRARIES: Libraries = {
  sparql: async () => sparql,
};
