import { expect, test } from 'vitest';
import { eventually, placeOf, textOf, textsOf } from './user.js';

export function resource(demo) {
  test('shows labels and links in both directions, at a URL that can be bookmarked', async () => {
    const { user } = demo;
    await user.open('#/resource?id=schema:Volcano');
    await user.link('Landform', user.panel('Properties')).click();
    await textOf(user.heading).toBe('Landform');

    const visitor = await demo.openSecondTab(new URL(user.tab.url()).hash);
    await textOf(visitor.heading).toBe('Landform');
    expect(await visitor.tab.title()).toBe('Landform · Sixfold');
    await textsOf(visitor.panel('Properties').getByRole('term')).toEqual([
      'label',
      'comment',
      'type',
      'subClassOf',
    ]);
    await textsOf(visitor.panel('Linked from').getByRole('link')).toEqual([
      'subClassOf',
      'BodyOfWater',
      'Continent',
      'Mountain',
      'Volcano',
    ]);
  });

  test('folds a long list of links', async () => {
    const { user } = demo;
    await user.open('#/resource?id=schema:Event');
    const links = user.panel('Linked from').getByRole('definition').first().getByRole('link');
    await eventually(() => links.count()).toBe(12);
    await user.button('Show all 41').click();
    await eventually(() => links.count()).toBe(41);
  });

  test('draws the neighbourhood, in which a click leads to a neighbour', async () => {
    const { user } = demo;
    await user.open('#/resource?id=schema:Landform');
    const picture = user.tab.getByRole('img', { name: 'Picture of Landform and 6 neighbours' });
    await picture.click({ position: await placeOf(picture, 'Mountain') });
    await textOf(user.heading).toBe('Mountain');
  });

  test('is added to, edited in place and undone, while a second tab follows', async () => {
    const { user } = demo;
    await user.load('ada.ttl', 'ex:lovelace rdfs:label "Ada" .');
    await user.open('#/resource?id=ex:lovelace');
    await textOf(user.heading).toBe('Ada');
    const watcher = await demo.openSecondTab(new URL(user.tab.url()).hash);
    const values = watcher.panel('Properties').getByRole('definition');
    await textsOf(values).toEqual(['Ada']);
    await user.tab.bringToFront();

    await user.edit('label: Ada', 'Ada Lovelace');
    await textOf(watcher.heading).toBe('Ada Lovelace');

    await user.main.getByText('Add a statement').click();
    await user.field('Property').fill('rdf:type');
    await user.field('Kind').selectOption('Link');
    await user.field('Value').fill('not a link');
    await user.button('Add').click();
    await textOf(user.status).toContain('not a link is not a term');
    await user.field('Value').fill('schema:Person');
    await user.button('Add').click();
    await textsOf(values).toEqual(['Ada Lovelace', 'Person']);
    await watcher.tab.getByRole('img', { name: 'Picture of Ada Lovelace and 1 neighbour' }).waitFor();

    await user.button('Remove type: Person').click();
    await textsOf(values).toEqual(['Ada Lovelace']);
    await textOf(user.notices).toContain('Statement removed.');
    await user.button('Undo').click();
    await textsOf(values).toEqual(['Ada Lovelace', 'Person']);
  });

  test('keeps the language and the datatype of a value that is edited', async () => {
    const { user } = demo;
    await user.load('cat.ttl', 'ex:cat rdfs:label "chat"@fr ; ex:lives 9 .');
    await user.open('#/resource?id=ex:cat');
    await user.edit('label: chat', 'chatte');
    await user.edit('lives: 9', '8');
    await textsOf(user.panel('Properties').getByRole('definition')).toEqual(['chatte fr', '8 xsd:integer']);
  });
}
