import { readdir } from 'node:fs/promises';
import { basename } from 'node:path';

const FOLDER = new URL('suites/', import.meta.url);

/**
 * Each file of `suites/` is a suite, named after the file. It exports:
 *
 * - `run({ rig, report, whole, slice, runs, options })`, called once for each dataset. `slice` is the part of
 *   `whole` on which quadstore is compared.
 * - `order`, its place in a run. Suites share the loaded stores, so those that write to them come last, from
 *   90 on, and remove what they add.
 * - `defaultDatasets`, if it runs only on these unless `--datasets` names others.
 * - `hasOwnData = true`, if it uses no dataset, and so runs once however many are chosen.
 * - `onRequest = true`, if the default run leaves it out.
 */
export async function findSuites() {
  const files = (await readdir(FOLDER)).filter((file) => file.endsWith('.js'));
  const suites = await Promise.all(
    files.map(async (file) => ({ name: basename(file, '.js'), ...(await import(new URL(file, FOLDER))) })),
  );
  return suites.sort((a, b) => a.order - b.order);
}
