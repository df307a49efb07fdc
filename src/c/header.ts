/** Reads a C or C++ header or source file, and gives its types as one target's compiler lays them out. */
import type { TypeSource } from '../schema/types.js';
import { StructdumpError, type Warn, type Warning } from '../support/errors.js';
import { type AbiOptions, chooseAbi } from './abi.js';
import { IsCplusplus, isSketch, type Language, languageOfFile } from './language.js';
import { Includes, readSource } from './preprocess/includes.js';
import { Preprocessor, type PreprocessorInput } from './preprocess/preprocessor.js';
import { Shortcut, ShortcutFails } from './preprocess/shortcut.js';
import type { Source } from './source.js';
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
  readonly language?: Language;
  /** Headers to read first, as `-include` does. */
  readonly preincludes?: readonly string[];
  /** A source file that includes `file`. It is read up to there, so that the header is seen as that source sees it. */
  readonly within?: string;
  /** The texts of includes by name, which are searched before any folder. */
  readonly includes?: Readonly<Record<string, string>>;
  readonly warn?: Warn;
}

function languageOf({ language, file, within }: HeaderOptions): Language | undefined {
  return language ?? languageOfFile(within ?? file);
}

export function inputOf(options: HeaderOptions, source = readSource(options.file, options.text)): PreprocessorInput {
  const { within, includeDirs = [], defines = [], undefines = [], warn = () => {} } = options;
  const language = languageOf(options);
  const abi = chooseAbi(options, language === 'c++');
  const includes = new Includes(abi, includeDirs, options.includes);
  const named = includes.main(source);
  const [main, header] = within === undefined ? [named] : [includes.main(readSource(within)), named];
  const first = [...(isSketch(main.source.name) ? ['Arduino.h'] : []), ...(options.preincludes ?? [])];
  const preincludes = first.map((name) => includes.preinclude(name, main));
  return { abi, includes, main, header, preincludes, defines, undefines, warn, mayBeCxx: language === undefined };
}

/** Whether the source file `within` includes the header, directly or not. */
export function includesHeader(options: HeaderOptions): boolean {
  const preprocessor = attempt(() => new Preprocessor({ ...inputOf(options), warn: () => {}, mayBeCxx: false }));
  if (preprocessor instanceof StructdumpError) return false;
  attempt(() => {
    while (!preprocessor.files.wantedSource && preprocessor.next());
  });
  return preprocessor.files.wantedSource !== undefined;
}

export function readHeader(options: HeaderOptions): TypeSource {
  // It is read once, since it may be a pipe.
  const source = readSource(options.file, options.text);
  if (isSketch(options.file) && options.target === undefined) {
    const help = 'name the chip of your board, as in --target atmega328p or --target esp32';
    options.warn?.({ message: `${options.file} is a sketch, but is laid out for this machine`, help });
  }
  try {
    return readSourceFile(options, source);
  } catch (error) {
    if (error instanceof IsCplusplus) return readSourceFile({ ...options, language: 'c++' }, source);
    throw error;
  }
}

function readSourceFile(options: HeaderOptions, source: Source): TypeSource {
  const input = inputOf(options, source);
  const shortcut = mayTakeShortcut(input) ? new Shortcut() : undefined;
  const readWhole = (): TranslationUnit => new TranslationUnit({ ...input, warn: () => {}, mayBeCxx: false });
  try {
    const unit = readUnit({ ...input, shortcut });
    return typesOf(input, unit, shortcut?.isTaken ? readWhole : undefined);
  } catch (error) {
    if (error instanceof ShortcutFails) return typesOf(input, readUnit(input));
    throw error;
  }
}

/** Warnings are held back until it is sure that this reading is the one that counts. */
function readUnit(input: PreprocessorInput): TranslationUnit {
  const held: Warning[] = [];
  let report: Warn = (warning) => void held.push(warning);
  const unit = attempt(() => new TranslationUnit({ ...input, warn: (warning) => report(warning) }));
  if (input.shortcut?.isTaken && (unit instanceof StructdumpError || !unit.isSelfContained()))
    throw new ShortcutFails();
  report = input.warn;
  for (const warning of held) report(warning);
  if (unit instanceof StructdumpError) throw unit;
  return unit;
}

function mayTakeShortcut({ abi, includes, main, preincludes, defines, undefines }: PreprocessorInput): boolean {
  const hasFlags = preincludes.length + defines.length + undefines.length > 0;
  return abi.system === 'linux' && !abi.isCxx && includes.searchesSystem && main.origin === 'user' && !hasFlags;
}

/** `readWhole` is for names that the shortcut left out. No type of the user's can be reached from those. */
function typesOf({ abi }: PreprocessorInput, unit: TranslationUnit, readWhole?: () => TranslationUnit): TypeSource {
  let cached: TranslationUnit | undefined;
  const whole = (): TranslationUnit => (cached ??= readWhole?.() ?? unit);
  return {
    target: { name: abi.name, endian: abi.endian, pointerSize: abi.pointerSize },
    ...(abi.isCxx && { language: 'c++' }),
    find: (name) => (readWhole && !unit.isOwnType(name) ? whole() : unit).find(name),
    constant: (name) => unit.constant(name) ?? (readWhole && whole().constant(name)),
    constants: (prefix) => whole().constants(prefix),
    names: () => whole().names(),
    undefinedMacros: () => unit.undefinedMacros(),
    impliedIncludes: () => unit.impliedIncludes(),
    outermost: () => unit.outermost(),
  };
}
