import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { parse } from '../../../dist/formats.js';
import { textOf, textsOf, valueOf } from './user.js';

const graphLine = (user, name) => user.panel('Graphs').getByRole('listitem').filter({ hasText: name });

async function statementsOf({ name, content }) {
  const statements = [];
  for await (const { subject, predicate, object, graph } of parse(new File([content], name)))
    statements.push(
      [subject, predicate, object, graph]
        .map(({ value }) => value)
        .join(' ')
        .trim(),
    );
  return statements;
}

export function files(demo) {
  test('a gzipped file from the picker gets a graph, which is removed only after a question', async () => {
    const { user } = demo;
    await user.pick('picked.ttl.gz', gzipSync('<#a> <http://example.org/rank> 1, 2, 3 .'));
    await textOf(user.notices).toMatch(/^Added 3 quads from picked\.ttl\.gz in /);
    await textOf(graphLine(user, 'picked.ttl.gz')).toBe('file:///picked.ttl.gz3 quads');

    await user.button('Remove file:///picked.ttl.gz').click();
    await user.button('Keep').click();
    await user.button('Remove file:///picked.ttl.gz').click();
    await textOf(user.tab.getByRole('dialog')).toContain('This erases 3 quads');
    await user.button('Remove').click();
    await textOf(graphLine(user, 'picked.ttl.gz')).toBe('');
  });

  test('files that are dropped on any view are loaded, and keep the graphs that they name', async () => {
    const { user } = demo;
    await user.open('#/resource?id=ex:dropped');
    const dataTransfer = await user.tab.evaluateHandle(() => {
      const transfer = new DataTransfer();
      const context = { name: 'http://schema.org/name' };
      const document = { '@context': context, '@id': 'http://example.org/dropped', name: 'From above' };
      transfer.items.add(new File([JSON.stringify(document)], 'first.jsonld'));
      transfer.items.add(new File(['<urn:x:shelf> { <urn:x:a> <urn:x:b> 1, 2 }'], 'second.trig'));
      return transfer;
    });
    const cover = user.tab.getByText('Drop to load');
    await user.main.dispatchEvent('dragenter', { dataTransfer });
    await cover.waitFor();
    await cover.dispatchEvent('drop', { dataTransfer });

    await textOf(user.heading).toBe('From above');
    expect(await cover.isVisible()).toBe(false);
    await user.open('#/data');
    await textOf(graphLine(user, 'urn:x:shelf')).toBe('urn:x:shelf2 quads');
  });

  test.each([
    ['dirty.ttl', (text) => text],
    ['dirty-crlf.ttl.gz', (text) => gzipSync(text.replaceAll('\n', '\r\n'))],
  ])('the invalid lines of %s are skipped and shown', async (name, encode) => {
    const { user } = demo;
    const good = Array.from({ length: 5000 }, (_, at) => `<urn:x:dirty> <urn:x:p> ${at} .`);
    const bad = ['<urn:x:two words> <urn:x:p> 1 .', '<urn:x:dirty> <urn:x:p> "<b>unclosed .'];
    await user.pick(name, encode([bad[0], ...good, bad[1], ''].join('\n')));
    const dialog = user.tab.getByRole('dialog', { name: `Skipped 2 invalid statements of ${name}` });
    await textsOf(dialog.locator('strong')).toEqual(['Line 1', 'Line 5,002']);
    await textsOf(dialog.locator('code')).toEqual(bad);
    await user.button('Close').click();
    await textOf(graphLine(user, name)).toBe(`file:///${name}5,000 quads`);
  });

  test('a file that cannot be read at all adds nothing, and its error names the line', async () => {
    const { user } = demo;
    await user.pick('broken.jsonld', '{ "@id": "urn:x:broken", "urn:x:p": 1,\n]');
    await user.dismissError(/^Nothing was added from broken\.jsonld\. .*line 2/i);
    await user.open('#/pattern?subject=urn:x:broken');
    await textOf(user.status).toMatch(/^0 quads/);
  });

  test('the notes in a file are offered, and do not replace those that are there', async () => {
    const { user } = demo;
    const note = (id, title) =>
      `<${id}> a <https://example.org/notes#Note>; <http://www.w3.org/2000/01/rdf-schema#label> "${title}" .`;
    await user.pick('notes.ttl', note('urn:note:soup', 'Other soup') + note('urn:note:imported', 'Imported'));
    await textOf(user.notices).toContain('notes.ttl has 1 note that you do not.');
    await user.button('Add to my notes').click();
    await textOf(user.notices).toBe('Added 1 note.');
    await user.open('#/?note=urn:note:imported');
    await valueOf(user.title).toBe('Imported');
    await user.open('#/?note=urn:note:soup');
    await valueOf(user.title).toBe('Lentil soup');
  });

  test('the load of a file can be cancelled', async () => {
    const { user, server } = demo;
    // A context that never arrives keeps the load going until Cancel is pressed.
    const isAskedFor = server.stall('/context.jsonld', '{');
    await user.pick(
      'slow.jsonld',
      JSON.stringify({ '@context': `${server.url}context.jsonld`, name: 'Slow' }),
    );
    await isAskedFor;
    const progress = user.tab.getByRole('progressbar', { name: 'Loading slow.jsonld' });
    await progress.waitFor();
    await user.button('Cancel').click();
    await textOf(user.notices).toBe('Cancelled. Nothing was added.');
    await progress.waitFor({ state: 'detached' });
  });

  test('a graph is exported in each format', async () => {
    const { user } = demo;
    await user.load('exported.ttl', 'ex:tea ex:name "Thé <vert> & co"@fr .');
    await user.field('Graph').selectOption('file:///exported.ttl');
    const formats = {
      TriG: 'trig',
      'N-Quads': 'nq',
      'JSON-LD': 'jsonld',
      Turtle: 'ttl',
      'N-Triples': 'nt',
      'RDF/XML': 'rdf',
    };
    for (const [format, extension] of Object.entries(formats)) {
      await user.field('Format').selectOption(format);
      const file = await user.download('Export');
      const graph = ['trig', 'nq', 'jsonld'].includes(extension) ? ' file:///exported.ttl' : '';
      expect(file.name).toBe(`knowledge-base.${extension}`);
      expect(await statementsOf(file)).toEqual([
        `http://example.org/tea http://example.org/name Thé <vert> & co${graph}`,
      ]);
    }
  });

  test('everything is exported with its graphs, or merged where the format has none', async () => {
    const { user } = demo;
    const volcano = 'http://schema.org/Volcano http://www.w3.org/2000/01/rdf-schema#label Volcano';
    await user.open('#/data');
    expect(await statementsOf(await user.download('Export'))).toContain(`${volcano} http://schema.org/`);
    await user.field('Format').selectOption('Turtle');
    expect(await statementsOf(await user.download('Export'))).toContain(volcano);
  });
}
