// The IndexedDB bytes that the browser counts against the origin after one load.

export const order = 20;

export async function measureSpace(rig, engine, dataset) {
  // A browser that has just started reports nothing for an origin until one of its databases is open.
  const { usageDetails } = await rig.withLoadedStore(engine, dataset, (tab) =>
    tab.run(() => navigator.storage.estimate()),
  );
  if (!usageDetails.indexedDB) throw new Error(`The browser reports no IndexedDB usage for ${engine}.`);
  return usageDetails.indexedDB;
}

export async function run({ rig, report, whole, slice }) {
  await rig.each(['sixfold', 'quadstore'], (engine) => rig.fill(engine, slice));
  await rig.each(['sixfold'], (engine) => rig.fill(engine, whole));
  // After a restart no write is in flight, and the estimate is taken afresh from the files.
  await rig.restartBrowser();

  const row = { work: 'space after the load', unit: 'bytes' };
  const measure = (engines, dataset) => rig.each(engines, (engine) => measureSpace(rig, engine, dataset));
  const results = await measure(['sixfold', 'quadstore'], slice);
  report.add({ ...row, dataset: slice, peer: 'quadstore', results, must: 1 / 10, aim: 1 / 25 });
  if (slice !== whole) report.add({ ...row, dataset: whole, results: await measure(['sixfold'], whole) });
}
