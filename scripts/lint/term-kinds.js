const READS_START = new Set(['at', 'charAt', 'charCodeAt', 'codePointAt']);

/** The ESLint rule against reading the first character of an encoded term, whose meaning is `src/terms`' to know. */
export const termKinds = {
  create(context) {
    const services = context.sourceCode.parserServices;
    function check(node, text) {
      const type = services.getTypeAtLocation(text).getNonNullableType();
      const isBranded = (one) => one.getProperties().some(({ name }) => name.startsWith('__@encoded@'));
      if ((type.isUnion() ? type.types : [type]).every(isBranded))
        context.report({
          node,
          message: 'Ask for the kind of an encoded term with a predicate, such as isIriTerm.',
        });
    }
    return {
      'MemberExpression[computed=true][property.value=0]': (node) => check(node, node.object),
      'CallExpression[callee.type="MemberExpression"]'(node) {
        const { object, property } = node.callee;
        const { value } = node.arguments[0] ?? {};
        const readsStart =
          property.name === 'startsWith'
            ? typeof value === 'string'
            : READS_START.has(property.name) && value === 0;
        if (readsStart) check(node, object);
      },
    };
  },
};
