import type { hashTerm, quad } from 'sixfold';

export type Quad = ReturnType<typeof quad>;
export type Term = Parameters<typeof hashTerm>[0];

export const POSITIONS = ['subject', 'predicate', 'object', 'graph'] as const;
