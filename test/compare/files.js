// The device-config sample in a folder of its own, and ways for a command to fail in the middle of writing.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { BIN, ROOT } from '../helpers/cli.js';
import { scratch } from '../helpers/tools.js';

export const sampleFile = (name) => readFileSync(`${ROOT}samples/device-config/${name}`);

export const DEVICE = sampleFile('device.bin');

export function deviceFolder(more = {}) {
  const files = ['config.h', 'device.bin', 'structdump.json'].map((name) => [name, sampleFile(name)]);
  return scratch({ ...Object.fromEntries(files), ...more });
}

/** The process kills itself at the last moment: when all is written, and is about to take the file's name. */
export function runKilledAtRename(args, cwd) {
  const folder = scratch({ 'kill.cjs': "require('fs').renameSync = () => process.kill(process.pid, 'SIGKILL');" });
  return spawnSync(process.execPath, ['--require', `${folder}/kill.cjs`, BIN, ...args], { cwd });
}

export function runOnFullDisk(args, cwd) {
  return spawnSync('sh', ['-c', 'trap "" XFSZ; ulimit -f 0; exec "$@"', 'sh', process.execPath, BIN, ...args], { cwd });
}
