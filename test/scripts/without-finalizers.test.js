import { expect, onTestFinished, test, vi } from 'vitest';
import { bundle } from '../../scripts/bundle/bundle.js';
import { withoutFinalizers } from '../../scripts/bundle/without-finalizers.js';

async function registriesMadeBy(plugins) {
  const input = 'node_modules/comlink/dist/esm/comlink.mjs';
  const [{ code }] = await bundle({ input, plugins }, { format: 'cjs', sourcemap: false });
  const Registry = vi.fn();
  vi.stubGlobal('FinalizationRegistry', Registry);
  onTestFinished(() => vi.unstubAllGlobals());
  new Function('exports', code)({});
  return Registry.mock.calls.length;
}

test('the bundled Comlink has no finalizer that could run in a cached page', async () => {
  expect([await registriesMadeBy([]), await registriesMadeBy([withoutFinalizers])]).toEqual([1, 0]);
});
