/* global store, outcomeOf, numberedTriples */
import { expect, test } from 'vitest';
import { useSite } from './use-site.js';

const site = useSite();

test('the worker inflates gzip, and refuses it cut off', async () => {
  const tab = await site.openTabWithStore('gzip');
  const result = await tab.evaluate(async () => {
    const packed = new Blob([numberedTriples(20_000)]).stream().pipeThrough(new CompressionStream('gzip'));
    const file = await new Response(packed).blob();
    return { cut: await outcomeOf(store.load(file.slice(0, -9))), added: await store.load(file) };
  });
  expect(result).toMatchObject({ cut: { code: 'SYNTAX' }, added: 20_000 });
});

test('the worker reads RDF/XML in a code page, and JSON-LD nested to the limit', async () => {
  const tab = await site.openTabWithStore('large-readers');
  const result = await tab.evaluate(async () => {
    const xml = '<?xml version="1.0" encoding="windows-1252"?><T xmlns="urn:"><p>\x80</p></T>';
    await store.load(Uint8Array.from(xml, (char) => char.charCodeAt(0)));
    const { value } = await store.objects(null, (term) => term.value === 'urn:p').first();
    const json = `{"@context":"urn:context","q":${'{"q":'.repeat(199)}1${'}'.repeat(200)}`;
    return { value, added: await store.load(json, { contexts: { 'urn:context': { '@vocab': 'urn:' } } }) };
  });
  expect(result).toEqual({ value: '€', added: 200 });
});

test('the worker reads a File by itself, and the page reads what only looks like one', async () => {
  const tab = await site.openTabWithStore('files');
  const result = await tab.evaluate(async () => {
    const { prototype } = ReadableStreamDefaultReader;
    const { read } = prototype;
    let reads = 0;
    prototype.read = function () {
      reads++;
      return read.call(this);
    };
    const file = new File([numberedTriples(1000)], 'numbers.nt');
    const ofFile = [await store.load(file), reads > 0];
    await store.removeMatching();
    const lookalike = { size: file.size, type: '', stream: () => file.stream() };
    return { ofFile, ofLookalike: [await store.load(lookalike), reads > 0] };
  });
  expect(result).toEqual({ ofFile: [1000, false], ofLookalike: [1000, true] });
});

test('a file that was removed after it was chosen is refused, and the store stays as it was', async () => {
  const tab = await site.openTabWithStore('changed file');
  const result = await tab.evaluate(async () => {
    const folder = await navigator.storage.getDirectory();
    const handle = await folder.getFileHandle('numbers.nt', { create: true });
    await new Blob([numberedTriples(1000)]).stream().pipeTo(await handle.createWritable());
    const file = await handle.getFile();
    await folder.removeEntry('numbers.nt');
    return [await outcomeOf(store.load(file)), await store.count()];
  });
  expect(result).toMatchObject([{ code: 'STORAGE' }, 0]);
});
