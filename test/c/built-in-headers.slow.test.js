/** The built-in headers and predefined macros, against each target's compiler and C library. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { hostTargetName } from '../../src/c/targets.js';
import { lacks, LIVE, runTool, scratch } from '../helpers/tools.js';
import { COMPILERS } from './compilers.js';
import { namedMembers } from './read-back.js';
import { read } from './reading.js';

const FREESTANDING = ['stdint', 'stddef', 'limits', 'float', 'stdbool', 'stdalign', 'stdarg', 'stdatomic'];
const HOSTED = ['stdio', 'stdlib', 'time', 'sys/types'];
const HAS_LIBRARY = /linux|mingw|avr|none-eabi/;

const LIMITS = [
  ...[
    'SCHAR',
    'CHAR',
    'SHRT',
    'INT',
    'LONG',
    'LLONG',
    'INT8',
    'INT16',
    'INT32',
    'INT64',
    'INTPTR',
    'PTRDIFF',
    'WCHAR',
  ].flatMap((stem) => [`${stem}_MIN`, `${stem}_MAX`]),
  ...['UCHAR', 'USHRT', 'UINT', 'ULONG', 'ULLONG', 'UINT16', 'UINT32', 'UINT64', 'SIZE'].map((stem) => `${stem}_MAX`),
  ...['FLT', 'DBL', 'LDBL'].flatMap((stem) => ['MANT_DIG', 'DIG', 'MAX_EXP', 'MIN_EXP'].map((end) => `${stem}_${end}`)),
  ...['SHORT', 'INT', 'LONG', 'POINTER', 'LONG_DOUBLE', 'WCHAR_T', 'WINT_T'].map((stem) => `__SIZEOF_${stem}__`),
  ...['__BYTE_ORDER__', '__BIGGEST_ALIGNMENT__'],
];
const OF_A_LIBRARY = ['PATH_MAX', 'NAME_MAX', 'MAX_PATH', 'BYTE_ORDER'];
const IDENTITIES =
  `__x86_64__ __i386__ __aarch64__ __arm__ __riscv __powerpc__ __AVR__ __MSP430__ __wasm__ _WIN32 _WIN64
  __APPLE__ __MINGW32__ _MSC_VER __GNUC__ __LP64__ __CHAR_UNSIGNED__ __ELF__ _M_X64 _M_IX86`.split(/\s+/);

/** C conditions that hold if the compiler agrees with us. */
function claimsOf(source, macros, names) {
  const claims = macros.flatMap((name) => {
    const value = source.constant(name);
    return value === undefined ? [] : `${name} == ${value < 0 ? `${value + 1n}LL - 1` : `${value}ULL`}`;
  });
  for (const name of names) {
    const type = source.find(name);
    const cName = type.cName?.endsWith(` ${name}`) ? type.cName : name;
    claims.push(`sizeof(${cName}) == ${type.size}`);
    if (type.role === 'number' && !name.startsWith('atomic_'))
      claims.push(`((${name})-1 < 0) == ${Number(type.signed)}`);
    if (type.align) claims.push(`_Alignof(${cName}) == ${type.align}`);
    for (const member of type.members ? namedMembers(type) : []) {
      if (!member.name.startsWith('__')) claims.push(`offsetof(${cName}, ${member.name}) == ${member.offset}`);
    }
  }
  return claims;
}

describe.each(Object.entries(COMPILERS))('on %s', (target, { command, args }) => {
  it.skipIf(lacks(command) || !(LIVE || /^arm|avr/.test(target)))('they say what the real ones do', () => {
    const isHosted = HAS_LIBRARY.test(target);
    const headers = [...FREESTANDING, ...(isHosted ? HOSTED : []), ...(/mingw/.test(target) ? ['windows'] : [])];
    // Clang's target for Windows also has GCC's names for the processor.
    const identities = IDENTITIES.filter(
      (name) => !(/windows/.test(target) && /86|GNUC/.test(name) && name[1] === '_'),
    );
    const text =
      headers.map((name) => `#include <${name}.h>\n`).join('') +
      identities.map((name) => `#ifdef ${name}\n#define HAS${name} 1\n#else\n#define HAS${name} 0\n#endif\n`).join('');
    const source = read(text, { target });
    const standard = [
      'size_t',
      'ptrdiff_t',
      'wchar_t',
      'intptr_t',
      'uintmax_t',
      'int_least16_t',
      'int_fast8_t',
      'int_fast16_t',
      'int_fast32_t',
    ];
    const isSettled = (name) => !(/fast(?:8|16|32)/.test(name) && /riscv32|msp430|wasm32|windows/.test(target));
    // For this machine, the names would be those of its real headers.
    const declared = target === hostTargetName() ? [] : source.names().filter((name) => !/^(?:FILE|_)/.test(name));
    const names = [...standard, ...declared].filter(isSettled);
    // Clang 14 overflows in its USHRT_MAX where int has 16 bits.
    const macros = [...LIMITS, ...(isHosted ? OF_A_LIBRARY : [])].filter(
      (name) => `${target} ${name}` !== 'msp430 USHRT_MAX',
    );
    const claims = [
      ...claimsOf(source, macros, names),
      ...identities.map((name) => `HAS${name} == ${source.constant(`HAS${name}`)}`),
    ];
    const file = join(scratch(), 'claims.c');
    writeFileSync(file, text + claims.map((claim) => `_Static_assert(${claim}, "${claim}");\n`).join(''));
    const flags = isHosted ? [] : ['-ffreestanding', '-D_LIBC_LIMITS_H_'];
    expect(claims.length).toBeGreaterThan(80);
    expect(`${runTool(command, [...args, ...flags, '-std=gnu11', '-fsyntax-only', file])}`).toBe('');
  });
});
