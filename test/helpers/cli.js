import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { closeSync, mkdtempSync, openSync, readFileSync, readSync, writeFileSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { serialize } from 'node:v8';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const BIN = `${ROOT}bin/structdump.js`;

function outcome(status, bytes, errors) {
  return { status, bytes, text: `${bytes}`, errors: `${errors}` };
}

/** Runs the built CLI as a process of its own. `options` are those of `spawnSync`. */
export function cliProcess(args, options = {}) {
  const result = spawnSync(process.execPath, [BIN, ...args], { maxBuffer: 1 << 30, ...options });
  if (result.error) throw result.error;
  return outcome(result.status, result.stdout, result.stderr);
}

/** Named pipes let a test wait for the server without being asynchronous. It ends when this process does. */
function startServer() {
  const folder = mkdtempSync(join(tmpdir(), 'structdump-cli-'));
  execFileSync('mkfifo', ['requests', 'replies', 'stdin'], { cwd: folder });
  const pipe = (name) => ['r+', 'r'].map((flags) => openSync(join(folder, name), flags));
  const [[requests, theirRequests], [theirReplies, replies]] = [pipe('requests'), pipe('replies')];
  const stdio = ['ignore', 'ignore', 'ignore', theirRequests, theirReplies];
  spawn(process.execPath, [`${ROOT}test/helpers/cli-server.js`, folder, BIN], { stdio }).unref();
  [theirRequests, theirReplies].forEach((descriptor) => closeSync(descriptor));
  return { folder, requests, replies };
}

let server;

function cliServed(args, { cwd = '.', env = process.env, input = '' }) {
  const { folder, requests, replies } = (server ??= startServer());
  const request = { args: args.map(String), cwd: resolve(cwd), env: { ...env }, input };
  writeFileSync(join(folder, 'request'), serialize(request));
  writeSync(requests, '.');
  const status = Buffer.alloc(1);
  const isAlive = readSync(replies, status) === 1;
  const [bytes, errors] = ['stdout', 'stderr'].map((name) => readFileSync(join(folder, name)));
  if (isAlive) return outcome(status[0], bytes, errors);
  server = undefined;
  throw new Error(`structdump ${args.join(' ')} ended its process:\n${errors}`);
}

/** What a pipe holds on any system without a reader. */
const PIPE_SIZE = 16_000;

function needsOwnProcess(args, options) {
  return (
    process.env.CLI_PROCESSES !== undefined ||
    process.platform === 'win32' ||
    Object.keys(options).some((name) => !['cwd', 'env', 'input'].includes(name)) ||
    Buffer.byteLength(options.input ?? '') > PIPE_SIZE ||
    (options.env ?? process.env).NODE_OPTIONS !== process.env.NODE_OPTIONS ||
    args.some((arg) => /\/(dev|proc)\//.test(arg))
  );
}

/**
 * Runs the built CLI. `options` are those of `spawnSync`, such as `cwd` and `input`. Where it makes no difference, one
 * process serves all the runs of a test file, which saves starting Node; `CLI_PROCESSES=1` turns that off.
 */
export function cli(args, options = {}) {
  return needsOwnProcess(args, options) ? cliProcess(args, options) : cliServed(args, options);
}

/** Like `cli`, for a run that must succeed. */
export function cliOk(args, options) {
  const result = cli(args, options);
  if (result.status !== 0) throw new Error(`structdump ${args.join(' ')} exited ${result.status}:\n${result.errors}`);
  return result;
}
