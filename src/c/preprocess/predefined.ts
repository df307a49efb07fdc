/** The macros that exist before the first line is read. */
import { StructdumpError } from '../../support/errors.js';
import { type Abi, hasExtraType } from '../abi.js';
import { intOf, spellingOf, standardIntegers } from '../scalars.js';
import type { IntCType } from '../types.js';
import type { Macros } from './macros.js';

const COMMON =
  '__STDC_HOSTED__ __STDC_UTF_16__ __STDC_UTF_32__ __CHAR_BIT__=8 __FLT_RADIX__=2 ' +
  '__ORDER_LITTLE_ENDIAN__=1234 __ORDER_BIG_ENDIAN__=4321 __ORDER_PDP_ENDIAN__=3412 __FLT_EVAL_METHOD__=0 ' +
  '__SIZEOF_FLOAT__=4 __USER_LABEL_PREFIX__=';
const OF_C = '__STDC_VERSION__=201710L';
const OF_CXX =
  '__cplusplus=201703L __cpp_constexpr=201603L __cpp_static_assert=201411L __cpp_alias_templates=200704L ' +
  '__cpp_rvalue_references=200610L __cpp_inline_variables=201606L and=&& or=|| not=! bitand=& bitor=| xor=^ compl=~ not_eq=!=';
const BY_COMPILER = {
  gcc: '__STDC__ __GNUC__=12 __GNUC_MINOR__=2 __GNUC_PATCHLEVEL__=0 __GNUC_STDC_INLINE__ __NO_INLINE__',
  clang: '__STDC__ __GNUC__=4 __GNUC_MINOR__=2 __GNUC_PATCHLEVEL__=1 __clang__ __clang_major__=14 __clang_minor__=0',
  msvc: '_MSC_VER=1930 _MSC_FULL_VER=193000000 _MSC_EXTENSIONS',
};
const BY_SYSTEM = {
  linux: '__linux__ __linux linux __gnu_linux__ __unix__ __unix unix',
  windows: '_WIN32 _INTEGRAL_MAX_BITS=64 __int8=char __int16=short',
  macos: '__APPLE__ __MACH__ __APPLE_CC__=6000',
  bare: '',
};
const ORDER_PAIRS = [
  '__ARMEL__ __ARMEB__',
  '__AARCH64EL__ __AARCH64EB__',
  '__LITTLE_ENDIAN__ __BIG_ENDIAN__',
  '_LITTLE_ENDIAN _BIG_ENDIAN',
  '__XTENSA_EL__ __XTENSA_EB__',
  '__MIPSEL__ __MIPSEB__',
  '__MIPSEL __MIPSEB',
  '_MIPSEL _MIPSEB',
  'MIPSEL MIPSEB',
];
const MANTISSA_DIGITS = { binary16: 11, bfloat16: 8, binary32: 24, binary64: 53, x87: 64, binary128: 113, ibm128: 106 };
const DEFINE = /^([A-Za-z_$][\w$]*)(\([^()]*\))?(?:=([^]*))?$/;

/** What makes a literal have this type, once promoted. */
export function literalSuffix(abi: Abi, { rank, model }: IntCType): string {
  const length = rank === 'long long' ? 'LL' : rank === 'long' ? 'L' : '';
  return (model.signed || model.size < abi.intSize ? '' : 'U') + length;
}

function largestLiteral(abi: Abi, type: IntCType): string {
  return `0x${type.model.signed ? '7' : 'f'}${'f'.repeat(type.model.size * 2 - 1)}${literalSuffix(abi, type)}`;
}

export function predefinedMacros(abi: Abi, defines: readonly string[]): Macros {
  const macros: Macros = new Map();
  const set = (name: string, body: string | number): void => void macros.set(name, { text: ` ${body}` });
  const define = (definition: string, order?: number): void => {
    const match = DEFINE.exec(definition);
    if (!match) {
      throw new StructdumpError('usage', `cannot define ${definition}`, { help: 'write -D NAME or -D NAME=VALUE' });
    }
    macros.set(match[1], { text: `${match[2] ?? ''} ${match[3] ?? 1}`, order });
  };

  const words = `${COMMON} ${abi.isCxx ? OF_CXX : OF_C} ${BY_COMPILER[abi.compiler]} ${BY_SYSTEM[abi.system]} ${abi.macros}`;
  for (const word of words.split(' ')) if (word !== '') define(abi.swapped ? inOtherOrder(word) : word);
  if (abi.system === 'windows') ['__int32=int', '__int64=long long'].forEach((word) => define(word));
  if (abi.longSize === 8) ['__LP64__', '_LP64'].forEach((word) => define(word));
  if (abi.isCxx && abi.compiler === 'msvc') set('_MSVC_LANG', '201703L');
  else if (abi.isCxx) set('__GNUG__', '__GNUC__');
  if (abi.isCxx && abi.system === 'linux') define('_GNU_SOURCE');
  if (!abi.charSigned) define('__CHAR_UNSIGNED__');
  if (hasExtraType(abi, '__int128')) set('__SIZEOF_INT128__', 16);
  if (hasExtraType(abi, '__float128')) set('__SIZEOF_FLOAT128__', 16);
  if (macros.has('__arm__') || macros.has('__aarch64__')) {
    set('__ARM_SIZEOF_MINIMAL_ENUM', abi.shortEnums ? 1 : 4);
    set('__ARM_SIZEOF_WCHAR_T', abi.wchar[0]);
    if (abi.endian === 'big') define('__ARM_BIG_ENDIAN');
  }
  set('__BYTE_ORDER__', `__ORDER_${abi.endian.toUpperCase()}_ENDIAN__`);
  set('__FLOAT_WORD_ORDER__', '__BYTE_ORDER__');
  if (!macros.has('__BIGGEST_ALIGNMENT__')) set('__BIGGEST_ALIGNMENT__', abi.biggestAlign);
  set('__SIZEOF_POINTER__', abi.pointerSize);
  if (abi.compiler === 'clang') set('__POINTER_WIDTH__', abi.pointerSize * 8);
  set('__SIZEOF_DOUBLE__', abi.doubleSize);
  set('__SIZEOF_LONG_DOUBLE__', abi.longDouble[1]);
  set('__FLT_MANT_DIG__', 24);
  set('__DBL_MANT_DIG__', abi.doubleSize === 8 ? 53 : 24);
  set('__LDBL_MANT_DIG__', MANTISSA_DIGITS[abi.longDouble[0]]);

  const ranks = { SCHAR: 'signed char', SHRT: 'short', INT: 'int', LONG: 'long', LONG_LONG: 'long long' } as const;
  for (const [name, rank] of Object.entries(ranks)) {
    const type = intOf(abi, rank);
    set(`__${name}_MAX__`, largestLiteral(abi, type));
    set(`__${name}_WIDTH__`, type.model.size * 8);
    if (name !== 'SCHAR') set(`__SIZEOF_${rank.replace(' ', '_').toUpperCase()}__`, type.model.size);
  }
  for (const [name, type] of standardIntegers(abi)) {
    const stem = name.slice(0, -2).toUpperCase();
    macros.set(`__${stem}_TYPE__`, { text: () => spellingOf(type) });
    macros.set(`__${stem}_MAX__`, { text: () => largestLiteral(abi, type) });
    set(`__${stem}_WIDTH__`, type.model.size * 8);
    if (/^(?:size|ptrdiff|wchar|wint)_t$/.test(name)) set(`__SIZEOF_${stem}_T__`, type.model.size);
  }
  set('__builtin_va_list', `__typeof__(${abi.vaList})`);
  set('__WCHAR_MIN__', abi.wchar[1] ? '(-__WCHAR_MAX__ - 1)' : 0);

  let counter = 0;
  macros.set('__COUNTER__', { text: () => `${counter++}` });
  macros.set('__LINE__', { text: (at) => `${at.source.place(at.offset, 0).line}` });
  macros.set('__FILE__', { text: (at) => JSON.stringify(at.source.name) });
  // Only their lengths can reach a layout.
  set('__DATE__', '"Jan  1 1970"');
  set('__TIME__', '"00:00:00"');

  for (const definition of defines) define(definition, 0);
  // Keil and IAR have a keyword, which unlike GCC's attribute also works before `struct`.
  if (!macros.has('__packed') && (macros.has('__CC_ARM') || macros.has('__ICCARM__'))) {
    set('__packed', '__declspec(__packed)');
  }
  return macros;
}

/** Macros that tell of the build or the C library, and fine points that we leave undefined. */
const OF_ANY_BUILD = /^__(?:GLIBC|NEWLIB|cpp_|GCC_|STDC_I|(?:PI[CE]|pi[ce]|OPTIMIZE)_|(?:FLT|L?DBL)\w*__$|SIG_ATOMIC_)/;

export function mayBePredefined(macro: string, abi: Abi): boolean {
  return OF_ANY_BUILD.test(macro) || abi.chipMacros.test(macro);
}

function inOtherOrder(macro: string): string {
  const pair = ORDER_PAIRS.map((names) => names.split(' ')).find((names) => names.includes(macro));
  return pair?.find((name) => name !== macro) ?? macro;
}
