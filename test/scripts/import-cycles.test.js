import { readdirSync, readFileSync } from 'node:fs';
import { posix, sep } from 'node:path';
import ts from 'typescript';
import { expect, it } from 'vitest';
import { fromRoot } from '../../scripts/root.js';

/** The modules that must run before this one. `import { type A }` counts, since the compiler keeps the statement. */
function importsOf(path, text) {
  return ts
    .createSourceFile(path, text, ts.ScriptTarget.Latest)
    .statements.filter((node) => node.moduleSpecifier && !(node.importClause ?? node).isTypeOnly)
    .map((node) => node.moduleSpecifier.text)
    .filter((specifier) => specifier.endsWith('.js'))
    .filter((specifier) => specifier.startsWith('.'))
    .map((specifier) => posix.join(posix.dirname(path), specifier).replace(/\.js$/, '.ts'));
}

/** `sources` maps paths to texts. Gives a cycle for each import that leads back in a depth-first search. */
function cyclesIn(sources) {
  const cycles = [];
  const seen = new Set();
  function visit(path, trail) {
    if (trail.includes(path)) cycles.push([...trail.slice(trail.indexOf(path)), path].join(' > '));
    if (seen.has(path)) return;
    seen.add(path);
    for (const next of importsOf(path, sources[path])) visit(next, [...trail, path]);
  }
  for (const path of Object.keys(sources)) visit(path, []);
  return cycles;
}

it('finds a cycle of run-time imports, and none that only types close', () => {
  const sources = {
    'a.ts': "import { b } from './in/b.js'; import { c } from './c.js';",
    'in/b.ts': "export { a } from '../a.js';",
    'c.ts': "import type { A } from './a.js'; export type { B } from './a.js';",
  };
  expect(cyclesIn(sources)).toEqual(['a.ts > in/b.ts > a.ts']);
});

it('finds no cycle in src/ and worker/', () => {
  const paths = ['src', 'worker']
    .flatMap((folder) =>
      readdirSync(fromRoot(folder), { recursive: true }).map((name) =>
        posix.join(folder, ...name.split(sep)),
      ),
    )
    .filter((path) => path.endsWith('.ts'));
  expect(paths).toContain('src/sparql/plan/planner.ts');
  const sources = Object.fromEntries(paths.map((path) => [path, readFileSync(fromRoot(path), 'utf8')]));
  expect(cyclesIn(sources)).toEqual([]);
});
