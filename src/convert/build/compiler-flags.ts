/** What a compiler's command line says about how a header is read and laid out. Other flags are passed over. */
import type { HeaderOptions } from '../../c/header.js';
import type { Language } from '../../c/language.js';
import { findTarget } from '../../c/target-names.js';
import { isFile, resolve } from '../../support/host.js';
import type { CompileCommand } from './database.js';
import { targetOfCommand } from './compiler-target.js';

type Options = Omit<HeaderOptions, 'file' | 'text' | 'warn' | 'includes'>;

export interface BuildFlags {
  readonly options: Options;
  /** The compiler, if its name does not tell a target that we know. */
  readonly unknownCompiler?: string;
  /** Flags that change layouts in ways that only a compiler can follow. */
  readonly unmodelled: readonly string[];
  /** The flags to repeat to the compiler of `--cc`. Each has a fixed form, and none names a file. */
  readonly harmless: readonly string[];
}

/** Programs that run the compiler which is named after them. */
const LAUNCHER = /(^|[\\/])(s?ccache|distcc|icecc)(\.exe)?$/i;

/** Flags with a value, joined or as the next word. A longer name stands before one that it starts with. */
const WITH_VALUE =
  /^(-include-pch|-include|-imacros|--preinclude|-iquote|-isystem|-idirafter|-iprefix|-iwithprefixbefore|-iwithprefix|--?target|-arch|-M[FTQ]|-[IDUx]|-o$)=?([^]*)/;

/** In the order in which they are searched. */
const FOLDER_FLAGS = ['-iquote', '-I', '-iwithprefixbefore', '-isystem', '-iwithprefix', '-idirafter'];

const LAYOUT_FLAGS: readonly (readonly [RegExp, (value: string) => Options])[] = [
  [/^-fpack-struct=(\d+)$/, (size) => ({ pack: Number(size) })],
  [/^-fno-pack-struct$/, () => ({ pack: undefined })],
  [/^-f(no-)?short-enums$/, (no) => ({ shortEnums: !no, longEnums: Boolean(no) })],
  [/^-mabi=aapcs-linux$/, () => ({ longEnums: true })],
  [/^-f(no-)?short-wchar$/, (no) => ({ shortWchar: !no })],
  [/^-f(unsigned|no-signed)-char$/, () => ({ unsignedChar: true })],
  [/^-f(signed|no-unsigned)-char$/, () => ({ unsignedChar: false })],
  [/^-m(no-)?ms-bitfields$/, (no) => ({ msBitfields: !no })],
  [/^-(mbig-endian|EB)$/, () => ({ endian: 'big' })],
  [/^-(mlittle-endian|EL)$/, () => ({ endian: 'little' })],
];

const UNMODELLED =
  /^-(m(align-double|int8|x32|large|(long-)?double[-=]\d+|\d+bit-long-double|structure-size-boundary=\d+|abi=(apcs-gnu|atpcs|iwmmxt|n32|o?64|eabi|ms|\w+longdouble))|f(sso-struct=\w+-endian|(unsigned|no-signed)-bitfields))$/;

/** For GCC this is no `#pragma pack(1)`: it marks every struct `packed`, which leaves `aligned` members where they are. */
export const PACK_ALL = '-fpack-struct';

const STANDARD = /^-std=(?:c|gnu)(\+\+)?(\w\w)$/;
// prettier-ignore
const STANDARD_DATES: Readonly<Record<Language, Readonly<Record<string, number>>>> = {
  c: { 99: 199901, 11: 201112, 17: 201710, 18: 201710, '2x': 202000, 23: 202311 },
  'c++': { 98: 199711, '03': 199711, '0x': 201103, 11: 201103, '1y': 201402, 14: 201402, '1z': 201703, 17: 201703,
    '2a': 202002, 20: 202002, '2b': 202302, 23: 202302 },
};

/** Microsoft's flags in GCC's spelling. */
function fromMicrosoft(word: string): string[] {
  const [, name, value] = /^[-/](I|D|U|FI|Zp|J$|TP$|TC$|std:|external:I|imsvc|-target=|m32$)([^]*)/.exec(word) ?? [];
  const spellings: Readonly<Record<string, string>> = {
    FI: '-include',
    Zp: value ? '-fpack-struct=' : '-fpack-struct=1',
    J: '-funsigned-char',
    TP: '-xc++',
    TC: '-xc',
    'std:': '-std=',
    'external:I': '-isystem',
    imsvc: '-isystem',
  };
  if (name === undefined) return word.startsWith('-') ? [] : [word];
  return [(spellings[name] ?? `-${name}`) + value];
}

/** Each flag with its value, which is empty for a flag that takes none. */
function flagsOf(compiler: string, args: readonly string[]): [flag: string, value: string][] {
  const words = /^(clang-)?cl$/.test(compiler)
    ? args.flatMap(fromMicrosoft)
    : args.flatMap((word) => (word.startsWith('-Wp,') ? word.split(',').slice(1) : word === '-Xclang' ? [] : word));
  const flags: [string, string][] = [];
  for (let index = 0; index < words.length; index++) {
    const [, flag, joined] = WITH_VALUE.exec(words[index]) ?? [];
    flags.push(flag === undefined ? [words[index], ''] : [flag, joined || (words[++index] ?? '')]);
  }
  return flags;
}

export function languageOfFile(file: string): Language | undefined {
  if (/\.[ci]$/.test(file)) return 'c';
  return /\.[CH]$/.test(file) || /\.(cc|hh|[ch](pp|xx|\+\+)|ii|ino)$/i.test(file) ? 'c++' : undefined;
}

/** Of several `-D` and `-U` for one macro, the last holds. */
export function macroName(definition: string): string {
  return definition.split(/[=(]/)[0];
}

function macrosOf(flags: readonly (readonly [string, string])[], language: Language): Options {
  const [, plus, year] = STANDARD.exec(flags.findLast(([flag]) => STANDARD.test(flag))?.[0] ?? '') ?? [];
  const date = Boolean(plus) === (language === 'c++') ? STANDARD_DATES[language][year] : undefined;
  const standard = date === undefined ? [] : [['-D', `${plus ? '__cplusplus' : '__STDC_VERSION__'}=${date}L`]];
  const given = [...standard, ...flags].filter(([flag]) => flag === '-D' || flag === '-U');
  const last = [...new Map(given.map((each) => [macroName(each[1]), each])).values()];
  const valuesOf = (wanted: string): string[] => last.filter(([flag]) => flag === wanted).map(([, value]) => value);
  return { defines: valuesOf('-D'), undefines: valuesOf('-U') };
}

export function readFlags({ source, folder, words }: CompileCommand): BuildFlags {
  const all = words();
  const [path = '', ...args] = LAUNCHER.test(all[0]) ? all.slice(1) : all;
  const compiler = path.replace(/^.*[\\/]|\.exe$/gi, '').toLowerCase();
  const flags = flagsOf(compiler, args);
  const valuesOf = (...names: string[]): string[] =>
    flags.filter(([flag]) => names.includes(flag)).map(([, value]) => value);
  const switches = flags
    .filter(([, value]) => value === '')
    .map(([flag]) => (flag === PACK_ALL && compiler.includes('clang') ? `${PACK_ALL}=1` : flag));

  const stated = valuesOf('-x').at(-1)?.replace('-header', '');
  const isCxx = stated === undefined ? compiler.includes('++') || languageOfFile(source) === 'c++' : stated === 'c++';
  const language = isCxx ? 'c++' : 'c';
  const prefix = valuesOf('-iprefix').at(-1) ?? '';
  const includeDirs = FOLDER_FLAGS.flatMap((flag) =>
    valuesOf(flag).map((value) => resolve(folder, flag.includes('prefix') ? prefix + value : value)),
  );
  const preincludes = [...valuesOf('-imacros'), ...valuesOf('-include', '--preinclude')].map((name) =>
    isFile(resolve(folder, name)) ? resolve(folder, name) : name,
  );
  const triple = valuesOf('--target', '-target').at(-1) ?? valuesOf('-arch').map((arch) => `${arch}-apple-darwin`)[0];
  const target = targetOfCommand(path, compiler, triple, switches);
  // Unlike GCC for bare metal, clang gives an enum the size of an int.
  let layout: Options = { longEnums: compiler.includes('clang') };
  // On AVR every struct is packed already.
  const targetName = findTarget(target ?? '') ?? '';
  // Where `--pack` follows GCC, clang's packing differs from it at `int :0`.
  const packsOtherwise = compiler.includes('clang') && !/macos|windows/.test(targetName);
  const isOtherPacking = (flag: string): boolean =>
    targetName !== 'avr' && (flag === PACK_ALL || (packsOtherwise && flag.startsWith(PACK_ALL)));
  const unmodelled = switches.filter((flag) => UNMODELLED.test(flag) || isOtherPacking(flag));
  const harmless = [...switches.filter((flag) => STANDARD.test(flag) || /^-m(32|64)$/.test(flag)), ...unmodelled];
  for (const flag of switches) {
    const [pattern, change] = LAYOUT_FLAGS.find(([each]) => each.test(flag)) ?? [];
    if (pattern === undefined || change === undefined) continue;
    layout = { ...layout, ...change(pattern.exec(flag)?.[1] ?? '') };
    harmless.push(flag);
  }
  return {
    options: { ...layout, ...macrosOf(flags, language), language, includeDirs, preincludes, target },
    unknownCompiler: target === undefined ? [compiler, triple].filter(Boolean).join(' for ') : undefined,
    unmodelled,
    harmless,
  };
}
