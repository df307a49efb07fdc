/** Reads a compile_commands.json. It may come from anyone, so it is only ever read: no command in it is run. */
import { readTextFile } from '../../support/encoding.js';
import { attemptIo, StructdumpError } from '../../support/errors.js';
import { dirname, fileStatus, isFile, join, resolve } from '../../support/host.js';
import { checkLimit } from '../../support/limits.js';
import { commandWords } from './command-words.js';

/** How one source file is compiled. */
export interface CompileCommand {
  readonly source: string;
  /** Where the paths in `words` count from. */
  readonly folder: string;
  /** The compiler and its arguments, with each `@FILE` replaced by what it holds. */
  words(): string[];
}

const DATABASE_NAME = 'compile_commands.json';

function fault(file: string, message: string): StructdumpError {
  return new StructdumpError('config', `this is not a compilation database: ${message}`, {
    place: { file },
    help: `give the ${DATABASE_NAME} that CMake, Meson, PlatformIO, arduino-cli or bear writes`,
  });
}

function readBuildFile(file: string): string {
  const { kind, size } = attemptIo(`read ${file}`, () => fileStatus(file));
  if (kind !== 'file') throw new StructdumpError('io', `cannot read ${file}: it is not a regular file`);
  checkLimit('buildSize', size, { file });
  return readTextFile(file);
}

function withResponseFiles(words: readonly string[], folder: string, isWindows: boolean): string[] {
  let size = 0;
  const expand = (word: string, depth: number): string[] => {
    if (!word.startsWith('@')) return [word];
    const file = resolve(folder, word.slice(1));
    // CMake names a module map that exists only once the source has been built.
    if (file.endsWith('.modmap') && !isFile(file)) return [];
    const text = readBuildFile(file);
    checkLimit('nesting', depth, { file });
    checkLimit('headerSize', (size += text.length), { file });
    return commandWords(text, isWindows).flatMap((inner) => expand(inner, depth + 1));
  };
  return words.flatMap((word) => expand(word, 1));
}

function commandOf(entry: unknown, index: number, database: string): CompileCommand {
  const { directory, file, command, arguments: list } = (entry ?? {}) as Record<string, unknown>;
  const isText = (value: unknown): value is string => typeof value === 'string' && !value.includes('\0');
  const given = Array.isArray(list) && list.every(isText) ? list : isText(command) ? command : undefined;
  if (!isText(directory) || !isText(file) || given === undefined)
    throw fault(database, `entry ${index + 1} must have "directory", "file", and "command" or "arguments"`);
  const folder = resolve(dirname(database), directory);
  const isWindows = /^([a-z]:|\\\\)/i.test(directory);
  const split = (): string[] => (typeof given === 'string' ? commandWords(given, isWindows) : given);
  return { source: resolve(folder, file), folder, words: () => withResponseFiles(split(), folder, isWindows) };
}

/** `path` is the file, or the folder that holds it. */
export function readDatabase(path: string): CompileCommand[] {
  const file = attemptIo(`read ${path}`, () => fileStatus(path)).kind === 'folder' ? join(path, DATABASE_NAME) : path;
  const text = readBuildFile(file);
  let entries: unknown;
  try {
    entries = JSON.parse(text);
  } catch {
    throw fault(file, 'it is not valid JSON');
  }
  if (!Array.isArray(entries)) throw fault(file, 'it is not a list of entries');
  return entries.map((entry, index) => commandOf(entry, index, file));
}
