/** The types of Traqula's syntax tree. */
export type { Localized as Located } from '@traqula/core';
export type * from '@traqula/rules-sparql-1-2';
