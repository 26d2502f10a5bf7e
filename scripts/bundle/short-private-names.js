import MagicString from 'magic-string';
import { parseAst } from 'rolldown/parseAst';

const LETTERS = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ';

/**
 * A plugin that gives short names to TypeScript's `private` members, which a minifier must leave as they are. Such a
 * member is used only inside its class, so each class is renamed by itself. Where the syntax leaves a doubt, the name
 * stays.
 */
export const shortPrivateNames = () => ({
  name: 'short-private-names',
  transform: {
    filter: { id: /\.ts$/, code: /\bprivate\s/ },
    handler(code) {
      const text = new MagicString(code);
      for (const { node } of nodesIn(parseAst(code, { lang: 'ts' }))) {
        // The short names of a subclass would meet those of its base.
        if (node.type === 'ClassBody' && !node.parent.superClass) renameMembers(node, text);
      }
      return { code: text.toString(), map: text.generateMap({ hires: 'boundary' }) };
    },
  },
});

/** Every node below one, each with a `parent`, and whether `this` there is still that of the class around `root`. */
function* nodesIn(root, isOwnThis = true) {
  for (const [key, value] of Object.entries(root)) {
    for (const node of key === 'parent' ? [] : [value].flat()) {
      if (typeof node?.type !== 'string') continue;
      node.parent = root;
      yield { node, isOwnThis };
      const isFunction = /^Function/.test(node.type) && root.type !== 'MethodDefinition';
      yield* nodesIn(node, isOwnThis && !isFunction && node.type !== 'ClassBody');
    }
  }
}

function renameMembers(body, text) {
  const names = [...nodesIn(body)].filter(({ node }) => node.type === 'Identifier');
  const members = body.body.flatMap((member) =>
    member.kind === 'constructor' ? member.value.params : member,
  );
  const declared = members
    .filter(({ accessibility, computed }) => accessibility === 'private' && !computed)
    .map(({ key, parameter }) => (key ?? parameter.left ?? parameter).name);
  [...new Set(declared)].slice(0, LETTERS.length).forEach((name, at) => {
    const uses = names.filter(({ node }) => node.name === name).map((use) => [use.node, roleOf(use, body)]);
    if (uses.some(([, role]) => role === 'doubtful')) return;
    const short = `$${LETTERS[at]}`;
    for (const [{ start }, role] of uses) {
      if (role === 'member') text.update(start, start + name.length, short);
      else if (role === 'shorthand') text.appendLeft(start, `${short}: `);
    }
  });
}

/** What an identifier that has a private member's name stands for. */
function roleOf({ node, isOwnThis }, body) {
  const { parent } = node;
  const isThis = (owner) => isOwnThis && owner?.type === 'ThisExpression';
  if (parent.type === 'MemberExpression' && parent.property === node && !parent.computed)
    return isThis(parent.object) ? 'member' : 'doubtful';
  if (parent.key === node && !parent.computed) {
    if (parent.parent === body) return 'member';
    // As in Object.assign(this, { name }).
    if (parent.parent.parent.arguments?.some(isThis)) return 'doubtful';
    if (parent.parent.type !== 'ObjectPattern') return 'other';
    if (!isThis(parent.parent.parent.init)) return 'doubtful';
    return parent.shorthand ? 'shorthand' : 'member';
  }
  const declaration = parent.type === 'AssignmentPattern' && parent.left === node ? parent.parent : parent;
  if (declaration.type === 'TSParameterProperty') return 'member';
  // A constructor may read the parameter that declares the member.
  for (let outer = parent; outer !== body; outer = outer.parent) {
    if (outer.kind !== 'constructor') continue;
    const isMember = ({ parameter }) => (parameter?.left ?? parameter)?.name === node.name;
    if (outer.value.params.some(isMember)) return 'doubtful';
  }
  return 'other';
}
