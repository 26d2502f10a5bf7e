import * as backup from '../backup/feature.js';
import * as formats from '../formats/feature.js';
import * as jsonld from '../formats/jsonld/feature.js';
import * as nquads from '../formats/nquads/feature.js';
import * as rdfxml from '../formats/rdfxml/feature.js';
import * as turtle from '../formats/turtle/feature.js';
import * as history from '../history/feature.js';
import * as inference from '../inference/feature.js';
import * as layout from '../layout/feature.js';
import * as recovery from '../recovery/feature.js';
import * as search from '../search/feature.js';
import * as sparql from '../sparql/feature.js';
import * as hashes from '../sparql/hashes/feature.js';
import * as service from '../sparql/service/feature.js';
import * as endpoint from '../sync/endpoint/feature.js';
import * as sync from '../sync/feature.js';
import { catalogOf } from './catalog.js';

/** For the calling thread, which may be a service worker, and that has no `import()`. */
export const STATIC_FEATURES = catalogOf({
  formats,
  nquads,
  turtle,
  jsonld,
  rdfxml,
  sparql,
  hashes,
  service,
  search,
  inference,
  sync,
  endpoint,
  layout,
  history,
  backup,
  recovery,
});
