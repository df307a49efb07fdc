/** Times whole processes. */
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { BIN } from '../helpers/cli.js';

export const HERE = fileURLToPath(new URL('.', import.meta.url));

// Loading extra certificates would add more to each start of Node than all our own work.
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, BASH_ENV: undefined, NODE: process.execPath, BIN, HERE };

/** In a command, `$SD` stands for structdump, and `$PEAK` for structdump that also reports its peak memory. */
export function shell(command, cwd) {
  const line = command.replaceAll('$SD', '"$NODE" "$BIN"').replaceAll('$PEAK', '"$NODE" -r "$HERE/peak.cjs" "$BIN"');
  // Node's pipes are sockets, so bash may take itself for a remote shell and read .bashrc, which would be timed too.
  const args = ['--norc', '-o', 'pipefail', '-c', line];
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync('bash', args, { cwd, env, encoding: 'utf8' });
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0) throw new Error(`${command} failed:\n${stderr}`);
  const peaks = [...stderr.matchAll(/^peak (\d+)$/gm)].map(([, size]) => size / 1024);
  return { seconds, stdout, mebibytes: Math.max(0, ...peaks) };
}

export function has(tool) {
  return spawnSync('sh', ['-c', 'command -v "$1"', 'sh', tool]).status === 0;
}

/** Runs the commands in turn, `rounds` times over, with their output discarded. Gives each its median time. */
export function alternate(commands, cwd, rounds) {
  const results = commands.map(() => []);
  for (let round = 0; round < rounds; round++) {
    commands.forEach((command, index) => results[index].push(shell(`${command} > /dev/null`, cwd)));
  }
  return results.map((runs) => ({
    seconds: runs.map(({ seconds }) => seconds).sort((a, b) => a - b)[rounds >> 1],
    mebibytes: Math.max(...runs.map(({ mebibytes }) => mebibytes)),
  }));
}

export function row(name, ...cells) {
  console.log(`  ${name.padEnd(40)}${cells.map((cell) => `${cell}`.padStart(14)).join('')}`);
}

export const inSeconds = ({ seconds }) => `${seconds.toFixed(seconds < 0.2 ? 3 : 2)} s`;
export const inMebibytes = ({ mebibytes }) => `${mebibytes.toFixed(0)} MiB`;
export const times = (ratio) => `${ratio.toFixed(2)}x`;
