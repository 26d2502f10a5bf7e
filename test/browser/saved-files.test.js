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
