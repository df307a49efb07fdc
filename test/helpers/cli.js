import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const BIN = `${ROOT}bin/structdump.js`;

/** Runs the built CLI as a process. `options` are those of `spawnSync`, such as `cwd` and `input`. */
export function cli(args, options = {}) {
  const result = spawnSync(process.execPath, [BIN, ...args], { maxBuffer: 1 << 30, ...options });
  if (result.error) throw result.error;
  return { status: result.status, bytes: result.stdout, text: `${result.stdout}`, errors: `${result.stderr}` };
}

/** Like `cli`, for a run that must succeed. */
export function cliOk(args, options) {
  const result = cli(args, options);
  if (result.status !== 0) throw new Error(`structdump ${args.join(' ')} exited ${result.status}:\n${result.errors}`);
  return result;
}
