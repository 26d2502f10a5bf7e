/**
 * Lists what dist/ declares and no pinned program uses: exports, members, options and the strings of unions.
 * It is a tool for pinning a release, and no part of `npm run test:releases`, so new names fail nothing.
 */
import { existsSync, readFileSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import ts from 'typescript';
import { fromRoot } from '../../scripts/root.js';

const configFile = fromRoot('test/releases/tsconfig.json');
const { config } = ts.readConfigFile(configFile, ts.sys.readFile);
const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, fromRoot('test/releases'));
const entries = Object.entries(JSON.parse(readFileSync(fromRoot('package.json'), 'utf8')).exports)
  .filter(([, target]) => target.types)
  .map(([path, target]) => [`sixfold${path.slice(1)}`, fromRoot(target.types)]);
if (!entries.every(([, file]) => existsSync(file)))
  throw new Error('dist/ has no declarations. Run `npm run build` first.');
const program = ts.createProgram([...fileNames, ...entries.map(([, file]) => file)], options);
const checker = program.getTypeChecker();

const unaliased = (symbol) =>
  symbol?.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
const isBuilt = (node) => resolve(node.getSourceFile().fileName).startsWith(fromRoot('dist/'));
const isMember = (node) =>
  (ts.isTypeElement(node) || ts.isClassElement(node)) && node.name && !ts.isPrivateIdentifier(node.name);

function walk(node, visit) {
  visit(node);
  ts.forEachChild(node, (child) => walk(child, visit));
}

/** The keys in `T['key']`, `Pick` and `Omit` name members, which are counted as such. */
function namesMember({ parent }) {
  const owner = ts.isUnionTypeNode(parent) ? parent.parent : parent;
  return (
    ts.isIndexedAccessTypeNode(owner) || ['Pick', 'Omit'].includes((owner.typeName ?? owner.expression)?.text)
  );
}

function labelOf(node) {
  const names = [];
  for (let at = node; at.parent; at = at.parent) if (at.name) names.unshift(at.name.getText());
  return names.join('.');
}

/** Everything that an app can reach from the entries' exports. */
function findDeclared() {
  const declared = { exports: [], members: [], strings: [] };
  const reached = new Set();
  for (const [entry, file] of entries) {
    for (const symbol of checker.getExportsOfModule(
      checker.getSymbolAtLocation(program.getSourceFile(file)),
    )) {
      declared.exports.push(`${entry} ${symbol.name}`);
      for (const declaration of unaliased(symbol).declarations) reached.add(declaration);
    }
  }
  // A Set's iterator also visits what is added on the way.
  for (const declaration of reached) {
    walk(declaration, (node) => {
      if (isMember(node)) declared.members.push(node);
      if (ts.isLiteralTypeNode(node) && ts.isStringLiteral(node.literal) && !namesMember(node))
        declared.strings.push(node.literal);
      if (!ts.isIdentifier(node)) return;
      for (const target of unaliased(checker.getSymbolAtLocation(node))?.declarations ?? []) {
        if (isBuilt(target) && (ts.isStatement(target) || ts.isVariableDeclaration(target)))
          reached.add(target);
      }
    });
  }
  return declared;
}

/** What the programs use. A member counts where code reads, calls or sets it, and not where a type names it. */
function findUsed() {
  const used = { exports: new Set(), members: new Set(), strings: new Set() };
  const use = (symbol) => symbol?.declarations?.forEach((declaration) => used.members.add(declaration));
  function useProperty(type, name) {
    if (name === undefined) return;
    for (const part of type?.isUnion() ? type.types : type ? [type] : []) use(part.getProperty(name));
  }
  function useExport(identifier, name) {
    const declaration = checker.getSymbolAtLocation(identifier)?.declarations?.[0];
    const entry = declaration && ts.findAncestor(declaration, ts.isImportDeclaration)?.moduleSpecifier.text;
    if (!entry || declaration === identifier.parent) return;
    used.exports.add(
      `${entry} ${ts.isImportSpecifier(declaration) ? (declaration.propertyName ?? declaration.name).text : name}`,
    );
  }
  for (const file of fileNames.filter((name) => basename(name) !== 'make.ts')) {
    walk(program.getSourceFile(file), (node) => {
      const { parent } = node;
      if (ts.isIdentifier(node))
        useExport(node, (ts.isQualifiedName(parent) ? parent.right : parent.name)?.text);
      if (ts.isStringLiteralLike(node)) used.strings.add(node.text);
      if (ts.isPropertyAccessExpression(node)) use(checker.getSymbolAtLocation(node.name));
      if (ts.isCallExpression(node)) used.members.add(checker.getResolvedSignature(node)?.declaration);
      if (ts.isBindingElement(node) && ts.isObjectBindingPattern(parent))
        useProperty(checker.getTypeAtLocation(parent), (node.propertyName ?? node.name).text);
      if (ts.isObjectLiteralElement(node) && ts.isObjectLiteralExpression(parent) && node.name)
        useProperty(checker.getContextualType(parent), node.name.text);
    });
  }
  return used;
}

/** An interface such as the table of value types is used only through its keys, as strings. */
function isKeyOfTable(member, declared) {
  const table = member.parent.name?.text;
  return (
    table &&
    !declared.exports.some((name) => name.endsWith(` ${table}`)) &&
    new RegExp(`keyof ${table}\\b`).test(member.getSourceFile().text)
  );
}

const declared = findDeclared();
const used = findUsed();
const unused = {
  exports: declared.exports.filter((name) => !used.exports.has(name)),
  members: declared.members
    .filter(
      (node) =>
        !used.members.has(node) && !(isKeyOfTable(node, declared) && used.strings.has(node.name.text)),
    )
    .map(labelOf),
  strings: declared.strings
    .filter(({ text }) => !used.strings.has(text))
    .map((node) => `${labelOf(node)} '${node.text}'`),
};
for (const [kind, names] of Object.entries(unused)) {
  console.log(`${declared[kind].length - names.length} of ${declared[kind].length} ${kind} are used.`);
  for (const name of names) console.log(`  ${name}`);
  if (names.length > 0) process.exitCode = 1;
}
