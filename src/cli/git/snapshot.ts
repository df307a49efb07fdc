/** Copies of a schema as git holds it: the header, all that it may include, and the files of hints. */
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { buildOf } from '../../convert/build/compile-commands.js';
import type { LoadOptions } from '../../convert/options.js';
import type { Settings } from '../../convert/settings.js';
import { isElf } from '../../elf/magic.js';
import { decodeText } from '../../support/encoding.js';
import { attemptIo, StructdumpError } from '../../support/errors.js';
import { isFile } from '../../support/host.js';
import type { Repository } from './repository.js';

/** Gives those of the files that a version has, by their absolute paths. */
export type FileVersions = (paths: readonly string[]) => ReadonlyMap<string, Buffer>;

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
    return isFile(path) ? readFileSync(path) : undefined;
  } catch {
    return undefined;
  }
}

/** What git does not have, such as a generated header or an SDK, is taken as it is today. */
function gather(versions: FileVersions, options: LoadOptions): { files: Map<string, Buffer>; isAsToday: boolean } {
  const { file, within, includeDirs = [], hintFiles = [], defines = [], preincludes = [] } = options;
  const placesOf = (name: string, from: string): string[] =>
    [dirname(from), ...includeDirs].map((folder) => resolve(folder, name));
  const files = new Map<string, Buffer>();
  let isAsToday = true;
  let wanted = [
    ...[file, within ?? [], hintFiles].flat().map((path) => [resolve(path)]),
    ...preincludes.map((name) => [resolve(name), ...placesOf(name, file)]),
    ...namesIn(defines).map((name) => placesOf(name, file)),
  ];
  while (wanted.length > 0) {
    const committed = versions([...new Set(wanted.flat())]);
    wanted = wanted.flatMap((places) => {
      const isCommitted = places.some((path) => committed.has(path));
      return places.flatMap((path) => {
        if (files.has(path)) return [];
        const today = todaysFile(path);
        const bytes = isCommitted ? committed.get(path) : today;
        isAsToday &&= bytes && today ? bytes.equals(today) : bytes === today;
        if (bytes === undefined) return [];
        files.set(path, bytes);
        return namesIn(directivesOf(path, bytes)).map((name) => placesOf(name, path));
      });
    });
  }
  return { files, isAsToday };
}

export class Snapshots {
  private readonly folders: string[] = [];

  constructor(readonly repository: Repository) {}

  /** The copies last until `use` returns. */
  static with<T>(repository: Repository, use: (snapshots: Snapshots) => T): T {
    const snapshots = new Snapshots(repository);
    try {
      return use(snapshots);
    } catch (error) {
      if (!(error instanceof StructdumpError)) throw error;
      const { code, message, place, help } = error;
      const named = place?.file === undefined ? place : { ...place, file: snapshots.withRealNames(place.file) };
      throw new StructdumpError(code, snapshots.withRealNames(message), { place: named, help });
    } finally {
      for (const folder of snapshots.folders) rmSync(folder, { recursive: true, force: true });
    }
  }

  /** Settings that lead to the given versions of their files: the very same settings, if those are today's. */
  take(settings: Settings, versions: FileVersions): Settings {
    const { file, compileCommands } = settings;
    if (file === undefined) return settings;
    // A compilation database is generated, so there is only today's.
    const given = { ...settings, file };
    const options: LoadOptions = compileCommands === undefined ? given : buildOf(given, compileCommands).options;
    const { files, isAsToday } = gather(versions, options);
    if (isAsToday) return settings;
    const folder = attemptIo('make a temporary folder', () => mkdtempSync(join(tmpdir(), 'structdump-')));
    this.folders.push(folder);
    const copyOf = (path: string): string => placeIn(folder, path);
    for (const [path, bytes] of files) {
      attemptIo('write to the temporary folder', () => {
        mkdirSync(dirname(copyOf(path)), { recursive: true });
        writeFileSync(copyOf(path), bytes);
      });
    }
    const copied: LoadOptions = {
      ...options,
      file: copyOf(file),
      within: options.within && copyOf(options.within),
      includeDirs: options.includeDirs?.map(copyOf),
      hintFiles: options.hintFiles?.map(copyOf),
      preincludes: options.preincludes?.map((name) => (existsSync(copyOf(name)) ? copyOf(name) : name)),
    };
    return { ...settings, ...copied };
  }

  /** Makes a message name the files of the repository, and not their copies. */
  withRealNames(message: string): string {
    return this.folders.reduce(
      (text, folder) => text.replaceAll(join(placeIn(folder, this.repository.top), '/'), ''),
      message,
    );
  }
}

/** Whole paths are kept, so that `..` in an #include leads where it did. A colon is that of a Windows drive. */
function placeIn(folder: string, path: string): string {
  return join(folder, resolve(path).replace(/^(\w):/, '$1'));
}
