/**
 * Loads the bundled CLI with the bytecode that the build kept, which saves more time than a small conversion takes.
 * The engine refuses bytecode of another version, and then compiles the source as usual.
 */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';
import type * as Main from './main.js';

const BUNDLE = join(__dirname, 'cli.cjs');
const BYTECODE = join(__dirname, 'cli.bytecode');

function load(cachedData?: Buffer): { script: Script; cli: typeof Main } {
  // The bundle is one function, in ASCII.
  const script = new Script(readFileSync(BUNDLE, 'latin1'), { filename: BUNDLE, cachedData });
  const loaded = { exports: {} };
  (script.runInThisContext() as (...context: unknown[]) => void)(loaded, require, __dirname);
  return { script, cli: loaded.exports as typeof Main };
}

function storedBytecode(): Buffer | undefined {
  try {
    return readFileSync(BYTECODE);
  } catch {
    return undefined;
  }
}

export function launch(args: readonly string[]): Promise<void> {
  return load(storedBytecode()).cli.main(args);
}

/** Functions are compiled when first called, so typical commands are run before the bytecode is taken. */
export async function storeBytecode(commands: readonly (readonly string[])[]): Promise<void> {
  const { script, cli } = load();
  for (const args of commands) await cli.main(args);
  writeFileSync(BYTECODE, script.createCachedData());
}
