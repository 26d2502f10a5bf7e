import { readFileSync } from 'node:fs';
import { rolldown } from 'rolldown';
import { fromRoot } from '../root.js';

const browsers = JSON.parse(readFileSync(fromRoot('src/store/minimum-browsers.json'), 'utf8'));

/** ES2022 as well, so that a browser that is a little too old can still run the code that says so. */
const TARGET = ['es2022', ...Object.entries(browsers).map(([name, version]) => name.toLowerCase() + version)];

/** Bundles for browsers, and resolves to the scripts. They are written if `output.dir` names a folder. */
export async function bundle({ define, ...input }, output) {
  const build = await rolldown({
    cwd: fromRoot(),
    platform: 'browser',
    transform: { target: TARGET, define },
    onLog: (level, log, report) => report(level === 'warn' ? 'error' : level, log),
    checks: { pluginTimings: false },
    experimental: { attachDebugInfo: 'none' },
    ...input,
  });
  try {
    const options = { format: 'es', sourcemap: true, ...output };
    const result = await (output.dir ? build.write(options) : build.generate(options));
    return result.output.filter(({ type }) => type === 'chunk');
  } finally {
    await build.close();
  }
}

/** The folders of the npm packages that contribute code to these scripts. */
export function bundledPackages(scripts) {
  const folders = scripts
    .flatMap(({ modules }) => Object.entries(modules))
    .filter(([, { renderedLength }]) => renderedLength > 0)
    .flatMap(([path]) => /^.*node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/.exec(path) ?? []);
  return [...new Set(folders)].sort();
}
