/**
 * DevTools sessions with the workers of a page. Playwright offers none, so commands travel wrapped in
 * messages of the page's own session. `onWorker` gets a `{ send }` for each worker, present or future.
 * Resolves to a function that ends the watch, and that rejects if any `onWorker` did.
 */
export async function watchWorkers(page, onWorker) {
  const session = await page.context().newCDPSession(page);
  const pending = new Map();
  const greetings = [];
  let lastId = 0;

  const send = (sessionId, method, params) =>
    new Promise((resolve, reject) => {
      const id = ++lastId;
      pending.set(id, { sessionId, resolve, reject });
      const message = JSON.stringify({ id, method, params });
      session.send('Target.sendMessageToTarget', { sessionId, message }).catch(reject);
    });

  session.on('Target.receivedMessageFromTarget', ({ message }) => {
    const { id, result, error } = JSON.parse(message);
    if (error) pending.get(id)?.reject(new Error(error.message));
    else pending.get(id)?.resolve(result);
    pending.delete(id);
  });
  session.on('Target.detachedFromTarget', ({ sessionId }) => {
    for (const call of pending.values()) {
      if (call.sessionId === sessionId) call.reject(new Error('The worker ended before it answered.'));
    }
  });
  session.on('Target.attachedToTarget', ({ sessionId, targetInfo }) => {
    if (targetInfo.type !== 'worker') return;
    const worker = { send: (method, params) => send(sessionId, method, params) };
    greetings.push(Promise.allSettled([onWorker(worker)]));
  });

  await session.send('Target.setAutoAttach', {
    autoAttach: true,
    waitForDebuggerOnStart: false,
    flatten: false,
  });
  await Promise.all(greetings);

  return async () => {
    const failure = (await Promise.all(greetings)).flat().find(({ status }) => status === 'rejected');
    await session.detach();
    if (failure) throw failure.reason;
  };
}
