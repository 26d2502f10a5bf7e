// `npm run sizes`: the table of download sizes in docs/installing.md.
import { fromRoot } from './root.js';
import { measureDownload } from './sizes.js';

/** What each use needs beside the core: entries on the page, and parts of the worker. */
const USES = {
  collections: [['layout'], ['layout']],
  'collections with the React functions': [['layout', 'react'], ['layout']],
  SPARQL: [[], ['sparql']],
  search: [[], ['search']],
  undo: [['history'], ['history']],
  'sync, with Turtle': [['sync'], ['sync', 'formats', 'turtle']],
  inference: [[], ['inference']],
  backups: [[], ['backup']],
  'loading or dumping N-Quads': [[], ['formats', 'nquads']],
  'the same for Turtle': [[], ['formats', 'turtle']],
  'the same for JSON-LD': [[], ['formats', 'jsonld']],
  'the same for RDF/XML': [[], ['formats', 'rdfxml']],
  'all of sixfold/formats': [['formats'], []],
  'all of sixfold/rdfjs': [['rdfjs'], []],
};

const dist = fromRoot('dist');
const print = (use, bytes, sign = '') => console.log(`| ${use} | ${sign}${Math.round(bytes / 1000)} KB |`);

const core = await measureDownload(dist, ['index'], ['core']);
print('the core', core);
for (const [use, [entries, parts]] of Object.entries(USES)) {
  print(use, (await measureDownload(dist, ['index', ...entries], ['core', ...parts])) - core, '+ ');
}
for (const entry of ['in-thread', 'iri'])
  print(`sixfold/${entry} alone`, await measureDownload(dist, [entry], []));
