import { test } from 'vitest';
import { textOf } from './user.js';

export function offline(demo) {
  test('the app reloads, and searches, draws, queries and loads files', async () => {
    const { user } = demo;
    await user.tab.waitForFunction(() => navigator.serviceWorker.controller);
    await user.open('#/resource?id=schema:Landform');
    await demo.setOffline(true);
    await user.tab.reload();
    await user.tab.getByRole('img', { name: 'Picture of Landform and 6 neighbours' }).waitFor();
    await user.tab.getByText('Offline', { exact: true }).waitFor();

    await user.load('offline.ttl', 'ex:tunnel rdfs:label "Written in a zigzagging tunnel" .');
    await user.searchBox.fill('zigzag');
    await textOf(user.results).toMatch(/^Written in a zigzagging tunnel/);
    await user.open('#/query?q=ASK { ex:tunnel ?p ?o }');
    await textOf(user.status).toMatch(/^The answer is true/);
  });

  test('the corpus, which is not cached, says that it needs a connection', async () => {
    const { user } = demo;
    await user.open('#/data');
    await demo.setOffline(true);
    await user.button('Load 84 vocabularies (35 MB)').click();
    await user.dismissError(/The download needs a connection/);
  });
}
