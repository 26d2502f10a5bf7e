import { fileURLToPath } from 'node:url';

/** The absolute form of a path that is given from the root of the repository. */
export const fromRoot = (path = '') => fileURLToPath(new URL(`../${path}`, import.meta.url));
