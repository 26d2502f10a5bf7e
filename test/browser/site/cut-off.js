// Runs a workload until it is cut off. A workload is a module with `resume` and `checkStore`, as in workload.js.

/** The test provides `window.report`. */
export async function writeAndReport(workload, seed, acknowledged) {
  const { resume } = await import(`./${workload}`);
  const writing = async () => {
    for await (const step of resume(seed, acknowledged)) window.report({ step });
  };
  writing().catch((error) => window.report({ failure: String(error) }));
}

/** Terminates the writer's workers once for each delay after its first step. Returns the acknowledged steps. */
export async function terminateWorkers(workload, seed, delays) {
  const { resume, checkStore } = await import(`./${workload}`);
  let acknowledged = 0;
  for (const delay of delays) {
    const workers = [];
    let [steps, isCutOff] = [0, false];
    function worker() {
      if (isCutOff) throw new Error('This writer was cut off.');
      return workers[workers.push(new Worker('/dist/worker.js', { type: 'module' })) - 1];
    }
    await new Promise((timeIsUp, failed) => {
      const writing = async () => {
        for await (const { number } of resume(seed, acknowledged, { worker })) {
          if (isCutOff) return;
          acknowledged = number - 1;
          if (++steps === 2) setTimeout(timeIsUp, delay);
        }
      };
      writing().catch(failed);
    });
    isCutOff = true;
    for (const one of workers) one.terminate();
  }
  await checkStore(seed, acknowledged);
  return acknowledged;
}
