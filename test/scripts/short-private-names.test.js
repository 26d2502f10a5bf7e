import { transformSync } from 'esbuild';
import { expect, it } from 'vitest';
import { shortPrivateNames } from '../../scripts/bundle/short-private-names.js';

const resultOf = (code) => new Function(transformSync(code, { loader: 'ts' }).code + '\nreturn result;')();

it.each([
  ['a field', 'private count = 1; run() { return ++this.count; }', true],
  ['a method', 'private count() { return 2; } run() { return (() => this.count())(); }', true],
  ['a parameter', 'constructor(private count = 2) {} run() { return this.count; }', true],
  [
    'a destructured field',
    'private count = 2; run() { const { count } = this; return Object.keys({ count })[0] === "count" ? count : 0; }',
    true,
  ],
  [
    'a parameter that is read',
    'n; constructor(private count = 2) { this.n = count; } run() { return this.n; }',
    false,
  ],
  ['a field of another object', 'private count = 2; run(other = new A()) { return other.count; }', false],
  [
    'a field that is destructured there',
    'private count = 2; run() { const { count } = new A(); return count; }',
    false,
  ],
  [
    'an assigned field',
    'private count = 1; run() { Object.assign(this, { count: 2 }); return this.count; }',
    false,
  ],
  [
    'another this',
    'private count = 1; run(o = { count: 2, get() { return this.count; } }) { return o.get(); }',
    false,
  ],
])('keeps the meaning of %s', (_, members, isRenamed) => {
  const { code } = shortPrivateNames().transform.handler(
    `class A { ${members} }\nconst result = new A().run();`,
  );
  expect(resultOf(code)).toBe(2);
  expect(code.includes('private $a')).toBe(isRenamed);
});
