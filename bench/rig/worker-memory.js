import { setTimeout as sleep } from 'node:timers/promises';
import { watchWorkers } from './worker-sessions.js';

const SAMPLING_MS = 20;

async function bytesInUse(worker) {
  const { usedSize, embedderHeapUsedSize, backingStorageSize } = await worker.send('Runtime.getHeapUsage');
  return usedSize + embedderHeapUsedSize + backingStorageSize;
}

/**
 * The most bytes that the workers of a page were seen to hold during `work`: their heaps, with garbage not yet
 * collected, and their array buffers. Sampling interrupts them, so time nothing meanwhile.
 */
export async function peakWorkerMemory(page, work) {
  const workers = [];
  const stopWatching = await watchWorkers(page, (worker) => workers.push(worker));
  if (workers.length === 0) throw new Error('The page has no worker to measure.');

  let working = true;
  let peak = 0;
  const sample = async () => {
    while (working) {
      const sizes = await Promise.all(workers.map(bytesInUse));
      const total = sizes.reduce((sum, size) => sum + size);
      peak = Math.max(peak, total);
      await sleep(SAMPLING_MS);
    }
  };

  await Promise.all([sample(), work().finally(() => (working = false))]);
  await stopWatching();
  return peak;
}
