const TEST = '"FinalizationRegistry" in globalThis';

/**
 * Workaround: Comlink makes a proxy for each call, and hears when it is garbage collected. Chromium runs that callback even
 * in a page in the back/forward cache, and then evicts the page. Sixfold closes its ports itself, and so needs no finalizer.
 * Remove when the oldest supported Chrome holds such callbacks back.
 */
export const withoutFinalizers = {
  name: 'without-comlink-finalizers',
  transform: {
    filter: { id: /[\\/]node_modules[\\/]comlink[\\/]/ },
    handler(code) {
      if (!code.includes(TEST)) throw new Error(`Comlink no longer has ${TEST}. Update this plugin.`);
      // The length stays, and with it the source map.
      return { code: code.replace(TEST, 'false'.padEnd(TEST.length)), map: null };
    },
  },
};
