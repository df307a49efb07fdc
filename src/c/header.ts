/** Reads a C header or source file, and gives its types as one target's compiler lays them out. */
import type { TypeSource } from '../schema/types.js';
import { StructdumpError, type Warn, type Warning } from '../support/errors.js';
import { type Abi, type AbiOptions, chooseAbi } from './abi.js';
import { type HeaderFile, Includes } from './preprocess/includes.js';
import { Shortcut, ShortcutFails } from './preprocess/shortcut.js';
import { TranslationUnit } from './translation-unit.js';

export interface HeaderOptions extends AbiOptions {
  readonly file: string;
  /** Used instead of reading `file`. */
  readonly text?: string;
  readonly includeDirs?: readonly string[];
  /** As `-D` takes them: `NAME`, `NAME=VALUE` or `NAME(a)=VALUE`. */
  readonly defines?: readonly string[];
  readonly warn?: Warn;
}

export function readHeader(options: HeaderOptions): TypeSource {
  const { file, text, includeDirs = [], defines = [], warn = () => {} } = options;
  const abi = chooseAbi(options);
  const includes = new Includes(abi, includeDirs);
  // It is read once, since it may be a pipe.
  const main = includes.main(file, text);
  const read = (warn: Warn, shortcut?: Shortcut): TranslationUnit =>
    new TranslationUnit({ abi, includes, main, defines, warn, shortcut });
  if (!mayTakeShortcut(abi, includes, main, defines)) return sourceOf(abi, read(warn));

  const shortcut = new Shortcut();
  const held: Warning[] = [];
  let report: Warn = (warning) => void held.push(warning);
  let unit;
  try {
    unit = read((warning) => report(warning), shortcut);
  } catch (error) {
    if (!(error instanceof ShortcutFails || error instanceof StructdumpError)) throw error;
    if (shortcut.isTaken) return sourceOf(abi, read(warn));
    held.forEach((warning) => warn(warning));
    throw error;
  }
  if (shortcut.isTaken && !unit.isSelfContained()) return sourceOf(abi, read(warn));
  held.forEach((warning) => warn(warning));
  report = warn;
  return sourceOf(abi, unit, shortcut.isTaken ? () => read(() => {}) : undefined);
}

function mayTakeShortcut(abi: Abi, includes: Includes, main: HeaderFile, defines: readonly string[]): boolean {
  return abi.system === 'linux' && includes.searchesSystem && main.origin === 'user' && defines.length === 0;
}

/** `readWhole` is for names that the shortcut left out. No type of the user's can be reached from those. */
function sourceOf(abi: Abi, unit: TranslationUnit, readWhole?: () => TranslationUnit): TypeSource {
  let cached: TranslationUnit | undefined;
  const whole = (): TranslationUnit => (cached ??= readWhole?.() ?? unit);
  return {
    target: { name: abi.name, endian: abi.endian, pointerSize: abi.pointerSize },
    find: (name) => (readWhole && !unit.isOwnType(name) ? whole() : unit).find(name),
    constant: (name) => unit.constant(name) ?? (readWhole && whole().constant(name)),
    names: () => whole().names(),
    outermost: () => unit.outermost(),
  };
}
