window.firstAnswer = async () => {
  const start = performance.now();
  const worker = new Worker(new URL('./read-record.js', import.meta.url), { type: 'module' });
  await new Promise((resolve, reject) => Object.assign(worker, { onmessage: resolve, onerror: reject }));
  const ms = performance.now() - start;
  worker.terminate();
  return { ms };
};
