/** Questions about Traqula's syntax tree, with which a departure checks that it applies. */

const childrenOf = (node) => Object.values(node).filter((child) => child && typeof child === 'object');

/** The nodes that pass `test`, from `root` down, but not inside those that pass `isOpaque`. */
export function find(root, test, isOpaque = () => false) {
  if (!root) return [];
  const inside = isOpaque(root) ? [] : childrenOf(root).flatMap((child) => find(child, test, isOpaque));
  return test(root) ? [root, ...inside] : inside;
}

export const is =
  (...subTypes) =>
  (node) =>
    subTypes.includes(node.subType);

export const has = (root, test, isOpaque) => find(root, test, isOpaque).length > 0;

export const selectsAll = (select) => select.variables[0].type === 'wildcard';

export const groupingsOf = (query) => query.solutionModifiers.group?.groupings ?? [];

/** The name of a variable, or of the target of an AS. */
export const nameOf = (node) => (node.variable ?? (node.subType === 'variable' ? node : {})).value;

export function isGrouped(query) {
  const clauses = [query.variables, query.solutionModifiers];
  return groupingsOf(query).length > 0 || has(clauses, is('aggregate'), is('patternOperation'));
}

/** Whether a pattern, or a list of them, has the variable in scope. */
export function binds(node, name) {
  if (!node || is('filter', 'minus')(node)) return false;
  if (is('variable', 'bind')(node)) return nameOf(node) === name;
  if (is('select')(node)) return binds(selectsAll(node) ? [node.where, node.values] : node.variables, name);
  if (is('values')(node)) return binds(node.variables, name);
  return childrenOf(node).some((child) => binds(child, name));
}

/** Whether the variable is in scope where the SELECT clause of the query starts. */
export function bindsBeforeSelect(query, name) {
  if (binds(query.values, name)) return true;
  return isGrouped(query) ? groupingsOf(query).some((key) => nameOf(key) === name) : binds(query.where, name);
}

/** Whether an AS sets the variable where it is in scope already. */
export function setsAgain(tree, name) {
  const isSetIn = (items, isBound) =>
    items.some((item, at) => item.variable?.value === name && isBound(items.slice(0, at)));
  const isSet = (items) => items.some((item) => item.variable?.value === name);
  return has(tree, (node) => {
    if (node.patterns) return isSetIn(node.patterns, (before) => binds(before, name));
    if (node.type !== 'query') return false;
    return (
      isSetIn(groupingsOf(node), (before) => isSet(before) || binds(node.where, name)) ||
      isSetIn(node.variables ?? [], (before) => isSet(before) || bindsBeforeSelect(node, name))
    );
  });
}
