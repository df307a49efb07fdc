/** A schema as it was in a commit: the header, all that it may include, and the files of hints. */
import { mkdirSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import type { Settings } from '../../convert/settings.js';
import { isElf } from '../../elf/magic.js';
import { decodeText } from '../../support/encoding.js';
import { attemptIo, StructdumpError } from '../../support/errors.js';
import type { Repository } from './repository.js';

/** Any name in a directive counts, whatever the conditions around it, since a macro may hold one for #include. */
function namesIn(directives: readonly string[]): string[] {
  return directives.flatMap((line) =>
    [...line.matchAll(/"([^"\0]+)"|<([^<>\0]+)>/g)].map((match) => (match[1] ?? match[2]).replaceAll('\\', '/')),
  );
}

function directivesOf(path: string, bytes: Uint8Array): string[] {
  if (isElf(bytes)) return [];
  return (
    decodeText(bytes, path, 'latin1')
      .replace(/\\\r?\n/g, '')
      .match(/#[ \t]*(include|import|define|if|elif).*/g) ?? []
  );
}

function todaysFile(path: string): Buffer | undefined {
  try {
    return statSync(path).isFile() ? readFileSync(path) : undefined;
  } catch {
    return undefined;
  }
}

/** By absolute path. What git does not have, such as a generated header or an SDK, is taken as it is today. */
function gather(repository: Repository, commit: string, file: string, settings: Settings): Map<string, Buffer> {
  const { includeDirs = [], hintFiles = [], defines = [] } = settings;
  const placesOf = (name: string, from: string): string[] =>
    [dirname(from), ...includeDirs].map((folder) => resolve(folder, name));
  const files = new Map<string, Buffer>();
  let wanted = [[resolve(file)], ...hintFiles.map((path) => [resolve(path)])];
  wanted.push(...namesIn(defines).map((name) => placesOf(name, file)));
  while (wanted.length > 0) {
    const committed = repository.filesAt(commit, [...new Set(wanted.flat())]);
    wanted = wanted.flatMap((places) => {
      const isCommitted = places.some((path) => committed.has(path));
      return places.flatMap((path) => {
        const bytes = files.has(path) ? undefined : isCommitted ? committed.get(path) : todaysFile(path);
        if (bytes === undefined) return [];
        files.set(path, bytes);
        return namesIn(directivesOf(path, bytes)).map((name) => placesOf(name, path));
      });
    });
  }
  return files;
}

/** The files are copied to a temporary folder, which lasts until `use` returns. */
export function withSnapshot<T>(
  repository: Repository,
  commit: string,
  settings: Settings,
  use: (settings: Settings) => T,
): T {
  const { file, includeDirs, hintFiles } = settings;
  if (file === undefined) return use(settings);
  const files = gather(repository, commit, file, settings);
  const folder = attemptIo('make a temporary folder', () => mkdtempSync(join(tmpdir(), 'structdump-')));
  // Whole paths are kept, so that `..` in an #include leads where it did. A colon is that of a Windows drive.
  const copyOf = (path: string): string => join(folder, resolve(path).replace(/^(\w):/, '$1'));
  try {
    for (const [path, bytes] of files) {
      attemptIo('write to the temporary folder', () => {
        mkdirSync(dirname(copyOf(path)), { recursive: true });
        writeFileSync(copyOf(path), bytes);
      });
    }
    return use({
      ...settings,
      file: copyOf(file),
      includeDirs: includeDirs?.map(copyOf),
      hintFiles: hintFiles?.map(copyOf),
    });
  } catch (error) {
    if (!(error instanceof StructdumpError)) throw error;
    throw new StructdumpError(error.code, error.message.replaceAll(join(copyOf(repository.top), '/'), ''));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
