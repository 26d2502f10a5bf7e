/** Leaves a page that has unconfirmed writes, again and again. The page checks each time; see ../browser/site/leaving.js. */
import assert from 'node:assert/strict';
import { callIn } from './site.js';

export const DEPARTURES = [
  { moment: 'pagehide', way: 'reload' },
  { moment: 'pagehide', way: 'link', hasNeighbour: true },
  { moment: 'just before', way: 'link' },
  { moment: 'just before', way: 'reload', hasNeighbour: true },
  { moment: 'pagehide', way: 'back button' },
  { moment: 'just before', way: 'back button', hasNeighbour: true },
].map((departure) => ({
  ...departure,
  name: `${departure.moment}, by ${departure.way}${departure.hasNeighbour ? ', beside another tab' : ''}`,
}));

/** Resolves to how often the page came back from the back/forward cache, and how many plain `put`s were kept. */
export async function leaveOften(browser, server, departure, rounds) {
  const neighbour = departure.hasNeighbour && (await browser.openTab(server.url));
  if (neighbour) await callIn(neighbour, 'leaving.js', 'startNeighbour', departure.name);
  const tab = await browser.openTab(server.url);
  try {
    const left = server.requestFor('/left');
    // The page may be gone before its answer has left.
    await callIn(tab, 'leaving.js', 'start', { ...departure, rounds }).catch((error) =>
      assert.match(error.message, /unload|navigat|destroyed/),
    );
    await Promise.race([left, new Promise((_, crashed) => tab.on?.('error', crashed))]);
    const others = neighbour ? await callIn(neighbour, 'leaving.js', 'stopNeighbour') : 0;
    const { visits, counts, ...rest } = await callIn(tab, 'leaving.js', 'outcome');
    assert.deepEqual({ visits, counts }, { visits: rounds, counts: [rounds + others] });
    return rest;
  } finally {
    await tab.close();
    if (neighbour) await neighbour.close();
  }
}
