/* global app, apps, ex, examples, fewestRows, notes, notesOf, renders, store */
import { afterEach, beforeAll, describe, expect, test } from 'vitest';
import { bundlePage } from '../frameworks/bundle.js';
import * as react from '../frameworks/react-app.js';
import * as vue from '../frameworks/vue-app.js';
import { useSite } from '../use-site.js';

const site = useSite();
const complaints = [];
let script;

beforeAll(async () => void (script = await bundlePage()));
afterEach(() => expect(complaints.splice(0)).toEqual([]));

async function openPage(name) {
  site.replace('/page.js', script);
  const tab = await site.openTabWithStore(name);
  tab.on('console', (message) => /error|warning/.test(message.type()) && complaints.push(message.text()));
  // As text, since Vitest would rewrite an import() in a function.
  await tab.evaluate("import('/page.js').then(() => {})");
  return tab;
}

const poll = (read) => expect.poll(read, { interval: 10 });
const rowsOf = (tab) => tab.locator('li').allTextContents();
const titles = (from, to) => Array.from({ length: to - from }, (_, at) => `Note ${from + at}`);

describe.each(Object.entries({ react, vue }))('an app in %s', (framework, { renderOnServer }) => {
  /** Hydrates what the server has rendered, over a store of 30 notes that the app does not have yet. */
  async function openApp(name) {
    const tab = await openPage(`${framework} ${name}`);
    await tab.evaluate(
      async ([framework, html]) => {
        window.notes = notesOf(store);
        const note = (_, place) => ({ id: `urn:note:${place}`, place, title: `Note ${place}` });
        await notes.putAll(Array.from({ length: 30 }, note));
        const target = document.body.appendChild(document.createElement('div'));
        target.innerHTML = html;
        window.app = await apps[framework].hydrate(target);
      },
      [framework, await renderOnServer()],
    );
    const shown = (input = 'title') => tab.inputValue(`#${input}`);
    return {
      tab,
      shown,
      show: (changes) => tab.evaluate((changes) => app.show(changes), changes),
      stored: (place = 0) => tab.evaluate((place) => notes.get(`urn:note:${place}`), place),
      async connect(title = 'Note 0') {
        await tab.evaluate(() => app.show({ store, notes }));
        await poll(() => tab.textContent('#count')).toBe('30');
        if (title) await poll(shown).toBe(title);
      },
      async focus(key = 'End') {
        await tab.focus('#title');
        await tab.keyboard.press(key);
      },
    };
  }

  test('renders on a server as loading', async () => {
    expect(await renderOnServer()).toMatch(/<input id="title".*>Loading</s);
  });

  test('loses none of 200 quick keys, never blanks its list, and renders only the rows that change', async () => {
    const { tab, connect, focus, show, shown, stored } = await openApp('typing');
    await connect();
    await tab.evaluate(() => {
      const list = document.querySelector('ul');
      window.fewestRows = list.children.length;
      const look = () => (window.fewestRows = Math.min(fewestRows, list.children.length));
      new MutationObserver(look).observe(list, { childList: true });
      renders.length = 0;
    });
    const rendered = () =>
      tab.evaluate(() => [...new Set(renders.splice(0))].map((id) => +id.split(':')[2]).sort());

    // In the middle of the text, where a caret that jumps would show.
    await focus('Home');
    const text = Array.from({ length: 50 }, (_, at) => `w${at}`.padEnd(4, '.')).join('');
    await tab.keyboard.type(text, { delay: 10 });
    const title = `${text}Note 0`;
    expect([await shown(), await shown('twin'), (await stored()).title]).toEqual([title, title, title]);
    await poll(() => rowsOf(tab)).toEqual([title, ...titles(1, 10)]);
    expect(await rendered()).toEqual([0]);

    await show({ limit: 12 });
    await poll(() => rowsOf(tab)).toEqual([title, ...titles(1, 12)]);
    expect(await rendered()).toEqual([10, 11]);
    await tab.evaluate(async () => {
      for (const offset of [12, 18, 2]) await app.show({ offset });
    });
    await poll(() => rowsOf(tab)).toEqual(titles(2, 14));
    expect([await rendered(), await tab.evaluate(() => fewestRows)]).toEqual([[12, 13], 10]);

    await show({ limit: -1 });
    await poll(() => tab.textContent('#error')).toBe('INVALID_ARGUMENT');
    expect(await rowsOf(tab)).toEqual(titles(2, 14));
  });

  test('edits every kind of field, and keeps each edit when the member changes or the input goes', async () => {
    const { tab, connect, focus, show, shown, stored } = await openApp('editing');
    await tab.selectOption('#state', 'done');
    await focus();
    await tab.keyboard.type(' early');
    await connect('Note 0 early');
    await tab.keyboard.type('!');
    await tab.locator('#pinned').dispatchEvent('click');
    await poll(() => shown('price')).toBe('0');
    await tab.focus('#price');
    await tab.keyboard.press('End');
    await tab.keyboard.press('Backspace');
    await tab.keyboard.type('-1.05', { delay: 10 });
    await tab.fill('#due', '2026-03-01');
    expect([await shown('price'), await shown('due')]).toEqual(['-1.05', '2026-03-01']);
    const due = new Date('2026-03-01');
    expect(await stored()).toMatchObject({
      title: 'Note 0 early!',
      pinned: true,
      price: -1.05,
      state: 'done',
      due,
    });

    await show({ id: 'urn:nothing' });
    await focus();
    await tab.keyboard.type('kept');
    await poll(() => tab.textContent('#error')).toBe('INVALID_ARGUMENT');
    expect(await shown()).toBe('kept');

    await show({ id: 'urn:note:1' });
    await poll(shown).toBe('Note 1');
    const reruns = await tab.evaluate(async () => {
      document.execCommand('insertText', false, ' last');
      await app.show({ id: 'urn:note:2' });
      document.execCommand('insertText', false, ' blind');
      app.unmount();
      while ((await notes.get('urn:note:2')).title === 'Note 2');
      const before = (await store.stats()).subscriptionReruns;
      await new Promise((resolve) => {
        notes.where({ place: 99 }).subscribe(({ length }) => {
          if (length > 0) resolve();
          else void notes.update('urn:note:2', { place: 99 });
        });
      });
      return (await store.stats()).subscriptionReruns - before;
    });
    // The one rerun is that of the test's own subscription.
    expect([(await stored(1)).title, (await stored(2)).title, reruns]).toEqual([
      'Note 1 last',
      'Note 2 blind',
      1,
    ]);
  });

  test("composes text undisturbed, shows another tab's edit, and keeps the key before a reload", async () => {
    const { tab, connect, focus, shown, stored } = await openApp('tabs');
    const ime = await tab.context().newCDPSession(tab);
    const compose = (text) =>
      ime.send('Input.imeSetComposition', { text, selectionStart: text.length, selectionEnd: text.length });
    const other = await site.openTabWithStore(`${framework} tabs`);
    const rename = (title) =>
      other.evaluate(
        (title) =>
          store.update(`DELETE WHERE { <urn:note:0> <${ex.title.value}> ?t };
          INSERT DATA { <urn:note:0> <${ex.title.value}> "${title}" }`),
        title,
      );

    await tab.bringToFront();
    await focus();
    await compose('n');
    await connect(null);
    await compose('に');
    await ime.send('Input.insertText', { text: '日' });
    await poll(shown).toBe('Note 0日');

    await compose('h');
    await rename('Ignored');
    await poll(async () => (await rowsOf(tab))[0]).toBe('Ignored');
    await compose('ほん');
    await ime.send('Input.insertText', { text: '本' });
    expect([await shown(), (await stored()).title]).toEqual(['Note 0日本', 'Note 0日本']);

    await rename('Theirs');
    await poll(shown).toBe('Theirs');
    await tab.evaluate(() => {
      addEventListener('pagehide', () => {
        const input = document.querySelector('#title');
        input.setRangeText('!', 6, 6);
        input.dispatchEvent(new Event('input', { bubbles: true }));
      });
    });
    await tab.reload();
    await poll(() => other.evaluate(() => store.count(null, ex.title, 'Theirs!'))).toBe(1);
  });

  test("runs the manual's example", async () => {
    const tab = await openPage(`${framework} manual`);
    await tab.evaluate(async (framework) => {
      await window.sixfold.deleteStore('notes');
      examples[framework](document.body.appendChild(document.createElement('div')));
    }, framework);
    await tab.click('button');
    await tab.getByLabel('Title').pressSequentially('Milk');
    await tab.getByLabel('Done').check();
    await tab.click('button');
    await poll(() => rowsOf(tab)).toEqual(['', 'Milk']);
    await poll(() => tab.getByLabel('Done').isChecked()).toBe(false);
    await tab.getByText('Milk').click();
    await poll(() => tab.getByLabel('Title').inputValue()).toBe('Milk');
    await poll(() => tab.getByLabel('Done').isChecked()).toBe(true);
  });
});

test.each(['svelte', 'readable'])(
  "the manual's example for %s renders, and stops when unmounted",
  async (name) => {
    const tab = await openPage(name);
    const insertTitle = (title) => tab.evaluate((title) => store.insert(ex.a, ex.title, title), title);
    await insertTitle('one');
    await tab.evaluate((name) => {
      const target = document.body.appendChild(document.createElement('ul'));
      window.unmount = examples[name](target, { store, predicate: ex.title });
    }, name);
    await poll(() => rowsOf(tab)).toEqual(['one']);
    await insertTitle('two');
    await poll(async () => (await rowsOf(tab)).sort()).toEqual(['one', 'two']);

    const reruns = await tab.evaluate(async () => {
      await window.unmount();
      await new Promise((resolve) => {
        store
          .objects(ex.b)
          .subscribe(({ length }) => (length > 0 ? resolve() : store.insert(ex.b, ex.title, 'three')));
      });
      return (await store.stats()).subscriptionReruns;
    });
    // One for "two", and one of the test's own subscription.
    expect(reruns).toBe(2);
  },
);
