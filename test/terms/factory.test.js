import { literal } from 'sixfold';
import { expect, test } from 'vitest';

test.for([5, true, {}, { language: 1 }])('a literal refuses %j for its language or datatype', (second) => {
  expect(() => literal('a', second)).toThrow(expect.objectContaining({ code: 'INVALID_TERM' }));
});
