// Builds the package. For `npm install -g` from a git URL, it first mends two faults of npm, which passes `-g` on to
// the install that it runs in its temporary clone.
import { execFileSync } from 'node:child_process';
import { existsSync, lstatSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { basename, join } from 'node:path';

const { npm_config_global: isGlobal, npm_config_global_prefix: prefix, npm_execpath: npm } = process.env;

/** That install leaves the clone without the tools of the build. */
function installTools() {
  const flags = ['--global=false', '--location=project', '--prefix=.', '--include=dev', '--ignore-scripts', '--silent'];
  execFileSync(process.execPath, [npm, 'ci', ...flags], { stdio: 'inherit' });
}

/** It also puts a link to the clone in place of the package's folder, and the package would be deleted with the clone. */
function restoreFolder() {
  const folder = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules/structdump');
  const isLink = lstatSync(folder, { throwIfNoEntry: false })?.isSymbolicLink();
  if (!isLink || !existsSync(folder) || realpathSync(folder) !== realpathSync('.')) return;
  unlinkSync(folder);
  mkdirSync(folder);
}

if (isGlobal === 'true' && basename(process.cwd()).startsWith('git-clone')) {
  if (!existsSync('node_modules/esbuild')) installTools();
  restoreFolder();
}
execFileSync(process.execPath, ['build.config.js', '--package'], { stdio: 'inherit' });
