// The entry `sixfold/iri`. Every name here is kept for good.
export { normalizeIri } from './iri/normalize.js';
export {
  buildIri,
  type IriParts,
  type IriPartsInput,
  iriSuffix,
  maskPassword,
  parseIri,
  pathSegments,
  withFragment,
} from './iri/parts.js';
export { type IriComponent, iriToUri, percentDecode, percentEncode } from './iri/percent.js';
export { isAbsoluteIri, isIri, isIriReference, isUri } from './iri/predicates.js';
export { relativizeIri, resolveIri } from './iri/references.js';
