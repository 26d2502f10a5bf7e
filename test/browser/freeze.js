/**
 * Freezes a Puppeteer tab, with its workers. Playwright keeps every tab visible, and the command to freeze a visible
 * tab does nothing. Resolves to the function that wakes the tab, and fails if it was never frozen.
 */
export async function freeze(tab) {
  const devTools = await tab.createCDPSession();
  await tab.evaluate(() => {
    window.wasFrozen = false;
    document.addEventListener('freeze', () => (window.wasFrozen = true));
  });
  await devTools.send('Page.setWebLifecycleState', { state: 'frozen' });
  return async () => {
    await devTools.send('Page.setWebLifecycleState', { state: 'active' });
    if (!(await tab.evaluate(() => window.wasFrozen))) throw new Error('The tab was not frozen.');
  };
}
