/** The ESLint rule that says which file of the source may import which. docs/architecture.md gives the reasons. */
import { dirname, relative, resolve, sep } from 'node:path';
import { fromRoot } from '../root.js';

/** The folders of `src/`, lowest first. Each may import only from the rows above its own. */
const LAYERS = [
  // The core
  ['errors'],
  ['tasks'],
  ['iri'],
  ['terms'],
  ['matchers'],
  ['storage'],
  ['dataset'],
  ['rpc'],
  ['engine'],
  ['client'],
  // Features whose calls are methods of a store
  ['formats'],
  ['search', 'inference', 'recovery', 'backup'],
  ['sparql'],
  ['store'],
  // Features with an entry of their own
  ['layout', 'sync', 'history', 'rdfjs'],
  ['frameworks'],
  ['features'],
];

const PAGE_SIDE = /^src\/(client\/|store\/|rdfjs\/|frameworks\/|\w+\/client[/.]|(index|api)\.)/;
const WORKER_SIDE = /^src\/(engine\/|dataset\/|\w+\/engine\/|.*\/feature\.)/;

const folderOf = (path) => /^src\/([\w-]+)\//.exec(path)?.[1];
const levelOf = (folder) => LAYERS.findIndex((row) => row.includes(folder));

/** Why a file may not import another, if it may not. Both paths are from the root. */
function problemOf(from, to, isTypeOnly) {
  const [own, other] = [folderOf(from), folderOf(to)];
  if (from.startsWith('worker/'))
    return /^(worker|src\/(tasks|engine|rpc|features))\//.test(to)
      ? undefined
      : 'The worker only exposes the engine.';
  if (own && levelOf(own) < 0) return `src/${own} needs a place among the layers in scripts/lint/imports.js.`;
  if (own && own !== other && !(other && levelOf(other) < levelOf(own)))
    return `src/${own} may import only from the layers below it.`;
  if (other === 'storage' && own !== other && to !== 'src/storage/index.js')
    return 'Import storage through src/storage/index.ts.';
  if (isTypeOnly) return undefined;

  if (PAGE_SIDE.test(from) && WORKER_SIDE.test(to))
    return "The page's side may import only the worker's types.";
  if (WORKER_SIDE.test(from) && PAGE_SIDE.test(to))
    return "The worker's side may import only the page's types.";
  // An endpoint's graph is read with SPARQL, and is a feature of its own so that the rest of sync needs none.
  const mayLink = own === other || own === 'features' || from.startsWith('src/sync/endpoint/');
  if (to.endsWith('/feature.js') && !mayLink) return 'Load another feature with call.feature().';
  return undefined;
}

export const imports = {
  create(context) {
    const fromRootTo = (path) => relative(fromRoot(), path).split(sep).join('/');
    function check(node) {
      const specifier = node.source?.value;
      if (typeof specifier !== 'string' || !specifier.startsWith('.')) return;
      const to = fromRootTo(resolve(dirname(context.filename), specifier));
      const isTypeOnly = node.type === 'TSImportType' || (node.importKind ?? node.exportKind) === 'type';
      const message = problemOf(fromRootTo(context.filename), to, isTypeOnly);
      if (message) context.report({ node, message });
    }
    return {
      'ImportDeclaration, ExportNamedDeclaration, ExportAllDeclaration, ImportExpression, TSImportType':
        check,
    };
  },
};
