/** `--cc`: the user's compiler builds the header with debug information, and the types are read from that. */
import { readHeader } from '../../c/header.js';
import { findTarget } from '../../c/target-names.js';
import { isElf } from '../../elf/magic.js';
import { openProgram } from '../../elf/program.js';
import type { RecordType, Type, TypeSource } from '../../schema/types.js';
import { bufferSource } from '../../support/byte-source.js';
import { asBuffer } from '../../support/encoding.js';
import { attemptIo, StructdumpError, type Warn } from '../../support/errors.js';
import { isFile, readFile, resolve } from '../../support/host.js';
import { outermostAmong } from '../named-types.js';
import type { Compiler, LoadOptions } from '../options.js';
import { languageOfFile, macroName } from './compiler-flags.js';
import { definedNames, readPreprocessed } from './preprocessed.js';
import { withPlainArrays } from './std-arrays.js';

/** DWARF is asked for by version, since for avr-gcc plain `-g` means stabs. */
const DEBUG_FLAGS = ['-c', '-g', '-gdwarf-4', '-fno-eliminate-unused-debug-types', '-fno-lto'];
const CXX_DEBUG_FLAGS = { gcc: '-femit-class-debug-always', clang: '-fstandalone-debug' };

/** The compiler defines these itself, by `-std`. */
const STANDARD_MACROS = ['__cplusplus', '__STDC_VERSION__'];

/** A compiler takes a word that starts with `@` as a file of more flags, even after `-D`. */
function macroFlag(flag: string, macro: string): string[] {
  if (!/^[A-Za-z_][^\0]*$/.test(macro)) throw new StructdumpError('usage', `${flag} ${macro} does not name a macro`);
  return STANDARD_MACROS.includes(macroName(macro)) ? [] : [flag + macro];
}

/** Options may come from a cloned repository, so each goes in a form that the compiler cannot take for another flag. */
function flagsOf(options: LoadOptions): string[] {
  const { includeDirs = [], defines = [], undefines = [], compilerFlags = [], pack, shortEnums, shortWchar } = options;
  return [
    '-w',
    ...compilerFlags,
    ...includeDirs.map((folder) => `-I${resolve(folder)}`),
    ...defines.flatMap((macro) => macroFlag('-D', macro)),
    ...undefines.flatMap((macro) => macroFlag('-U', macro)),
    ...(pack === undefined ? [] : [`-fpack-struct=${pack}`]),
    ...(shortEnums ? ['-fshort-enums'] : []),
    ...(shortWchar ? ['-fshort-wchar'] : []),
  ];
}

function includeLine(name: string): string {
  const path = isFile(name) ? resolve(name) : name;
  if (/["\r\n]/.test(path)) throw new StructdumpError('usage', `the compiler cannot be told to include ${path}`);
  return `#include "${path}"\n`;
}

function warnOfHintComments(files: ReadonlySet<string>, warn: Warn): void {
  const hinted = [...files].find((file) => isFile(file) && /(\/[/*]|\*)[*/!<\s]*structdump:/.test(textOf(file)));
  if (hinted === undefined) return;
  warn({
    message: `the hints in the comments of ${hinted} are not used, since a compiler drops comments`,
    help: 'give them with --hint, or in structdump.json',
  });
}

function textOf(file: string): string {
  return asBuffer(attemptIo(`read ${file}`, () => readFile(file))).toString();
}

/** The macros are worked out by our own reader, for a target with the same integers. */
function macroSource(macros: string, { target }: TypeSource): TypeSource {
  const alike = target.pointerSize < 4 ? 'msp430' : target.pointerSize === 4 ? 'arm-none-eabi' : 'aarch64-linux';
  const text = `#include <stdint.h>\n${macros}\n`;
  return readHeader({ file: 'macros.h', text, target: findTarget(target.name) ?? alike, language: 'c' });
}

/** `wanted` are the names in `--type`. A template exists only where it is used, so the probe uses those. */
export function probeTypes(
  options: LoadOptions,
  compiler: Compiler,
  wanted: readonly string[],
  warn: Warn,
): TypeSource {
  const { file, within, preincludes = [] } = options;
  attemptIo(`read ${file}`, () => readFile(file));
  const language = options.language ?? languageOfFile(within ?? file);
  const flags = [...flagsOf(options), ...(language === undefined ? [] : ['-x', language])];
  const includes = [...(file.endsWith('.ino') ? ['Arduino.h'] : []), ...preincludes, within ?? file].map(includeLine);
  const templates = wanted.filter((name) => /^[\w:\s]+<[\w:<>,*\s-]*$/.test(name));
  const uses = templates.map((name, index) => `struct structdump_probe_${index} { ${name} value; };\n`);
  const probe = [...includes, ...uses].join('');

  const seen = readPreprocessed(asBuffer(compiler(probe, [...flags, '-E', '-dD'])).toString(), resolve(file));
  const cxxFlags = seen.isCxx ? [CXX_DEBUG_FLAGS[seen.isClang ? 'clang' : 'gcc']] : [];
  // With nothing defined, clang writes no debug information at all.
  const object = compiler(`${probe}char structdump_probe = 1;\n`, [...flags, ...DEBUG_FLAGS, ...cxxFlags]);
  if (!isElf(object)) {
    throw new StructdumpError('unsupported', 'the compiler of --cc does not write ELF files', {
      help: "use one that does for the same processor, as in --cc 'clang --target=aarch64-elf'",
    });
  }
  warnOfHintComments(seen.files, warn);
  const { types } = openProgram(bufferSource(`the build of ${file}`, object), warn);
  let macros: TypeSource | undefined;
  const macrosOf = (): TypeSource => (macros ??= macroSource(seen.macros, types));
  const used = (name: string): Type =>
    (types.find(`structdump_probe_${templates.indexOf(name)}`) as RecordType).members[0].type;
  return {
    ...types,
    find(name) {
      const type = templates.includes(name) ? used(name) : types.find(name);
      return type && withPlainArrays(type);
    },
    constant: (name) => macrosOf().constant(name) ?? types.constant(name),
    constants: (prefix) => [types, macrosOf()].flatMap((source) => source.constants?.(prefix) ?? []),
    outermost: () => outermostAmong(types, definedNames(seen.code)),
  };
}
