import { buffer } from 'node:stream/consumers';
import { expect } from 'vitest';

export const DESKTOP = { width: 1280, height: 800 };
export const PHONE = { width: 360, height: 740 };

/** An `expect` that reads again until its matcher passes. */
export const eventually = (read) => expect.poll(read, { interval: 20 });
export const textOf = (locator) => eventually(async () => (await locator.allTextContents()).join('\n'));
export const textsOf = (locator) => eventually(() => locator.allTextContents());
export const valueOf = (locator) => eventually(() => locator.inputValue());
export const focusOn = (locator) =>
  eventually(() => locator.evaluate((element) => element === document.activeElement));

/** A canvas has no elements to find, so Cytoscape is asked where it has drawn a neighbour. */
export const placeOf = (picture, name) =>
  picture.evaluate(
    (container, name) => container._cyreg.cy.$(`.neighbour[name = "${name}"]`).renderedPosition(),
    name,
  );

/** What someone sees and does in one tab of the demo. */
export class User {
  constructor(tab) {
    this.tab = tab;
    this.main = tab.getByRole('main');
    this.heading = tab.getByRole('heading', { level: 1 });
    this.status = this.main.getByRole('status').filter({ hasText: /./ });
    this.notices = tab.locator('#notices');
    this.summary = tab.locator('#summary');
    this.searchBox = tab.getByRole('searchbox');
    this.results = tab.getByRole('list', { name: 'Results' }).getByRole('link');
    this.editor = tab.getByRole('textbox', { name: 'Query' });
    this.grid = tab.getByRole('grid');
    this.cells = tab.locator('[role=gridcell]');
    this.noteCount = tab.getByRole('status', { name: 'Number of notes' });
    this.noteList = tab.getByRole('list', { name: 'Notes by last edit' });
    this.noteTitles = this.noteList.locator('strong');
    this.title = this.field('Title');
    this.text = this.field('Text');
    this.suggestions = tab.getByRole('listbox').getByRole('option');
  }

  button = (name, within = this.tab) => within.getByRole('button', { name, exact: true });
  link = (name, within = this.main) => within.getByRole('link', { name, exact: true });
  field = (name, within = this.main) => within.getByLabel(name, { exact: true });
  panel = (name) => this.tab.getByRole('region', { name, exact: true });

  chips = (name) => this.main.getByRole('group', { name, exact: true }).locator('.chip');
  chipInput = (name) => this.main.getByRole('combobox', { name, exact: true });

  /** Goes to a URL of the app without a reload, by way of another view, and waits until that has gone. */
  open(hash) {
    return this.tab.evaluate(async (hash) => {
      for (const next of ['#/elsewhere', hash]) {
        // The app's URL may be this one already, and then there would be no change.
        history.replaceState(null, '', '#/between');
        location.hash = next;
        await new Promise((resolve) =>
          new MutationObserver(resolve).observe(document.querySelector('main'), { childList: true }),
        );
      }
    }, hash);
  }

  /** Writes a note from the keyboard, and resolves to its URL's hash. */
  async writeNote(title, text = '') {
    await this.open('#/');
    await this.button('New note').click();
    await eventually(() => this.tab.evaluate(() => document.activeElement.ariaLabel)).toBe('Title');
    await this.tab.keyboard.type(`${title}\n${text}`);
    await textOf(this.noteList.getByRole('link').first()).toContain(title + text);
    return new URL(this.tab.url()).hash;
  }

  /** Types a name into one of a note's sets, such as its tags, and takes the first suggestion. */
  async addChip(set, name) {
    await this.chipInput(set).fill(name);
    await this.chipInput(set).press('Enter');
  }

  /** Presses a button that asks for a file, and gives it one. */
  async choose(buttonName, name, content) {
    const [chooser] = await Promise.all([
      this.tab.waitForEvent('filechooser'),
      this.button(buttonName).click(),
    ]);
    await chooser.setFiles({ name, mimeType: 'application/octet-stream', buffer: Buffer.from(content) });
  }

  async quadCount() {
    await textOf(this.summary).toMatch(/quads?$/);
    return Number((await this.summary.textContent()).replace(/\D/g, ''));
  }

  async run(query) {
    await this.editor.fill(query);
    await this.editor.press('Control+Enter');
  }

  /** Loads a file through the picker of the Data view. */
  async pick(name, content) {
    await this.open('#/data');
    await this.choose('Choose files…', name, content);
  }

  async restore(name, bytes) {
    await this.open('#/storage');
    await this.choose('Restore a backup…', name, bytes);
    await this.button('Restore').click();
  }

  /** Loads Turtle that may use the prefixes `ex:` and `rdfs:`, and waits until it is in. */
  async load(name, turtle) {
    const prefixes = 'PREFIX ex: <http://example.org/> PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>';
    await this.pick(name, `${prefixes}\n${turtle}`);
    await textOf(this.notices).toMatch(new RegExp(`^Added .* from ${name}`));
  }

  /** Presses a button and resolves to the file that it saves. */
  async download(buttonName) {
    const [file] = await Promise.all([this.tab.waitForEvent('download'), this.button(buttonName).click()]);
    const bytes = await buffer(await file.createReadStream());
    return { name: file.suggestedFilename(), bytes, content: bytes.toString() };
  }

  /** Replaces a value on a resource page. `statement` reads like "label: Ada". */
  async edit(statement, value) {
    await this.button(`Edit ${statement}`).click();
    const form = this.tab.getByRole('form', { name: 'Edit the statement' });
    await this.field('Value', form).fill(value);
    await this.button('Save').click();
    await form.waitFor({ state: 'detached' });
  }

  /** Waits for an error notice that matches `pattern`, and closes it. */
  async dismissError(pattern) {
    const alert = this.tab.getByRole('alert');
    await textOf(alert).toMatch(pattern);
    await this.button('Dismiss', alert).click();
  }
}
