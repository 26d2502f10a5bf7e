import { READER_LIBRARIES } from '../formats/reader-libraries.js';
import * as sparql from '../sparql/syntax/parse.js';
import type { Libraries } from './libraries.js';

export const STATIC_LIBRARIES: Libraries = {
  ...READER_LIBRARIES,
  sparql: async () => sparql,
};
