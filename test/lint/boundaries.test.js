import { ESLint } from 'eslint';
import { expect, test } from 'vitest';
import { fromRoot } from '../../scripts/root.js';

const eslint = new ESLint({ cwd: fromRoot() });

/** What ESLint says about boundaries if an existing file held this code. */
async function complaints(file, code) {
  const [{ messages }] = await eslint.lintText(code, { filePath: fromRoot(file) });
  return messages
    .filter(({ ruleId, fatal }) => fatal || /^sixfold|restricted/.test(ruleId))
    .map(({ message }) => message);
}

const TERM = "import type { EncodedTerm } from '../terms/encoded-term.js'; declare const term: EncodedTerm;";

test.each([
  ['src/engine/engine.ts', "import '../sparql/feature.js';", /layers below/],
  ['src/engine/engine.ts', "void import('../search/feature.js');", /layers below/],
  ['src/client/caller.ts', "import type { Format } from '../formats/format.js';", /layers below/],
  ['src/search/words.ts', "export * from '../sparql/query.js';", /layers below/],
  ['src/terms/batch.ts', "import '../index.js';", /layers below/],
  ['worker/serve.ts', "import '../src/sparql/query.js';", /only exposes the engine/],
  ['src/dataset/match.ts', "import '../storage/btree/node.js';", /through src\/storage\/index/],
  ['src/store/store.ts', "import '../engine/engine.js';", /only the worker's types/],
  ['src/sparql/client/calls.ts', "import '../feature.js';", /only the worker's types/],
  ['src/search/feature.ts', "import './client.js';", /only the page's types/],
  ['src/sparql/query.ts', "import '../formats/feature.js';", /call\.feature/],
  ['src/storage/storage.ts', "import 'idb';", /storage\/idb/],
  ['src/storage/storage.ts', "indexedDB.open('a');", /storage\/idb/],
  ['src/engine/engine.ts', "globalThis.indexedDB.open('a');", /storage\/idb/],
  ['src/storage/wal/state.ts', 'IDBKeyRange.only(1);', /storage\/idb/],
  ['src/storage/storage.ts', "storage.database.read(['meta']);", /storage\/idb/],
  ['src/sparql/query.ts', 'tables.SPOG.scan();', /through src\/dataset/],
  ['src/search/hits.ts', 'const { OSPG } = tables;', /through src\/dataset/],
  ['src/sparql/query.ts', `${TERM} term[0] === '<';`, /predicate/],
  ['src/sparql/query.ts', `${TERM} term.startsWith('_');`, /predicate/],
  ['src/sparql/query.ts', `${TERM} term.charCodeAt(0);`, /predicate/],
])('%s may not say %s', { timeout: 120_000 }, async (file, code, message) => {
  expect(await complaints(file, code)).toEqual([expect.stringMatching(message)]);
});

test.each([
  ['src/sparql/client/calls.ts', "import type * as Feature from '../feature.js';"],
  ['src/dataset/match.ts', "import '../storage/index.js'; tables.SPOG.scan();"],
  ['src/storage/idb/log.ts', "import 'idb'; indexedDB.open('a');"],
  ['src/terms/batch.ts', `${TERM} term[0] === '<';`],
  ['src/sparql/query.ts', "declare const text: string; text[0] === '<';"],
])('%s may say %s', async (file, code) => {
  expect(await complaints(file, code)).toEqual([]);
});
