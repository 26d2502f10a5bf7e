import { SaxesParser } from '@rubensworks/saxes';
import { DataFactory } from 'n3';
import { literalOf } from './literal.js';

export function readXml(text) {
  const [head, body] = rootOf(text).children;
  if (body.name === 'boolean') return JSON.parse(body.text);
  const rowOf = ({ children }) =>
    Object.fromEntries(children.map((binding) => [binding.attributes.name, termOf(binding.children[0])]));
  return {
    variables: head.children
      .filter(({ name }) => name === 'variable')
      .map(({ attributes }) => attributes.name),
    rows: body.children.map(rowOf),
  };
}

function termOf({ name, text, attributes, children }) {
  switch (name) {
    case 'uri':
      return DataFactory.namedNode(text);
    case 'bnode':
      return DataFactory.blankNode(text);
    case 'literal':
      return literalOf(text, attributes);
    case 'triple': {
      const part = (position) => termOf(children.find((child) => child.name === position).children[0]);
      return DataFactory.quad(part('subject'), part('predicate'), part('object'));
    }
    default:
      throw new Error(`XML results have no term <${name}>.`);
  }
}

function rootOf(text) {
  const open = [{ children: [], text: '' }];
  const parser = new SaxesParser();
  parser.on('opentag', ({ name, attributes }) => {
    const element = { name, attributes, children: [], text: '' };
    open.at(-1).children.push(element);
    open.push(element);
  });
  for (const event of ['text', 'cdata']) parser.on(event, (piece) => (open.at(-1).text += piece));
  parser.on('closetag', () => open.pop());
  parser.write(text).close();
  return open[0].children[0];
}
