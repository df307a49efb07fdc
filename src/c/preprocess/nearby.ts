/** Looks through the headers near the user's for one that has what is missing. It serves only the help of an error. */
import { dirname, fileStatus, isFile, join, listFolder, readFile } from '../../support/host.js';

const HEADER = /\.(?:h|hh|hpp|hxx)$/i;
const FOLDER_OF_HEADERS = /^(?:inc|includes?|src|lib|common|config|shared)$/i;
const MOST_FOLDERS = 100;
const MOST_BYTES = 8 * 2 ** 20;

/** A folder or file that cannot be read is as good as an empty one. */
function orNothing<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

function pathsIn(folder: string, wanted: RegExp): string[] {
  const names = orNothing(() => listFolder(folder)) ?? [];
  return names
    .filter((name) => wanted.test(name))
    .map((name) => join(folder, name))
    .sort();
}

/** The header's folder, the include folders and those below them, nearest first; then its parent and the usual siblings. */
export function nearbyFolders(header: string, includeDirs: readonly string[]): string[] {
  if (!isFile(header)) return [];
  const folders = new Set([dirname(header), ...includeDirs]);
  for (const folder of folders) {
    for (const path of pathsIn(folder, /^(?!node_modules$)[^.]+$/)) {
      if (folders.size < MOST_FOLDERS && orNothing(() => fileStatus(path).kind) === 'folder') folders.add(path);
    }
  }
  const parent = join(dirname(header), '..');
  return [...new Set([...folders, parent, ...pathsIn(parent, FOLDER_OF_HEADERS)])];
}

/** The folder whose `-I` would find this include. */
export function folderHolding(include: string, folders: readonly string[]): string | undefined {
  return folders.find((folder) => isFile(join(folder, include)));
}

/** The first header that seems to define this type, constant or macro. */
export function headerDefining(
  name: string,
  folders: readonly string[],
  wasRead: (path: string) => boolean,
): string | undefined {
  const forms = [
    `(?:struct|class|union|enum)\\s+${name}\\s*(?:final\\s*)?[{:]`,
    `(?:\\}|typedef\\b[^;{}]{1,200}\\b)\\s*${name}\\s*[;[,]`,
    `(?:using|constexpr\\s+[\\w:]+)\\s+${name}\\s*=`,
    `#\\s*define\\s+${name}\\b`,
  ];
  const definition = new RegExp(forms.join('|'));
  let bytesLeft = MOST_BYTES;
  for (const path of folders.flatMap((folder) => pathsIn(folder, HEADER))) {
    if (!isFile(path) || wasRead(path) || (bytesLeft -= fileStatus(path).size) < 0) continue;
    const text = orNothing(() => new TextDecoder().decode(readFile(path))) ?? '';
    if (text.includes(name) && definition.test(text)) return path;
  }
  return undefined;
}
