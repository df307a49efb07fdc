/** Reads a C header or source file, and gives its types as one target's compiler lays them out. */
import type { TypeSource } from '../schema/types.js';
import { StructdumpError, type Warn, type Warning } from '../support/errors.js';
import { type Abi, type AbiOptions, chooseAbi } from './abi.js';
import { Includes } from './preprocess/includes.js';
import { Preprocessor, type PreprocessorInput } from './preprocess/preprocessor.js';
import { Shortcut, ShortcutFails } from './preprocess/shortcut.js';
import { attempt } from './tokens.js';
import { TranslationUnit } from './translation-unit.js';

export interface HeaderOptions extends AbiOptions {
  readonly file: string;
  /** Used instead of reading `file`. */
  readonly text?: string | Uint8Array;
  readonly includeDirs?: readonly string[];
  /** As `-D` takes them: `NAME`, `NAME=VALUE` or `NAME(a)=VALUE`. */
  readonly defines?: readonly string[];
  /** As `-U` takes them. They apply after `defines`. */
  readonly undefines?: readonly string[];
  /** By default the file's name tells, and a .h file is C unless it only reads as C++. */
  readonly language?: 'c' | 'c++';
  /** Headers to read first, as `-include` does. */
  readonly preincludes?: readonly string[];
  /** A source file that includes `file`. It is read up to there, so that the header is seen as that source sees it. */
  readonly within?: string;
  /** The texts of includes by name, which are searched before any folder. */
  readonly includes?: Readonly<Record<string, string>>;
  readonly warn?: Warn;
}

export function inputOf(options: HeaderOptions): PreprocessorInput {
  const { file, text, within, includeDirs = [], defines = [], undefines = [], warn = () => {} } = options;
  const abi = chooseAbi(options);
  const includes = new Includes(abi, includeDirs, options.includes);
  // It is read once, since it may be a pipe.
  const named = includes.main(file, text);
  const [main, header] = within === undefined ? [named] : [includes.main(within, undefined), named];
  const preincludes = (options.preincludes ?? []).map((name) => includes.preinclude(name, main));
  return { abi, includes, main, header, preincludes, defines, undefines, warn };
}

/** Whether the source file `within` includes the header, directly or not. */
export function includesHeader(options: HeaderOptions): boolean {
  const preprocessor = attempt(() => new Preprocessor({ ...inputOf(options), warn: () => {} }));
  if (preprocessor instanceof StructdumpError) return false;
  attempt(() => {
    while (!preprocessor.wantedSource && preprocessor.next());
  });
  return preprocessor.wantedSource !== undefined;
}

export function readHeader(options: HeaderOptions): TypeSource {
  const input = inputOf(options);
  const { abi, warn } = input;
  const read = (warn: Warn, shortcut?: Shortcut): TranslationUnit => new TranslationUnit({ ...input, warn, shortcut });
  if (!mayTakeShortcut(input)) return sourceOf(abi, read(warn));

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

function mayTakeShortcut({ abi, includes, main, preincludes, defines, undefines }: PreprocessorInput): boolean {
  const hasFlags = preincludes.length + defines.length + undefines.length > 0;
  return abi.system === 'linux' && includes.searchesSystem && main.origin === 'user' && !hasFlags;
}

/** `readWhole` is for names that the shortcut left out. No type of the user's can be reached from those. */
function sourceOf(abi: Abi, unit: TranslationUnit, readWhole?: () => TranslationUnit): TypeSource {
  let cached: TranslationUnit | undefined;
  const whole = (): TranslationUnit => (cached ??= readWhole?.() ?? unit);
  return {
    target: { name: abi.name, endian: abi.endian, pointerSize: abi.pointerSize },
    find: (name) => (readWhole && !unit.isOwnType(name) ? whole() : unit).find(name),
    constant: (name) => unit.constant(name) ?? (readWhole && whole().constant(name)),
    constants: (prefix) => whole().constants(prefix),
    names: () => whole().names(),
    undefinedMacros: () => unit.undefinedMacros(),
    impliedIncludes: () => unit.impliedIncludes(),
    outermost: () => unit.outermost(),
  };
}
