const MARK = 'the measured page';

/**
 * The longest task, in milliseconds from its start to its end, that the page's thread ran during `work`, by
 * Chromium's trace. The Long Tasks API sees nothing under 50 ms. Tracing costs time, so time nothing meanwhile.
 */
export async function longestTask(page, work) {
  const session = await page.context().newCDPSession(page);
  const events = [];
  session.on('Tracing.dataCollected', ({ value }) => value.forEach((event) => events.push(event)));
  const complete = new Promise((resolve) => session.once('Tracing.tracingComplete', resolve));
  const includedCategories = ['disabled-by-default-devtools.timeline', 'blink.user_timing'];

  await session.send('Tracing.start', { traceConfig: { includedCategories, excludedCategories: ['*'] } });
  await page.evaluate((name) => void performance.mark(name), MARK);
  await work();
  await session.send('Tracing.end');
  const { dataLossOccurred } = await complete;
  await session.detach();
  if (dataLossOccurred) throw new Error('The trace has lost events.');

  const mark = events.find(({ name }) => name === MARK);
  const tasks = events.filter(
    ({ name, pid, tid, ts, dur }) =>
      name === 'RunTask' && pid === mark.pid && tid === mark.tid && ts >= mark.ts && dur,
  );
  if (tasks.length === 0) throw new Error('The trace has no task of the page.');
  return tasks.reduce((longest, { dur }) => Math.max(longest, dur), 0) / 1000;
}
