import { afterEach, beforeEach, expect, test } from 'vitest';
import { eventually, textOf, textsOf, valueOf } from './user.js';

export function noteSync(demo) {
  let user, url;
  const cardOf = (device) => device.panel(url);
  const stateOf = (device) => cardOf(device).getByRole('status');
  const sideOf = (name) => user.field(name);

  async function syncNow(device, state = /^In sync 0 pending/) {
    await device.open('#/sync');
    await device.button('Sync now').click();
    // The button takes a click again once its sync has ended.
    await device.button('Sync now').click({ trial: true });
    await textOf(stateOf(device)).toMatch(state);
  }

  async function attach(device) {
    await device.open('#/sync');
    await device.button('Sync my notes').click();
    await textOf(stateOf(device)).toMatch(/^In sync 0 pending edits · 0 conflicts/);
  }

  /** Gives a note to a second device, and lets the two edit it while this one is offline. */
  async function editApart(title, editHere, editThere) {
    const note = await user.writeNote(title, 'First words.');
    await user.addChip('Tags', 'shared');
    await user.button('Add a checklist').click();
    await user.tab.keyboard.type('Bread');
    await syncNow(user);
    const other = await demo.openOtherDevice();
    await other.tab.goto(demo.server.url);
    await valueOf(other.title).toBe('Welcome');
    await other.open('#/sync');
    await other.button('Sync my notes').click();
    await textOf(stateOf(other)).toContain('synced at');

    await user.tab.context().setOffline(true);
    for (const [device, edit] of [
      [user, editHere],
      [other, editThere],
    ]) {
      await device.open(note);
      await valueOf(device.field('Item 1')).toBe('Bread');
      await valueOf(device.text).toBe('First words.');
      await edit(device);
    }
    await syncNow(other, / 0 pending/);
    await user.open('#/sync');
    await textOf(stateOf(user)).toMatch(/ [1-9]\d* pending/);
    await user.tab.context().setOffline(false);
    return { note, other };
  }

  beforeEach(async () => {
    user = demo.user;
    url = `${demo.server.url}notes.ttl`;
    await attach(user);
  });

  afterEach(async () => {
    await syncNow(user);
    await user.button('Detach').click();
    await cardOf(user).waitFor({ state: 'detached' });
  });

  test('edits to different fields, and different tags, merge without a question', async () => {
    const { note, other } = await editApart(
      'Merged',
      async (device) => (await device.title.fill('Merged well'), device.addChip('Tags', 'here')),
      async (device) => (await device.text.fill('Other words.'), device.addChip('Tags', 'there')),
    );
    await syncNow(user, /^In sync 0 pending edits · 0 conflicts/);
    await syncNow(other, / 0 pending/);
    for (const device of [user, other]) {
      await device.open(note);
      await valueOf(device.title).toBe('Merged well');
      await valueOf(device.text).toBe('Other words.');
      await textsOf(device.chips('Tags')).toEqual(['here', 'shared', 'there']);
    }
  });

  test('a conflict is shown as two versions of the note, and the choice reaches the other device', async () => {
    const edit = (text, item) => async (device) => {
      await device.text.fill(text);
      await device.field('Item 1').fill(item);
    };
    const { note, other } = await editApart(
      'Disputed',
      edit('My words.', 'Rye'),
      edit('Their words.', 'Rolls'),
    );
    await textOf(sideOf('On this device')).toBe('On this deviceDisputedMy words.☐ RyesharedKeep mine');
    await textOf(sideOf('On the other device')).toBe(
      'On the other deviceDisputedTheir words.☐ RollssharedKeep theirs',
    );

    // Until then the other device has both texts, and does not let typing replace them.
    await syncNow(user, /^Needs a decision 0 pending/);
    await syncNow(other, / 0 pending/);
    await other.open(note);
    await textOf(other.field('Versions of the text')).toMatch(/My words.*Their words/);
    expect(await other.text.isVisible()).toBe(false);

    await user.button('Keep mine').click();
    await textOf(stateOf(user)).toMatch(/^In sync 0 pending edits · 0 conflicts/);
    await syncNow(other, / 0 pending/);
    await other.open(note);
    await valueOf(other.text).toBe('My words.');
    await valueOf(other.field('Item 1')).toBe('Rye');
    expect(await other.field('Item 2').count()).toBe(0);
  });

  test('a note that is deleted there and edited here is kept whole until the user chooses', async () => {
    const { note } = await editApart(
      'Doomed',
      (device) => device.text.fill('Still needed.'),
      (device) => device.button('Delete the note').click(),
    );
    await textOf(sideOf('On this device')).toContain('DoomedStill needed.☐ Bread');
    await textOf(sideOf('On the other device')).toContain('Deleted');
    await user.button('Keep theirs').click();
    await textOf(stateOf(user)).toMatch(/^In sync 0 pending edits · 0 conflicts/);
    await user.open(note);
    await textOf(user.main).toContain('There is no such note.');
  });

  test('the demo makes a conflict by itself, which can also be settled in the note', async () => {
    await user.button('Make a conflict').click();
    await textsOf(cardOf(user).locator('mark')).toEqual([
      'We meet at the old oak.',
      'We meet at the boathouse.',
    ]);
    await user.link('Picnic').click();
    await user.button('Keep this one').first().click();
    await valueOf(user.text).toContain('boathouse');
    await eventually(async () => (await (await fetch(url)).text()).match(/boathouse|old oak/g)).toEqual([
      'boathouse',
    ]);
    await user.link('1 conflict', user.tab).waitFor({ state: 'hidden' });
  });
}
