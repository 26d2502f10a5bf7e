/** Finds what TypeScript code uses of the platform, and since which version each browser has that. */
import { createRequire } from 'node:module';
import ts from 'typescript';

const { api, javascript } = createRequire(import.meta.url)('@mdn/browser-compat-data');

const entryOf = (name) => api[name] ?? javascript.builtins[name];

/** TypeScript's name for a type is not always the specification's. */
function ownerNames(name) {
  const plain = name.replace(/^Readonly|Constructor$/, '');
  return [plain, ...(/^(Big)?(Ui|I)nt\d+Array$|^Float\d+Array$/.test(plain) ? ['TypedArray'] : [])];
}

/** The name and the compatibility data of what an identifier refers to, if that is part of the platform. */
function lookUp(program, node) {
  const checker = program.getTypeChecker();
  const declaration = checker
    .getSymbolAtLocation(node)
    ?.declarations?.find((one) => program.isSourceFileDefaultLibrary(one.getSourceFile()));
  if (!declaration) return undefined;
  if (!ts.isPropertyAccessExpression(node.parent) || node.parent.name !== node)
    return { name: node.text, entry: entryOf(node.text) };

  const receiver = checker.getNonNullableType(checker.getTypeAtLocation(node.parent.expression));
  const owners = [
    receiver.getSymbol()?.name,
    node.parent.expression.getText(),
    declaration.parent.name?.text,
  ];
  for (const owner of owners.filter(Boolean).flatMap(ownerNames)) {
    const entry = entryOf(owner)?.[node.text] ?? entryOf(owner)?.[`${node.text}_static`];
    if (entry) return { name: `${owner}.${node.text}`, entry };
  }
  return { name: node.text, entry: owners.includes('globalThis') ? entryOf(node.text) : undefined };
}

function firstVersion({ __compat }, browser) {
  const versions = [__compat.support[browser.toLowerCase()]]
    .flat()
    .filter((one) => !one.flags && !one.prefix && !one.alternative_name)
    .map(({ version_added }) => parseFloat(String(version_added).replace('≤', '')) || Infinity);
  return Math.min(...versions);
}

/** The names of the globals and members that the files use and that one of these browsers lacks. */
export function missingIn(browsers, files, options) {
  const program = ts.createProgram(files, options);
  const missing = new Set();
  function visit(node) {
    if (ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node)) return;
    const { name, entry } = (ts.isIdentifier(node) && lookUp(program, node)) || {};
    const lacks = ([browser, version]) => firstVersion(entry, browser) > Number(version);
    if (entry?.__compat && Object.entries(browsers).some(lacks)) missing.add(name);
    ts.forEachChild(node, visit);
  }
  for (const file of files) visit(program.getSourceFile(file));
  return [...missing].sort();
}
