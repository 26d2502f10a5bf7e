/** The API reference as Markdown, a page for each entry. */
import * as prettier from 'prettier';
import { fromRoot } from '../root.js';
import { readDeclarations } from './declarations.js';

export const FOLDER = 'docs/reference';

/** `sixfold/in-thread` has the exports of `sixfold`, and `sixfold/worker` has none. */
const FEATURES = ['layout', 'react', 'vue', 'history', 'sync', 'formats', 'rdfjs', 'iri'];
const FILES = {
  sixfold: fromRoot('src/index.ts'),
  ...Object.fromEntries(FEATURES.map((name) => [name, fromRoot(`src/${name}.ts`)])),
};

/** Signatures are `typescript`, so that the tests can tell them from the examples, which are `ts`. */
const codeBlock = (lines) => ['```typescript', ...lines, '```'].join('\n');
const cell = (text) => text.replaceAll('\n', ' ').replaceAll('|', '\\|');
const isMethod = ({ signatures }) => signatures !== undefined;
const hasMethods = ({ members }) => members.some(isMethod);

const GROUPS = {
  'Functions and constants': ({ isValue }) => isValue,
  'Objects and their methods': hasMethods,
  'Options and other types': (exported) => !exported.isValue && !hasMethods(exported),
};

class Page {
  constructor(entry, declarations) {
    this.entry = entry;
    this.declarations = declarations;
  }

  /** GitHub numbers a heading that differs from an earlier one only in case, as `Layout` does from `layout`. */
  link({ entry = this.entry, name }) {
    const isTwin = (other) =>
      other.isValue && other.name !== name && other.name.toLowerCase() === name.toLowerCase();
    const anchor = name.toLowerCase() + (this.declarations.get(entry).some(isTwin) ? '-1' : '');
    return `[\`${name}\`](${entry === this.entry ? '' : `${entry}.md`}#${anchor})`;
  }

  links(places) {
    return places.map((place) => this.link(place)).join(', ');
  }

  summary({ name, summary }, owner) {
    if (summary) return summary;
    throw new Error(
      `${owner ? `${owner.name}.` : ''}${name} in ${this.entry} is public, and needs a doc comment.`,
    );
  }

  mentioned(parts, owner) {
    const places = [...new Set(parts.flatMap(({ mentions }) => [...mentions]))].filter(
      ({ name }) => name !== owner?.name,
    );
    return places.length > 0 ? [`See ${this.links(places)}.`] : [];
  }

  /** A function, a method or a type, without its members. */
  async body(part, owner) {
    const { name, signatures, definition, examples } = part;
    const methods =
      signatures &&
      (await prettier.format(`interface _ { ${signatures.join('; ')} }`, {
        ...(await optionsFor('ts')),
        printWidth: 100,
      }));
    return [
      ...(methods
        ? [
            codeBlock(
              methods
                .trim()
                .split('\n')
                .slice(1, -1)
                .map((line) => line.slice(2)),
            ),
          ]
        : []),
      ...(definition ? [codeBlock([`type ${name} = ${definition};`])] : []),
      this.summary(part, owner),
      ...examples.map((example) => ['```ts', example, '```'].join('\n')),
      ...this.mentioned([part], owner),
    ];
  }

  table(properties, owner) {
    const row = (property) =>
      `| \`${property.name}${property.isOptional ? '?' : ''}\` | \`${cell(property.type)}\` | ${cell(this.summary(property, owner))} |`;
    return [
      ['| property | type | meaning |', '| - | - | - |', ...properties.map(row)].join('\n'),
      ...this.mentioned(properties, owner),
    ];
  }

  async section(exported) {
    const { name, isForeign, bases, members } = exported;
    if (isForeign)
      return [
        `### ${name}`,
        `The \`${name}\` of the [RDF/JS data model](https://rdf.js.org/data-model-spec/).`,
      ];
    const parts = [`### ${name}`, ...(await this.body(exported))];
    if (bases.length > 0) parts.push(`It also has the members of ${this.links(bases)}.`);
    const properties = members.filter((member) => !isMethod(member));
    if (properties.length > 0) parts.push(...this.table(properties, exported));
    for (const method of members.filter(isMethod))
      parts.push(`#### ${name}.${method.name}`, ...(await this.body(method, exported)));
    return parts;
  }

  async render() {
    const all = this.declarations.get(this.entry).toSorted((a, b) => a.name.localeCompare(b.name, 'en'));
    const groups = Object.entries(GROUPS)
      .map(([title, belongs]) => [title, all.filter(belongs)])
      .filter(([, members]) => members.length > 0);
    const parts = [
      '<!-- Written by `npm run reference` from the doc comments in src/. Edit those. -->',
      `# ${this.entry === 'sixfold' ? '' : 'sixfold/'}${this.entry}`,
      'Part of the [API reference](README.md), which also has the variables that the examples share.',
      groups.map(([title, members]) => `- **${title}:** ${this.links(members)}`).join('\n'),
    ];
    for (const [title, members] of groups) {
      parts.push(`## ${title}`);
      for (const member of members) parts.push(...(await this.section(member)));
    }
    return prettier.format(parts.join('\n\n'), await optionsFor('md'));
  }
}

async function optionsFor(extension) {
  const filepath = fromRoot(`${FOLDER}/page.${extension}`);
  return { ...(await prettier.resolveConfig(filepath)), filepath };
}

/** Resolves to the text of each page, by its path. It fails if anything public has no doc comment. */
export async function renderReference() {
  const declarations = readDeclarations(FILES);
  const pages = new Map();
  for (const entry of declarations.keys())
    pages.set(`${FOLDER}/${entry}.md`, await new Page(entry, declarations).render());
  return pages;
}
