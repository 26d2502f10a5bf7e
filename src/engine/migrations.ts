/** How many of the app's migrations a store has had. */
import { readSetting, writeSetting } from '../storage/index.js';
import type { Call } from './call.js';

const SETTING = 'migrations';

export function migrationCount(call: Call): Promise<number> {
  return call.read(async (tables) => (await readSetting<number>(tables, SETTING)) ?? 0);
}

export function setMigrationCount(call: Call, { count }: { count: number }): Promise<void> {
  return call.scope.write(call, true, (draft) => writeSetting(draft, SETTING, count));
}
