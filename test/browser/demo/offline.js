import { test } from 'vitest';
import { textOf, textsOf, valueOf } from './user.js';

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

  test('notes are written, linked, undone, found, backed up and restored', async () => {
    const { user } = demo;
    await user.tab.waitForFunction(() => navigator.serviceWorker.controller);
    await demo.setOffline(true);
    await user.tab.reload();
    await user.summary.getByText('quads').waitFor();
    const note = await user.writeNote('Tunnel', 'No signal in here');
    await user.addChip('Links', 'lake');
    await user.tab.getByRole('img', { name: 'Picture of Tunnel and 1 neighbour' }).waitFor();
    await user.tab.keyboard.press('Control+z');
    await textsOf(user.chips('Links')).toEqual([]);
    await user.searchBox.fill('tunnel signal');
    await textOf(user.results).toMatch(/^Tunnel note/);

    await user.open('#/storage');
    const { name, bytes } = await user.download('Save a backup');
    await user.open(note);
    await user.button('Delete the note').click();
    await user.restore(name, bytes);
    await textOf(user.notices).toBe(`Restored ${name}.`);
    await user.open(note);
    await valueOf(user.text).toBe('No signal in here');

    await user.pick('offline.nt', '<urn:x:a> <urn:x:b> <urn:x:c> .\nnonsense\n');
    await textOf(user.tab.getByRole('dialog')).toContain('Line 2nonsense');
    await user.button('Close').click();
    await user.open('#/query?infer=on&q=ASK { <urn:note:soup> a schema:CreativeWork }');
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
