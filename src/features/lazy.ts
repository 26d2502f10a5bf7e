import { catalogOf } from './catalog.js';

/** For a worker. The build makes each import a file to fetch or, in the one-file worker, code that runs on first use. */
export const LAZY_FEATURES = catalogOf({
  formats: () => import('../formats/feature.js'),
  nquads: () => import('../formats/nquads/feature.js'),
  turtle: () => import('../formats/turtle/feature.js'),
  jsonld: () => import('../formats/jsonld/feature.js'),
  rdfxml: () => import('../formats/rdfxml/feature.js'),
  sparql: () => import('../sparql/feature.js'),
  hashes: () => import('../sparql/hashes/feature.js'),
  service: () => import('../sparql/service/feature.js'),
  search: () => import('../search/feature.js'),
  inference: () => import('../inference/feature.js'),
  sync: () => import('../sync/feature.js'),
  endpoint: () => import('../sync/endpoint/feature.js'),
  layout: () => import('../layout/feature.js'),
  history: () => import('../history/feature.js'),
  backup: () => import('../backup/feature.js'),
  recovery: () => import('../recovery/feature.js'),
});
