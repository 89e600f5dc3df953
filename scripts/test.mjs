// `npm test`: from a fresh clone, sets up all that the tests need and runs them. Arguments go to Vitest.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { ensureBuilt, run } from './setup.mjs';

/** The reference server's libraries, and the clients that the tests drive. Tests that lack one say so and are skipped. */
const DEBIAN_PACKAGES = ['libaio1', 'libnuma1', 'mariadb-client'];
const BROWSERS = ['chromium', 'chromium-browser', 'google-chrome'];

const isOnPath = (name) => (process.env.PATH ?? '').split(delimiter).some((folder) => existsSync(join(folder, name)));
const hasBrowser = () => BROWSERS.some(isOnPath);

function installDebianPackages() {
  if (!isOnPath('apt-get') || process.getuid?.() !== 0) return;
  const lacking = DEBIAN_PACKAGES.filter((name) => spawnSync('dpkg', ['--status', name]).status !== 0);
  if (!hasBrowser()) lacking.push('chromium');
  if (lacking.length === 0) return;
  const options = { stdio: 'inherit', env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' } };
  spawnSync('apt-get', ['update', '-qq'], options);
  // One at a time, since a distribution may not have them all.
  for (const name of lacking) spawnSync('apt-get', ['install', '-qq', '-y', '--no-install-recommends', name], options);
}

ensureBuilt();
installDebianPackages();
if (!hasBrowser()) run('npx', 'playwright', 'install', 'chromium');
run('npx', 'vitest', 'run', ...process.argv.slice(2));
