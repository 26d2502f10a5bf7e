import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import * as sixfold from 'sixfold';
import * as inThread from 'sixfold/in-thread';
import type {} from 'sixfold/worker';
import { ex, fails, has, type Holds, type Same, textOf } from '../support/check.js';

export type Types = Holds<
  [
    Same<inThread.Change, sixfold.Change>,
    Same<inThread.CustomMatcher, sixfold.CustomMatcher>,
    Same<inThread.DumpOptions, sixfold.DumpOptions>,
    Same<inThread.ErrorCode, sixfold.ErrorCode>,
    Same<inThread.Explanation, sixfold.Explanation>,
    Same<inThread.Graph, sixfold.Graph>,
    Same<inThread.Input, sixfold.Input>,
    Same<inThread.Limits, sixfold.Limits>,
    Same<inThread.LoadOptions, sixfold.LoadOptions>,
    Same<inThread.LoadProgress, sixfold.LoadProgress>,
    Same<inThread.Matcher, sixfold.Matcher>,
    Same<inThread.Namespace, sixfold.Namespace>,
    Same<inThread.NativeValue, sixfold.NativeValue>,
    Same<inThread.ObjectPattern, sixfold.ObjectPattern>,
    Same<inThread.QueryOptions, sixfold.QueryOptions>,
    Same<inThread.QueryPlan, sixfold.QueryPlan>,
    Same<inThread.QueryResult, sixfold.QueryResult>,
    Same<inThread.RangeBounds, sixfold.RangeBounds>,
    Same<inThread.ReadonlyGraph, sixfold.ReadonlyGraph>,
    Same<inThread.Results<string>, sixfold.Results<string>>,
    Same<inThread.Row, sixfold.Row>,
    Same<inThread.Salvage, sixfold.Salvage>,
    Same<inThread.SalvageOptions, sixfold.SalvageOptions>,
    Same<inThread.SalvageReport, sixfold.SalvageReport>,
    Same<inThread.SearchHit, sixfold.SearchHit>,
    Same<inThread.SearchOptions, sixfold.SearchOptions>,
    Same<inThread.SelectResults, sixfold.SelectResults>,
    Same<inThread.Snapshot, sixfold.Snapshot>,
    Same<inThread.Stats, sixfold.Stats>,
    Same<inThread.Store, sixfold.Store>,
    Same<inThread.StoreOptions, sixfold.StoreOptions>,
    Same<inThread.TermPattern, sixfold.TermPattern>,
    Same<inThread.TextIndexOptions, sixfold.TextIndexOptions>,
    Same<inThread.Transaction, sixfold.Transaction>,
    Same<inThread.Verification, sixfold.Verification>,
  ]
>;

const VALUES = {
  and: inThread.and,
  any: inThread.any,
  atoms: inThread.atoms,
  blankNode: inThread.blankNode,
  compareTerms: inThread.compareTerms,
  constituents: inThread.constituents,
  defaultGraph: inThread.defaultGraph,
  deleteStore: inThread.deleteStore,
  fromTerm: inThread.fromTerm,
  hasDatatype: inThread.hasDatatype,
  hasLanguage: inThread.hasLanguage,
  hashTerm: inThread.hashTerm,
  literal: inThread.literal,
  namedNode: inThread.namedNode,
  namespace: inThread.namespace,
  not: inThread.not,
  ofKind: inThread.ofKind,
  oneOf: inThread.oneOf,
  openStore: inThread.openStore,
  or: inThread.or,
  quad: inThread.quad,
  range: inThread.range,
  rdf: inThread.rdf,
  rdfs: inThread.rdfs,
  salvageStore: inThread.salvageStore,
  SixfoldError: inThread.SixfoldError,
  startsWith: inThread.startsWith,
  toTerm: inThread.toTerm,
  tripleMatching: inThread.tripleMatching,
  variable: inThread.variable,
  xsd: inThread.xsd,
} satisfies Partial<typeof sixfold>;

const require = createRequire(import.meta.url);
const manifest = require('sixfold/package.json');

type Target = string | { [condition: string]: Target };

/** Imports the file that a bundler takes for a browser, which Node's own resolution passes over. */
function importForBrowser(entry: string): Promise<typeof sixfold> {
  let target: Target = manifest.exports[entry];
  while (typeof target !== 'string') {
    target = Object.entries<Target>(target).find(([name]) =>
      ['browser', 'import', 'default'].includes(name),
    )![1];
  }
  return import(new URL(target, pathToFileURL(require.resolve('sixfold/package.json'))).href);
}

test('the main and in-thread entries have the same values, for Node and for browsers', async () => {
  for (const entry of [sixfold, await importForBrowser('.'), await importForBrowser('./in-thread')]) {
    for (const name of Object.keys(VALUES) as (keyof typeof VALUES)[]) {
      if (name === 'openStore' || name === 'salvageStore') assert.equal(typeof entry[name], 'function');
      else assert.ok(entry[name] && entry[name] === VALUES[name], name);
    }
  }
});

test('the in-thread entry opens the same stores, and ignores the worker option', async () => {
  const worker = (): Worker => assert.fail('A worker was started.');
  for (const [index, entry] of [inThread, await importForBrowser('./in-thread')].entries()) {
    const name = `entries-${index}`;
    const store = await entry.openStore(name, { worker });
    await store.insert(ex('a'), ex('p'), 'x');
    await store.close();
    assert.match(await textOf(entry.salvageStore(name, { worker }).stream), /"x"/);
    await using again = await sixfold.openStore(name);
    await has(again.quadsMatching(), '(:a :p "x")');
  }
});

test("the browser's main entry calls the worker option, and reports its failure", async () => {
  const { openStore } = await importForBrowser('.');
  const failure = new Error('No workers here.');
  const worker = (): Worker => {
    throw failure;
  };
  assert.equal((await fails('WORKER', () => openStore('entries', { worker }))).cause, failure);
});

test('the worker script and the manifest resolve', () => {
  assert.equal(manifest.name, 'sixfold');
  assert.match(readFileSync(require.resolve('sixfold/worker'), 'utf8'), /addEventListener|onmessage/);
});
