/**
 * The public API as plain data, read with the TypeScript compiler. Types keep the text that the source gives them: TypeDoc
 * resolves them, which turns `put(object: InferInput<L>)` into a screenful of mapped types.
 */
import ts from 'typescript';
import { fromRoot } from '../root.js';

/** A private type is written out where it is used, if it is no longer than this. */
const MAX_INLINED = 130;

const isOurs = (node) => node.getSourceFile().fileName.startsWith(fromRoot('src').replaceAll('\\', '/'));
const isCallable = (node) =>
  ts.isFunctionDeclaration(node) || ts.isMethodDeclaration(node) || ts.isMethodSignature(node);
const isPublic = (node) =>
  !(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier) &&
  ts.isIdentifier(node.name) &&
  !ts.getJSDocTags(node).some(({ tagName }) => tagName.text === 'internal');

class Api {
  /** For each exported symbol, the first entry that has it, and its name there. */
  places = new Map();

  constructor(files) {
    const { config } = ts.readConfigFile(fromRoot('tsconfig.json'), ts.sys.readFile);
    const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, fromRoot());
    const program = ts.createProgram(Object.values(files), options);
    this.checker = program.getTypeChecker();
    this.entries = Object.entries(files).map(([entry, file]) => {
      const module = this.checker.getSymbolAtLocation(program.getSourceFile(file));
      return [entry, this.checker.getExportsOfModule(module).map((symbol) => this.resolve(symbol))];
    });
    for (const [entry, symbols] of this.entries.toReversed()) {
      for (const symbol of symbols) this.places.set(symbol, { entry, name: symbol.name });
    }
  }

  resolve(symbol) {
    return symbol.flags & ts.SymbolFlags.Alias ? this.checker.getAliasedSymbol(symbol) : symbol;
  }

  /** A node's source without comments. The exported types that it names are added to `mentions`. */
  text(node, mentions) {
    if (ts.isTypeReferenceNode(node)) {
      const symbol = this.resolve(this.checker.getSymbolAtLocation(node.typeName));
      const [declaration] = symbol.declarations;
      // `Public<Store>` only lets TypeScript take a store that has been in a Vue ref.
      if (symbol.name === 'Public') return this.text(node.typeArguments[0], mentions);
      if (this.places.has(symbol)) {
        if (isOurs(declaration)) mentions.add(this.places.get(symbol));
      } else if (isOurs(declaration) && !declaration.typeParameters) {
        const inlined = this.definition(declaration, mentions);
        if (inlined?.length <= MAX_INLINED) return ts.isArrayTypeNode(node.parent) ? `(${inlined})` : inlined;
      }
    }
    const children = node.getChildren().filter((child) => !ts.isJSDoc(child));
    if (children.length === 0) return node.getText();
    const spaced = (child, at) =>
      (at > 0 && child.getStart() > child.pos ? ' ' : '') + this.text(child, mentions);
    return children.map(spaced).join('');
  }

  definition(node, mentions) {
    if (ts.isTypeAliasDeclaration(node)) return this.text(node.type, mentions).replace(/^\| /, '');
    if (ts.isInterfaceDeclaration(node))
      return `{ ${node.members
        .map((member) => this.text(member, mentions))
        .join(' ')
        .replace(/;$/, '')} }`;
  }

  /** A rest parameter that is a tuple stands for its elements, and a union of tuples for several lists of them. */
  parameterLists({ parameters }, mentions) {
    const type = parameters[0]?.dotDotDotToken && this.checker.getTypeFromTypeNode(parameters[0].type);
    const tuples = type ? (type.isUnion() ? type.types : [type]) : [];
    if (tuples.length > 0 && tuples.every((tuple) => this.checker.isTupleType(tuple))) {
      return tuples.map(({ target }) =>
        target.labeledElementDeclarations.map((element) => this.text(element, mentions)),
      );
    }
    return [
      parameters.map(({ dotDotDotToken, name, questionToken, initializer, type }) => {
        const typeText = type ? this.text(type, mentions) : typeof initializer.text;
        return `${dotDotDotToken ? '...' : ''}${name.getText()}${questionToken || initializer ? '?' : ''}: ${typeText}`;
      }),
    ];
  }

  signatures({ name, declarations }, mentions) {
    const overloads = declarations.filter(({ body }) => !body || declarations.length === 1);
    return overloads.flatMap((node) => {
      const generics = node.typeParameters
        ? `<${node.typeParameters.map(({ name }) => name.text).join(', ')}>`
        : '';
      const result = this.text(node.type, mentions);
      return this.parameterLists(node, mentions).map(
        (list) => `${name}${generics}(${list.join(', ')}): ${result}`,
      );
    });
  }

  describe(symbol, mentions) {
    const examples = symbol.getJsDocTags(this.checker).filter(({ name }) => name === 'example');
    return {
      name: symbol.name,
      summary: ts.displayPartsToString(symbol.getDocumentationComment(this.checker)),
      examples: examples.map(({ text }) => ts.displayPartsToString(text)),
      signatures: symbol.declarations.every(isCallable) ? this.signatures(symbol, mentions) : undefined,
      mentions,
    };
  }

  member(symbol) {
    const [node] = symbol.declarations;
    const member = this.describe(symbol, new Set());
    if (member.signatures) return member;
    const type = node.type ? this.text(node.type, member.mentions) : node.initializer.getText();
    return { ...member, type, isOptional: Boolean(symbol.flags & ts.SymbolFlags.Optional) };
  }

  propertiesOf(symbol) {
    const type = this.checker.getDeclaredTypeOfSymbol(symbol);
    // Of a union, only what its members declare in one place.
    const isListed = ({ declarations = [] }) =>
      declarations.length > 0 &&
      !(type.isUnion() && declarations.length > 1) &&
      isOurs(declarations[0]) &&
      isPublic(declarations[0]);
    return type.getProperties().filter(isListed);
  }

  /** The exported types that a type has all the members of, and the members that it adds. */
  membersOf(symbol) {
    const properties = this.propertiesOf(symbol);
    const names = new Set(properties.map(({ name }) => name));
    const ownerOf = ({ declarations: [node] }) => node.parent.symbol;
    const bases = [...new Set(properties.map(ownerOf))].filter(
      (owner) =>
        owner !== symbol &&
        this.places.has(owner) &&
        this.propertiesOf(owner).every(({ name }) => names.has(name)),
    );
    return {
      bases: bases.map((base) => this.places.get(base)),
      members: properties
        .filter((property) => !bases.includes(ownerOf(property)))
        .map((property) => this.member(property)),
    };
  }

  exported(symbol) {
    const [node] = symbol.declarations;
    const isValue = Boolean(symbol.flags & (ts.SymbolFlags.Function | ts.SymbolFlags.Variable));
    if (!isOurs(node)) return { name: symbol.name, isForeign: true, members: [] };
    const described = { ...this.describe(symbol, new Set()), isValue, bases: [], members: [] };
    if (isValue) return described;
    const isAlias = ts.isTypeAliasDeclaration(node);
    // `Transaction` is another name for the members that `Store` lists.
    if (isAlias && ts.isTypeReferenceNode(node.type) && !node.type.typeArguments) return described;
    Object.assign(described, this.membersOf(symbol));
    // A generic alias is computed from private helpers, which would tell a reader nothing.
    if (isAlias && !node.typeParameters && described.members.length + described.bases.length === 0) {
      described.definition = this.definition(node, described.mentions);
    }
    return described;
  }
}

/** `files` has the source file of each entry. Gives the exports of each. */
export function readDeclarations(files) {
  const api = new Api(files);
  return new Map(
    api.entries.map(([entry, symbols]) => [entry, symbols.map((symbol) => api.exported(symbol))]),
  );
}
