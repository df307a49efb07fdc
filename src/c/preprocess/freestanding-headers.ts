/** The headers that come with a compiler. Their integer typedefs are always in scope, so only macros remain here. */
import type { Abi } from '../abi.js';
import { standardIntegers } from '../scalars.js';
import { literalSuffix } from './predefined.js';

/** `#define` lines from `NAME body; NAME body`. */
export function defines(list: string): string {
  return list
    .split(';')
    .map((definition) => `#define ${definition.trim()}\n`)
    .join('');
}

function stdint(abi: Abi): string {
  let text = abi.system === 'linux' ? defines(`__WORDSIZE ${abi.pointerSize * 8}; __BEGIN_DECLS; __END_DECLS`) : '';
  for (const [name, type] of standardIntegers(abi)) {
    if (name.startsWith('char')) continue;
    const stem = name.slice(0, -2).toUpperCase();
    text += `#define ${stem}_MAX __${stem}_MAX__\n`;
    if (type.model.signed) text += `#define ${stem}_MIN (-__${stem}_MAX__ - 1)\n`;
    else if (name[0] === 'w') text += `#define ${stem}_MIN 0\n`;
    const suffix = literalSuffix(abi, type);
    if (/^u?int(?:\d+|max)_t/.test(name)) text += `#define ${stem}_C(n) n${suffix && ` ## ${suffix}`}\n`;
  }
  return text;
}

function stddef(abi: Abi): string {
  const quad = abi.name === 'i386-linux' ? '__float128 __max_align_f128;' : '';
  const struct = `struct { long long __max_align_ll; long double __max_align_ld; ${quad} }`;
  return `${defines('NULL ((void *)0); offsetof(type, member) __builtin_offsetof(type, member)')}
    #ifndef __structdump_max_align_t
    #define __structdump_max_align_t
    typedef ${abi.compiler === 'msvc' || abi.system === 'macos' ? 'long double' : struct} max_align_t;
    #endif`;
}

function limits(abi: Abi): string {
  const ranges = [
    ['SCHAR', 'UCHAR', '255'],
    ['SHRT', 'USHRT', abi.intSize === 2 ? '65535U' : '65535'],
    ['INT', 'UINT', '(__INT_MAX__ * 2U + 1U)'],
    ['LONG', 'ULONG', '(__LONG_MAX__ * 2UL + 1UL)'],
    ['LLONG', 'ULLONG', '(__LONG_LONG_MAX__ * 2ULL + 1ULL)'],
  ].map(([signed, unsigned, most]) => {
    const largest = `__${signed.replace('LLONG', 'LONG_LONG')}_MAX__`;
    return defines(`${signed}_MAX ${largest}; ${signed}_MIN (-${largest} - 1); ${unsigned}_MAX ${most}`);
  });
  // _GCC_LIMITS_H_ tells glibc not to look for the compiler's header again.
  return `${defines('_GCC_LIMITS_H_; CHAR_BIT 8')}${ranges.join('')}
    ${defines(abi.charSigned ? 'CHAR_MIN (-128); CHAR_MAX 127' : 'CHAR_MIN 0; CHAR_MAX 255')}
    #include_next <limits.h>`;
}

function float(abi: Abi): string {
  const single = [6, 128, -125];
  const double = [15, 1024, -1021];
  const wide = { binary32: single, binary64: double, x87: [18, 16384, -16381], ibm128: [31, 1024, -968] };
  const long = new Map(Object.entries(wide)).get(abi.longDouble[0]) ?? [33, 16384, -16381];
  const lines = Object.entries({ FLT: single, DBL: abi.doubleSize === 8 ? double : single, LDBL: long }).map(
    ([name, [digits, most, least]]) =>
      `${name}_MANT_DIG __${name}_MANT_DIG__; ${name}_DIG ${digits}; ${name}_MAX_EXP ${most}; ${name}_MIN_EXP (${least})`,
  );
  return defines(`FLT_RADIX 2; ${lines.join(';')}`);
}

function stdatomic(abi: Abi): string {
  const basic = { bool: '_Bool', schar: 'signed char', llong: 'long long', ullong: 'unsigned long long' };
  const types = [
    ...Object.entries(basic),
    ...['char', 'short', 'int', 'long'].flatMap((name) => [
      [name, name],
      [`u${name}`, `unsigned ${name}`],
    ]),
    ...[...standardIntegers(abi).keys()].filter((name) => !/^u?int\d|^wint/.test(name)).map((name) => [name, name]),
  ];
  // MSVC and clang disagree on it.
  const flag = abi.compiler === 'msvc' ? '' : 'typedef struct { _Bool __value; } atomic_flag;';
  return `#pragma once
    ${types.map(([name, type]) => `typedef _Atomic ${type} atomic_${name};`).join('\n')}
    ${flag}`;
}

export function freestandingHeader(name: string, abi: Abi): string | undefined {
  const packing = /^pshpack([1248])\.h$/.exec(name);
  if (packing) return `#pragma pack(push, ${packing[1]})`;
  switch (name) {
    case 'poppack.h':
      return '#pragma pack(pop)';
    case 'stdint.h':
      return stdint(abi);
    case 'stddef.h':
      return stddef(abi);
    case 'limits.h':
      return limits(abi);
    case 'float.h':
      return float(abi);
    case 'stdatomic.h':
      return stdatomic(abi);
    case 'stdbool.h':
      if (abi.isCxx) return defines('__bool_true_false_are_defined 1');
      return `${defines('bool bool; true 1; false 0; __bool_true_false_are_defined 1')}typedef _Bool bool;`;
    case 'stdalign.h':
      return defines('alignas _Alignas; alignof _Alignof; __alignas_is_defined 1; __alignof_is_defined 1');
    case 'stdnoreturn.h':
      return defines('noreturn _Noreturn');
    case 'stdarg.h':
      return `#pragma once\n${defines('__GNUC_VA_LIST')}typedef __builtin_va_list va_list, __gnuc_va_list;`;
    case 'iso646.h':
      return defines(
        'and &&; and_eq &=; bitand &; bitor |; compl ~; not !; not_eq !=; or ||; or_eq |=; xor ^; xor_eq ^=',
      );
    // The host's headers learn the byte order from these two, and must follow --endian.
    case 'bits/endianness.h':
      return abi.swapped ? defines(`__BYTE_ORDER __${abi.endian.toUpperCase()}_ENDIAN`) : undefined;
    case 'asm/byteorder.h':
      return abi.swapped ? `#include <linux/byteorder/${abi.endian}_endian.h>` : undefined;
    default:
      return undefined;
  }
}
