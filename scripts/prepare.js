// npm runs `prepare` when an app installs Sixfold from git or from a folder, and then it must build. npm also runs it
// after an install in the checkout, and after `prepack`, where a build would be wasted. It may import no dependency.
import { spawnSync } from 'node:child_process';
import { realpathSync } from 'node:fs';
import { fromRoot } from './root.js';

const project = process.env.npm_config_local_prefix;
const isOwnProject = project !== undefined && realpathSync(project) === realpathSync(fromRoot());

if (!isOwnProject) {
  const { status } = spawnSync('npm run -s build', { cwd: fromRoot(), shell: true, stdio: 'inherit' });
  process.exitCode = status ?? 1;
}
