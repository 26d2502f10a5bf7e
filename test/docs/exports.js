/** Every name that the package exports. Apps depend on each, so a name may be added but never taken away. */
const names = (text) => text.trim().split(/\s+/).sort();

const API = {
  values: names(`
    SixfoldError and any atoms blankNode compareTerms constituents defaultGraph deleteStore fromTerm
    hasDatatype hasLanguage hashTerm literal namedNode namespace not ofKind oneOf openStore or quad range rdf
    rdfs restoreStore salvageStore
    startsWith toTerm tripleMatching variable xsd
`),
  types: names(`
    BlankNode Change Count CustomMatcher DumpOptions ErrorCode Explanation Graph Input Limits LoadOptions LoadProgress
    Matcher Namespace NativeValue ObjectPattern QueryOptions QueryPlan QueryResult RangeBounds ReadonlyGraph
    Results Row Salvage SalvageOptions SalvageReport SearchHit SearchOptions SelectResults Snapshot Stats
    Store StoreOptions TermPattern TextIndexOptions Transaction Verification
    Literal NamedNode Quad Reader Term Vocabulary Migration BackupOptions BackupProgress RestoreOptions
`),
};

export const EXPORTS = {
  sixfold: API,
  'sixfold/in-thread': API,
  'sixfold/formats': {
    values: names('canonicalize createSerializer isomorphic parse serializeResults'),
    types: names(`
    ParseOptions ResultsFormat SerializableResults SerializableRows SerializeResultsOptions Serializer
    SerializerOptions StreamSerializer
`),
  },
  'sixfold/history': {
    values: names('createHistory'),
    types: names('History HistoryOptions HistoryStatus'),
  },
  'sixfold/iri': {
    values: names(`
    buildIri iriSuffix iriToUri isAbsoluteIri isIri isIriReference isUri maskPassword normalizeIri parseIri
    pathSegments percentDecode percentEncode relativizeIri resolveIri withFragment
`),
    types: names('IriComponent IriParts IriPartsInput'),
  },
  'sixfold/layout': {
    values: names(`
    collection inverse layout list multiple optional ref required self toJsonLd toJsonLdContext toJsonSchema
`),
    types: names(`
    Collection Criteria Field Infer InferInput LangString Layout LayoutOptions ReadonlyCollection Ref Self
    ValueType Changes CollectionOptions DefaultedField MemberHit Members Mismatch OrderedMembers OrderField
`),
  },
  'sixfold/rdfjs': {
    values: names('asRdfJs dataFactory toDataset'),
    types: names('Dataset DatasetChanges QuadStream RdfJsSource RdfJsStore'),
  },
  'sixfold/react': {
    values: names('useField useLive'),
    types: names('BoundField FieldOptions Live'),
  },
  'sixfold/vue': {
    values: names('useField useLive'),
    types: names('BoundField FieldOptions Live'),
  },
  'sixfold/sync': {
    values: names('attachContainer attachRemote evictRemotes listRemotes'),
    types: names(`
    Conflict Container ContainerConflict ContainerOptions RejectedEdit Remote RemoteInfo RemoteOptions RemoteStatus Resolution StartOptions SyncReport
`),
  },
};
