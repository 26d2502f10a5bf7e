import { expect, test } from 'vitest';
import { eventually, focusOn, placeOf, textOf, textsOf, valueOf } from './user.js';

const itemsOf = (user) =>
  eventually(() =>
    user
      .panel('Checklist')
      .getByRole('listitem')
      .evaluateAll((items) =>
        items.map(
          (item) =>
            `${item.querySelector('input').checked ? 'x ' : ''}${item.querySelector('textarea').value}`,
        ),
      ),
  );

export function notes(demo) {
  test('save every key, also those just before a reload, and move to the top in every tab', async () => {
    const { user } = demo;
    const watcher = await demo.openSecondTab('#/');
    await user.tab.bringToFront();
    await user.writeNote('Bicycle', 'The chain');
    await user.tab.keyboard.type(' needs oil.');
    await user.tab.reload();
    await valueOf(user.text).toBe('The chain needs oil.');
    await textOf(watcher.noteTitles.first()).toBe('Bicycle');

    await user.noteList.getByText('Lake Geneva').click();
    await valueOf(user.title).toBe('Lake Geneva');
    await user.text.press('!');
    await textOf(watcher.noteTitles.first()).toBe('Lake Geneva');
  });

  test('show all of their title and text when they are taller than the window', async () => {
    const { user } = demo;
    await user.writeNote('Long');
    await user.text.fill('A line.\n'.repeat(80));
    const hiddenHeight = (area) => area.scrollHeight - area.offsetHeight;
    for (const area of [user.title, user.text]) expect(await area.evaluate(hiddenHeight)).toBeLessThan(2);
  });

  test('have a checklist that is written, ticked, reordered and shortened by keyboard', async () => {
    const { user } = demo;
    const { keyboard } = user.tab;
    await user.writeNote('Packing');
    await user.button('Add a checklist').click();
    await keyboard.type('Tent\nMap\nStove\n');
    await keyboard.press('Backspace');
    await keyboard.press('Alt+ArrowUp');
    await keyboard.type(' and gas');
    await user.field('Done: Tent').check();
    await itemsOf(user).toEqual(['x Tent', 'Stove and gas', 'Map']);
    await user.button('Remove the item Map').click();
    await user.tab.reload();
    await itemsOf(user).toEqual(['x Tent', 'Stove and gas']);
  });

  test('get tags and types by name, and a tag filters the list', async () => {
    const { user } = demo;
    await user.writeNote('Etna');
    await user.chipInput('Tags').fill('pl');
    await textsOf(user.suggestions).toEqual(['pl new tag', 'plans ']);
    await user.suggestions.last().click();
    await user.tab.keyboard.type('sicily\nfire\n');
    await textsOf(user.chips('Tags')).toEqual(['fire', 'plans', 'sicily']);
    await user.button('Remove fire').click();
    await user.addChip('Type', 'volc');
    await textsOf(user.chips('Type')).toEqual(['Volcano']);

    await user.link('plans').click();
    await eventually(async () => (await user.noteTitles.allTextContents()).sort()).toEqual([
      'Etna',
      'Lake Geneva',
      'Reading list',
    ]);
    await textsOf(user.chips('Tags')).toEqual(['plans', 'sicily']);
    await user.link('Tagged plans. Show all notes').click();
    await textsOf(user.noteTitles).toContain('Welcome');
    await user.link('Volcano').click();
    await textOf(user.panel('Linked from')).toContain('Etna');
  });

  test('are linked by typing a name, which shows as a backlink and in the picture', async () => {
    const { user } = demo;
    const { keyboard } = user.tab;
    await user.writeNote('Villa Diodati');
    await user.chipInput('Links').pressSequentially('mary sh');
    await textsOf(user.suggestions).toEqual(['Mary Shelley ', 'mary sh new note']);
    await keyboard.press('Enter');
    await keyboard.type('Lord Byron\n');
    await textsOf(user.chips('Links')).toEqual(['Lord Byron', 'Mary Shelley']);
    await keyboard.type('mary');
    await textsOf(user.suggestions).toEqual(['mary new note']);
    await keyboard.type(' shelley');
    await textsOf(user.suggestions).toEqual(['Mary Shelley ']);
    await keyboard.press('Enter');

    const picture = user.tab.getByRole('img', { name: 'Picture of Villa Diodati and 2 neighbours' });
    await picture.click({ position: await placeOf(picture, 'Mary Shelley') });
    await textsOf(user.chips('Linked from')).toEqual(['Frankenstein', 'Villa Diodati']);
    await user.noteList.getByText('Lord Byron').click();
    await textsOf(user.chips('Linked from')).toEqual(['Villa Diodati']);
    await user.title.fill('Byron');
    await user.link('Villa Diodati').click();
    await textsOf(user.chips('Links')).toEqual(['Byron', 'Mary Shelley']);
  });

  test('are undone and redone by keyboard, with the caret at the change', async () => {
    const { user } = demo;
    const { keyboard } = user.tab;
    await user.writeNote('Draft', 'one three');
    await user.tab.reload();
    await valueOf(user.text).toBe('one three');
    expect(await user.button('Undo (Ctrl+Z)').isDisabled()).toBe(true);
    await user.text.focus();
    await user.text.evaluate((area) => area.setSelectionRange(4, 4));
    await keyboard.insertText('2 ');
    await keyboard.press('Control+z');
    await valueOf(user.text).toBe('one three');
    await keyboard.press('Control+Shift+Z');
    await valueOf(user.text).toBe('one 2 three');
    await keyboard.press('Control+z');
    await valueOf(user.text).toBe('one three');
    await keyboard.insertText('two ');
    await textOf(user.noteList).toContain('Draftone two three');

    // An undo opens the note that it changes.
    await user.noteList.getByText('Welcome').click();
    await valueOf(user.title).toBe('Welcome');
    await keyboard.press('Control+z');
    await valueOf(user.text).toBe('one three');
    await keyboard.press('Control+y');
    await valueOf(user.text).toBe('one two three');
  });

  test('are deleted, and come back whole with an undo', async () => {
    const { user } = demo;
    await user.open('#/?note=urn:note:reading');
    await user.button('Delete the note').click();
    await textsOf(user.noteTitles).not.toContain('Reading list');
    await user.noteList.getByText('Welcome').click();
    await textsOf(user.chips('Links')).toEqual(['A deleted note', 'Lentil soup']);

    await user.button('Undo (Ctrl+Z)').click();
    await valueOf(user.title).toBe('Reading list');
    await itemsOf(user).toEqual(['x Frankenstein', 'The Time Machine']);
    await textsOf(user.chips('Linked from')).toEqual(['Welcome']);
  });

  test('keep the caret while another tab changes the text, and say so when that deletes the note', async () => {
    const { user } = demo;
    const other = await demo.openSecondTab(await user.writeNote('Shared', 'middle end'));
    await user.text.evaluate((area) => area.setSelectionRange(6, 6));
    await valueOf(other.text).toBe('middle end');
    await other.text.fill('start middle end');
    await valueOf(user.text).toBe('start middle end');
    await focusOn(user.text).toBe(true);
    await user.tab.keyboard.type(',');
    await valueOf(other.text).toBe('start middle, end');

    await other.button('Delete the note').click();
    await textOf(user.main).toContain('There is no such note.');
  });
}
