import { mkdir, mkdtemp, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { fromRoot } from '../root.js';

/** A new folder on disk: an incognito context keeps IndexedDB in memory, and so may the system's temporary folder. */
export async function createProfile(browserName) {
  const profiles = fromRoot('.cache/profiles');
  await mkdir(profiles, { recursive: true });
  return mkdtemp(join(profiles, `${browserName}-`));
}

export function removeProfile(profile) {
  return rm(profile, { recursive: true, force: true, maxRetries: 5 });
}
