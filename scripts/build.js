import { buildPackage } from './build-package.js';

await buildPackage();
console.log('Built the package into dist/.');
