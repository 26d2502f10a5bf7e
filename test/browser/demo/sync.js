import { afterEach, beforeEach, expect, test } from 'vitest';
import { eventually, textOf, textsOf } from './user.js';

export function sync(demo) {
  let user, url, card, state, meeting;
  const onServer = async () => (await fetch(url)).text();
  const put = async (body, headers) => {
    const etag = (await fetch(url, { method: 'HEAD' })).headers.get('etag');
    return fetch(url, {
      method: 'PUT',
      body,
      headers: { 'content-type': 'text/turtle', 'if-match': etag, ...headers },
    });
  };
  let original;
  const moveOnServer = async (from, to) => put((await onServer()).replace(from, to));

  async function attachSample() {
    await user.button('Attach the sample').click();
    await textOf(state).toMatch(/^In sync 0 pending edits · 0 conflicts · synced at /);
  }

  async function moveMeeting(from, to) {
    await user.open(meeting);
    await user.edit(`location: ${from}`, to);
    await user.open('#/sync');
  }

  beforeEach(async () => {
    user = demo.user;
    url = `${demo.server.url}sample.ttl`;
    meeting = `#/resource?id=${encodeURIComponent(`${url}#meeting`)}`;
    card = user.panel(url);
    state = card.getByRole('status');
    original = await onServer();
    await user.open('#/sync');
  });

  // Removing the graph detaches it, so that each test starts with the sample as it is shipped.
  afterEach(async () => {
    await demo.setOffline(false);
    await user.open('#/data');
    await user.button(`Remove ${url}`).click();
    await user.button('Remove').click();
    await user.link(url).waitFor({ state: 'detached' });
    await put(original);
  });

  test('the sample is attached at once, and edits travel both ways', async () => {
    await attachSample();
    await moveMeeting('The library', 'The park');
    await eventually(onServer).toContain('"The park"');
    await textOf(state).toMatch(/^In sync 0 pending/);

    await moveOnServer('The park', 'The boathouse');
    await user.button('Sync now').click();
    await user.open(meeting);
    await textOf(user.panel('Properties')).toContain('The boathouse');
  });

  test('an edit made offline is listed as pending over a reload, and is sent when the network returns', async () => {
    await user.tab.waitForFunction(() => navigator.serviceWorker.controller);
    await attachSample();
    await demo.setOffline(true);
    await moveMeeting('The library', 'The attic');
    await user.tab.reload();
    await textOf(state).toMatch(/^Offline 2 pending edits/);
    await textsOf(card.getByRole('deletion')).toEqual(['Next meeting · location · The library']);
    await textsOf(card.getByRole('insertion')).toEqual(['Next meeting · location · The attic']);

    await demo.setOffline(false);
    await textOf(state).toMatch(/^In sync 0 pending/);
    expect(await onServer()).toContain('"The attic"');
  });

  test('a conflict shows both sides, and the decision reaches the server', async () => {
    await attachSample();
    await user.button('Pause').click();
    await moveMeeting('The library', 'My kitchen');
    await moveOnServer('The library', 'The boathouse');
    await user.button('Resume').click();
    const conflict = card.getByRole('group', { name: 'Conflict' });
    await textOf(conflict).toContain('BeforeThe libraryMineMy kitchenTheirsThe boathouse');
    await user.link('1 conflict', user.tab).waitFor();

    await user.button('Keep mine').click();
    await textOf(state).toMatch(/^In sync 0 pending edits · 0 conflicts/);
    await eventually(async () => (await onServer()).match(/My kitchen|The boathouse|The library/g)).toEqual([
      'My kitchen',
    ]);
    await textOf(conflict).toBe('');
  });

  test('a URL is attached read-only, stays so and paused over a reload, and is detached', async () => {
    await user.field('URL').fill(url);
    await user.field('Never send my edits').check();
    await user.button('Attach').click();
    await textOf(state).toMatch(/^In sync .* read-only/);

    await user.field('URL').fill(url);
    await user.field('Never send my edits').uncheck();
    await user.button('Attach').click();
    await textOf(user.panel('Other graphs')).toContain('That graph is attached already.');

    await user.button('Pause').click();
    await moveMeeting('The library', 'My secret');
    await user.tab.reload();
    await textOf(state).toMatch(/^Paused 2 pending edits .* read-only/);
    await user.button('Resume').click();
    await textOf(state).toMatch(/^Waiting 2 pending edits .* synced at/);
    await user.button('Sync now').click();
    await user.button('Sync now').click({ trial: true });
    await textOf(state).toMatch(/^Waiting 2 pending edits/);
    expect(await onServer()).toBe(original);

    await user.button('Detach').click();
    await user.button('Detach', user.tab.getByRole('dialog')).click();
    await card.waitFor({ state: 'detached' });
  });

  test('the sample’s server refuses a stale, a broken and an oversized document', async () => {
    await attachSample();
    expect((await put('', { 'if-match': '"stale"' })).status).toBe(412);
    expect((await put('<a> ] .')).status).toBe(400);
    expect((await put(' '.repeat(300_000))).status).toBe(413);
    expect(await onServer()).toBe(original);
  });
}
