import { buildPackage } from './build-package.js';
import { fromRoot } from './root.js';
import { checkSizes, measureSizes } from './sizes.js';

await buildPackage();
checkSizes(await measureSizes(fromRoot('dist')));
console.log('Built the package into dist/.');
