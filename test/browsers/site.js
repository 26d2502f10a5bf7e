import { serve } from '../../scripts/rig/server.js';
import { fromRoot } from '../../scripts/root.js';

/** Serves the test pages with the built package. */
export async function serveSite() {
  const routes = {
    '/': fromRoot('test/browser/site'),
    '/dist/': fromRoot('dist'),
    '/fixture/': fromRoot('test/faults/fixture'),
  };
  const awaited = new Map();
  /** Resolves once a page has fetched this path. */
  function requestFor(path) {
    routes[path] = Buffer.from('ok');
    return new Promise((resolve) => awaited.set(path, resolve));
  }
  const headers = (path) => (awaited.get(path)?.(), awaited.has(path) ? { 'cache-control': 'no-store' } : {});
  return { ...(await serve(routes, { headers })), routes, requestFor };
}

/** Calls an export of one of the site's modules in a tab. */
export function callIn(tab, module, name, ...args) {
  // As text, because vitest would rewrite the `import`.
  const call = `import(${JSON.stringify(`/${module}`)}).then((all) => all.${name}(...${JSON.stringify(args)}))`;
  return tab.evaluate(call);
}
