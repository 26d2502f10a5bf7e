// `npm run reference`: writes the API reference from the doc comments.
import { writeFileSync } from 'node:fs';
import { fromRoot } from '../root.js';
import { FOLDER, renderReference } from './pages.js';

for (const [path, text] of await renderReference()) writeFileSync(fromRoot(path), text);
console.log(`Wrote the API reference into ${FOLDER}/.`);
