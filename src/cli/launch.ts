/**
 * Loads the parts of the bundled CLI that a command needs, each with the bytecode that the build kept, which saves
 * more time than a small conversion takes. The engine checks little more than its own version and the source's length,
 * and crashes on bytecode of another Node. So each file of bytecode starts with what it was made by and from, and if
 * either differs, the source is compiled as usual.
 */
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { Script } from 'node:vm';
import type * as Main from './main.js';

/** A file is an object of such functions by name, in ASCII. Each returns its exports. */
type Part = (load: (file: string, name: string) => unknown, require: NodeJS.Require, folder: string) => unknown;

const FOLDER = `${__dirname}/cli`;

const scripts = new Map<string, Script>();

/** Tells one build of Node from another, even of the same version. */
function nodeStamp(): Buffer {
  const { size, mtimeMs } = statSync(process.execPath);
  return Buffer.from(`${JSON.stringify([process.versions, process.arch, size, mtimeMs])}\n`);
}

let stamp: Buffer | undefined;

/** A copy of the source is compared, since that is quicker than loading Node's hash functions. */
function storedBytecode(name: string, source: Buffer): Buffer | undefined {
  try {
    let stored = readFileSync(`${FOLDER}/${name}.bytecode`);
    for (const expected of [(stamp ??= nodeStamp()), source]) {
      if (!expected.equals(stored.subarray(0, expected.length))) return undefined;
      stored = stored.subarray(expected.length);
    }
    return stored;
  } catch {
    return undefined;
  }
}

function scriptOf(name: string): Script {
  let script = scripts.get(name);
  if (script === undefined) {
    const filename = `${FOLDER}/${name}.cjs`;
    const source = readFileSync(filename);
    script = new Script(source.toString('latin1'), { filename, cachedData: storedBytecode(name, source) });
    scripts.set(name, script);
  }
  return script;
}

/** Each call starts from fresh modules. */
export function launch(args: readonly string[]): Promise<void> {
  const loaded = new Map<string, unknown>();
  const files: Record<string, Record<string, Part>> = {};
  const load = (file: string, name: string): unknown => {
    files[file] ??= scriptOf(file).runInThisContext() as Record<string, Part>;
    if (!loaded.has(name)) loaded.set(name, files[file][name](load, require, __dirname));
    return loaded.get(name);
  };
  return (load('main', 'main') as typeof Main).main(args);
}

/** Functions are compiled when first called, so typical commands are run before the bytecode is taken. */
export async function storeBytecode(commands: readonly (readonly string[])[]): Promise<void> {
  for (const args of commands) await launch(args);
  for (const file of readdirSync(FOLDER).filter((each) => each.endsWith('.cjs'))) {
    const name = file.slice(0, -'.cjs'.length);
    const parts = [nodeStamp(), readFileSync(`${FOLDER}/${file}`), scriptOf(name).createCachedData()];
    writeFileSync(`${FOLDER}/${name}.bytecode`, Buffer.concat(parts));
  }
}
