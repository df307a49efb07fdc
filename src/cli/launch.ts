/**
 * Loads the bundled CLI with the bytecode that the build kept, which saves more time than a small conversion takes.
 * The engine checks little more than its own version and the source's length, and crashes on bytecode of another
 * Node. So the file starts with what it was made by and from, and anything else compiles the source as usual.
 */
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';
import type * as Main from './main.js';

const BUNDLE = join(__dirname, 'cli.cjs');
const BYTECODE = join(__dirname, 'cli.bytecode');

/** Tells one build of Node from another, even of the same version. */
function nodeStamp(): Buffer {
  const { size, mtimeMs } = statSync(process.execPath);
  return Buffer.from(`${JSON.stringify([process.versions, process.arch, size, mtimeMs])}\n`);
}

/** A copy of the source is compared, since that is quicker than loading Node's hash functions. */
function storedBytecode(source: Buffer): Buffer | undefined {
  try {
    let stored = readFileSync(BYTECODE);
    for (const expected of [nodeStamp(), source]) {
      if (!expected.equals(stored.subarray(0, expected.length))) return undefined;
      stored = stored.subarray(expected.length);
    }
    return stored;
  } catch {
    return undefined;
  }
}

export function compile(source = readFileSync(BUNDLE), cachedData = storedBytecode(source)): Script {
  // The bundle is one function, in ASCII.
  return new Script(source.toString('latin1'), { filename: BUNDLE, cachedData });
}

/** Each call starts from fresh modules. */
export function launch(args: readonly string[], script = compile()): Promise<void> {
  const loaded = { exports: {} };
  (script.runInThisContext() as (...context: unknown[]) => void)(loaded, require, __dirname);
  return (loaded.exports as typeof Main).main(args);
}

/** Functions are compiled when first called, so typical commands are run before the bytecode is taken. */
export async function storeBytecode(commands: readonly (readonly string[])[]): Promise<void> {
  const source = readFileSync(BUNDLE);
  const script = compile(source);
  for (const args of commands) await launch(args, script);
  writeFileSync(BYTECODE, Buffer.concat([nodeStamp(), source, script.createCachedData()]));
}
