/** WebKit compiles `return call()` as a tail call, and so an async generator returns the promise itself. */
export const awaitedReturn = {
  create: (context) => ({
    'ReturnStatement > CallExpression'(node) {
      const owner = context.sourceCode.getAncestors(node).findLast(({ type }) => type.includes('Function'));
      if (owner.async && owner.generator)
        context.report({ node, message: 'WebKit needs `return await` here.' });
    },
  }),
};
