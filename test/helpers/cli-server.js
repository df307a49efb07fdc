// Runs the built CLI again and again in one process, for cli.js. Each run has fresh modules and real descriptors.
import {
  closeSync,
  createReadStream,
  openSync,
  readFileSync,
  readSync,
  rmSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import { deserialize } from 'node:v8';

const { launch } = createRequire(import.meta.url)('../../dist/launch.cjs');
const [REQUESTS, REPLIES] = [3, 4];
const [, , folder, bin] = process.argv;

/** A new descriptor takes the lowest free number, which is the one just closed. */
function reopen(descriptor, name, flags) {
  closeSync(descriptor);
  if (openSync(`${folder}/${name}`, flags) !== descriptor) throw new Error(`cannot reopen descriptor ${descriptor}`);
}

function pipeIn(input) {
  const writer = openSync(`${folder}/stdin`, 'r+');
  // The last run may have left some of its input in the pipe; a mark shows where that ends.
  writeSync(writer, '.');
  readSync(writer, Buffer.alloc(1 << 16));
  reopen(0, 'stdin', 'r');
  writeFileSync(writer, input);
  closeSync(writer);
  let stream;
  const get = () => (stream ??= createReadStream('', { fd: 0, autoClose: false }));
  Object.defineProperty(process, 'stdin', { get, configurable: true });
}

while (readSync(REQUESTS, Buffer.alloc(1)) === 1) {
  const { args, cwd, env, input } = deserialize(readFileSync(`${folder}/request`));
  for (const name of Object.keys(process.env)) delete process.env[name];
  for (const [name, value] of Object.entries(env)) if (value !== undefined) process.env[name] = value;
  process.chdir(cwd);
  process.argv = [process.execPath, bin, ...args];
  process.exitCode = 0;
  pipeIn(input);
  reopen(1, 'stdout', 'w');
  reopen(2, 'stderr', 'w');
  await launch(args);
  writeSync(REPLIES, Uint8Array.of(process.exitCode));
}
rmSync(folder, { recursive: true });
