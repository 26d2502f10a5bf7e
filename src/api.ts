// What `sixfold` and `sixfold/in-thread` both export. Every name here is kept for good.
export { deleteStore, type StoreOptions } from './client/open.js';
export type { Store } from './client/store.js';
export type { Transaction } from './client/transaction.js';
export type { Change } from './client/changes.js';
export type { Snapshot } from './client/snapshot.js';
export type { Graph, ReadonlyGraph } from './client/graph.js';
export type { Results } from './client/results.js';
export type { Row, SelectResults } from './client/select-results.js';
export type { QueryOptions, QueryResult } from './client/sparql.js';
export type { SearchHit, SearchOptions, TextIndexOptions } from './client/search.js';
export type { QueryPlan } from './sparql/operators/operator.js';
export type { Limits } from './engine/session.js';
export type { DumpOptions } from './client/dump.js';
export type { LoadOptions, LoadProgress } from './formats/load-options.js';
export type { Explanation } from './engine/reads.js';
export type { Stats, Verification } from './engine/upkeep.js';
export type { Salvage, SalvageOptions } from './client/salvage.js';
export type { SalvageReport } from './storage/salvage/salvage.js';
export type { Input } from './formats/input.js';

export { type ErrorCode, SixfoldError } from './errors/error.js';

export { blankNode, defaultGraph, literal, namedNode, quad, variable } from './terms/factory.js';
export { type Namespace, namespace, rdf, rdfs, xsd } from './terms/vocabulary.js';
export { fromTerm, type NativeValue, toTerm } from './terms/native.js';
export { compareTerms } from './terms/compare.js';
export { hashTerm } from './terms/hash.js';
export { atoms, constituents } from './terms/walk.js';

export type { CustomMatcher, Matcher, ObjectPattern, TermPattern } from './matchers/matcher.js';
export {
  and,
  any,
  hasDatatype,
  hasLanguage,
  not,
  ofKind,
  oneOf,
  or,
  range,
  type RangeBounds,
  startsWith,
  tripleMatching,
} from './matchers/built-in.js';
