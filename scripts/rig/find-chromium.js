import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, dirname, join } from 'node:path';
import { chromium } from 'playwright-core';
import { canInstallPackages, installPackages } from './debian.js';

const COMMANDS = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome.exe'];

function candidates() {
  const { PATH = '', PROGRAMFILES, 'PROGRAMFILES(X86)': programFiles32, LOCALAPPDATA } = process.env;
  const windowsFolders = [PROGRAMFILES, programFiles32, LOCALAPPDATA].filter(Boolean);
  return [
    ...PATH.split(delimiter).flatMap((folder) => COMMANDS.map((command) => join(folder, command))),
    '/usr/bin/chromium',
    '/opt/google/chrome/chrome',
    '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
    '/Applications/Chromium.app/Contents/MacOS/Chromium',
    ...windowsFolders.map((folder) => join(folder, 'Google/Chrome/Application/chrome.exe')),
    chromium.executablePath(),
  ];
}

function install() {
  if (canInstallPackages()) return installPackages(['chromium']);
  const playwright = dirname(createRequire(import.meta.url).resolve('playwright-core/package.json'));
  execFileSync(process.execPath, [join(playwright, 'cli.js'), 'install', '--no-shell', 'chromium'], {
    stdio: 'inherit',
  });
}

/** The path of Chrome or Chromium: from `CHROME_BIN`, PATH or the usual places, or else newly installed. */
export function findChromium() {
  const chosen = process.env.CHROME_BIN;
  if (chosen && !existsSync(chosen)) throw new Error(`CHROME_BIN names ${chosen}, which does not exist.`);
  const found = chosen || candidates().find(existsSync);
  if (found) return found;

  const advice = 'Install Chrome or Chromium, or set CHROME_BIN to its executable.';
  console.log('Found neither Chrome nor Chromium; installing Chromium.');
  try {
    install();
  } catch (cause) {
    throw new Error(`Chromium could not be installed. ${advice}`, { cause });
  }
  const installed = candidates().find(existsSync);
  if (!installed) throw new Error(`Chromium was installed in an unknown place. ${advice}`);
  return installed;
}
