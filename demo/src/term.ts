import type { quad } from 'sixfold';

export type Quad = ReturnType<typeof quad>;
export type Term = Quad['subject' | 'predicate' | 'object' | 'graph'];

export const POSITIONS = ['subject', 'predicate', 'object', 'graph'] as const;
