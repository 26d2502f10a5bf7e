// What `sixfold` and `sixfold/in-thread` both export. Every name here is kept for good.
export { deleteStore, type StoreOptions } from './store/open.js';
export type { Migration } from './store/migrations.js';
export type { RestoreOptions } from './store/restore.js';
export type { BackupOptions } from './backup/client.js';
export type { BackupProgress } from './backup/feature.js';
export type { Store } from './store/store.js';
export type { Transaction } from './store/transaction.js';
export type { Change } from './client/changes.js';
export type { Snapshot } from './store/snapshot.js';
export type { Reader } from './store/reader.js';
export type { Graph, ReadonlyGraph } from './store/graph.js';
export type { Results } from './client/results.js';
export type { Count } from './client/count.js';
export type { Row, SelectResults } from './sparql/client/select-results.js';
export type { QueryOptions, QueryResult } from './sparql/client/calls.js';
export type { SearchHit, SearchOptions, TextIndexOptions } from './search/client.js';
export type { QueryPlan } from './sparql/operators/operator.js';
export type { Limits } from './rpc/protocol.js';
export type { DumpOptions } from './formats/client/dump.js';
export type { LoadOptions, LoadProgress } from './formats/input/load-options.js';
export type { Explanation } from './engine/reads.js';
export type { Stats } from './engine/maintenance.js';
export type { Verification } from './recovery/feature.js';
export type { Salvage, SalvageOptions } from './recovery/client.js';
export type { SalvageReport } from './storage/index.js';
export type { Input } from './formats/input/input.js';

export { type ErrorCode, SixfoldError } from './errors/error.js';

export { blankNode, defaultGraph, literal, namedNode, quad, variable } from './terms/objects/factory.js';
export type { BlankNode, Literal, NamedNode, Quad, Term } from '@rdfjs/types';
export { type Namespace, namespace, type Vocabulary } from './terms/objects/namespace.js';
export { rdf, rdfs, xsd } from './terms/objects/vocabulary.js';
export { fromTerm, type NativeValue, toTerm } from './terms/objects/native.js';
export { compareTerms } from './terms/objects/compare.js';
export { hashTerm } from './terms/hash.js';
export { atoms, constituents } from './terms/objects/walk.js';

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
