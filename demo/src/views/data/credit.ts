import { h } from '../../ui/dom.js';
import { outsideLink } from '../../ui/layout.js';

export const credit = (): HTMLElement =>
  h(
    'footer',
    { class: 'note' },
    'The vocabularies are the work of their publishers and keep their licences; ',
    outsideLink('https://schema.org/docs/terms.html', 'schema.org'),
    ' is under CC BY-SA 3.0. They come from Zazuko’s collection ',
    outsideLink('https://github.com/zazuko/rdf-vocabularies', 'rdf-vocabularies'),
    '.',
  );
