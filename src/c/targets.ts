/** Every fact that differs between targets, one row each. Sizes and alignments are in bytes. */
import type { Endian, FloatFormat } from '../schema/types.js';
import { MACHINE } from '../support/host.js';

/** `unaligned` is GCC where a bit-field's type does not matter; `mingw` is GCC's imitation of `microsoft`. */
export type LayoutRules = 'system-v' | 'unaligned' | 'mingw' | 'microsoft';

export interface TargetRow {
  readonly name: string;
  /** Whose choices apply where compilers for one ABI differ. */
  readonly compiler: 'gcc' | 'clang' | 'msvc';
  readonly system: 'linux' | 'windows' | 'macos' | 'bare';
  readonly rules: LayoutRules;
  readonly endian: Endian;
  readonly intSize: number;
  readonly longSize: number;
  readonly pointerSize: number;
  readonly doubleSize: number;
  readonly longDouble: readonly [format: FloatFormat, size: number, align: number];
  /** The most that a member of up to 8 bytes is aligned to. */
  readonly scalarAlign: number;
  /** What a bare `aligned` attribute means. */
  readonly biggestAlign: number;
  /** The most that a vector is aligned to. */
  readonly vectorAlign: number;
  /** `_Atomic` aligns a type to its size, up to this. */
  readonly atomicAlign: number;
  readonly charSigned: boolean;
  readonly wchar: readonly [size: number, signed: boolean];
  readonly shortEnums: boolean;
  /** Whether an unnamed bit-field raises the alignment of its record. */
  readonly unnamedFieldsAlign: boolean;
  /** The sizes of `int_fast8_t`, `int_fast16_t` and `int_fast32_t`, unless the target's C libraries disagree. */
  readonly fastSizes: readonly [number, number, number] | undefined;
  /** Those of `__int128` and `__float128` that exist. */
  readonly extraTypes: string;
  /** The type of `va_list`. */
  readonly vaList: string;
  /** Predefined macros that the other columns do not imply, as `-D` takes them. */
  readonly macros: string;
  /** Macros that the compiler defines or not according to the chip it builds for. */
  readonly chipMacros: RegExp;
  /** Set where C++11 says which classes keep the padding at their end as bases, and not C++03. */
  readonly plainData?: 'c++11';
  /** The multiarch folder of a Linux host. */
  readonly triplet?: string;
}

const ILP32 = {
  compiler: 'gcc',
  system: 'linux',
  rules: 'system-v',
  endian: 'little',
  intSize: 4,
  longSize: 4,
  pointerSize: 4,
  doubleSize: 8,
  longDouble: ['binary64', 8, 8],
  scalarAlign: 8,
  biggestAlign: 16,
  vectorAlign: Infinity,
  atomicAlign: 16,
  charSigned: true,
  wchar: [4, true],
  shortEnums: false,
  unnamedFieldsAlign: false,
  fastSizes: [1, 4, 4],
  extraTypes: '',
  vaList: 'void *',
  chipMacros: /^__(?:SSS?E|AVX|MMX|FXSR|k8|pentium)/,
} as const;
const LP64 = { ...ILP32, longSize: 8, pointerSize: 8, fastSizes: [1, 8, 8], extraTypes: '__int128' } as const;
const ARM = {
  charSigned: false,
  wchar: [4, false],
  unnamedFieldsAlign: true,
  chipMacros: /^__(?:ARM_(?!BIG)|thumb|THUMB|SOFTFP)/,
} as const;
const ARM32 = {
  ...ILP32,
  ...ARM,
  vaList: 'struct { void *__ap; }',
  biggestAlign: 8,
  vectorAlign: 8,
  atomicAlign: 8,
} as const;
const WINDOWS = { ...ILP32, compiler: 'msvc', system: 'windows', rules: 'microsoft', wchar: [2, false] } as const;
const MACOS = { ...LP64, compiler: 'clang', system: 'macos', vectorAlign: 16, fastSizes: [1, 2, 4] } as const;
const SIXTEEN_BIT = { ...ILP32, system: 'bare', intSize: 2, pointerSize: 2, wchar: [2, true] } as const;
const MIPS = {
  ...ILP32,
  biggestAlign: 8,
  atomicAlign: 8,
  chipMacros: /^_+(?:mips_|MIPS_(?:ARCH|ISA|TUNE|FPSET))/,
} as const;
const MIPS_MACROS =
  '__mips__ __mips=32 _mips mips _ABIO32 _MIPS_SIM=_ABIO32 _MIPS_SZINT=32 _MIPS_SZLONG=32 _MIPS_SZPTR=32 __ELF__';
const X87 = ['x87', 16, 16] as const;
const QUAD = ['binary128', 16, 16] as const;
const X86_64_VA_LIST = 'struct { unsigned gp_offset, fp_offset; void *overflow_arg_area, *reg_save_area; }[1]';
const X86_64 = '__x86_64__ __x86_64 __amd64__ __amd64';

// prettier-ignore
export const TARGETS: readonly TargetRow[] = [
  { name: 'x86_64-linux', ...LP64, longDouble: X87, extraTypes: '__int128 __float128', vaList: X86_64_VA_LIST,
    macros: `${X86_64} __ELF__`, triplet: 'x86_64-linux-gnu' },
  { name: 'i386-linux', ...ILP32, longDouble: ['x87', 12, 4], scalarAlign: 4, extraTypes: '__float128',
    macros: '__i386__ __i386 i386 __FLT_EVAL_METHOD__=2 __i686__ __i686 __ILP32__ _ILP32 __ELF__', triplet: 'i386-linux-gnu' },
  { name: 'aarch64-linux', ...LP64, ...ARM, longDouble: QUAD, vectorAlign: 16,
    vaList: 'struct { void *__stack, *__gr_top, *__vr_top; int __gr_offs, __vr_offs; }',
    macros: '__aarch64__ __AARCH64EL__ __ARM_64BIT_STATE __ARM_ARCH=8 __ELF__', triplet: 'aarch64-linux-gnu' },
  { name: 'arm-linux', ...ARM32,
    macros: '__arm__ __ARMEL__ __ARM_EABI__ __ARM_32BIT_STATE __VFP_FP__ __ARM_PCS_VFP __ELF__',
    triplet: 'arm-linux-gnueabihf' },
  { name: 'arm-none-eabi', ...ARM32, system: 'bare', shortEnums: true, fastSizes: [4, 4, 4],
    macros: '__arm__ __ARMEL__ __ARM_EABI__ __ARM_32BIT_STATE __VFP_FP__ __ELF__' },
  { name: 'riscv32', ...ILP32, system: 'bare', longDouble: QUAD, charSigned: false, fastSizes: undefined,
    chipMacros: /^__riscv_/, macros: '__riscv __riscv_xlen=32 __ELF__' },
  { name: 'riscv64-linux', ...LP64, longDouble: QUAD, charSigned: false, chipMacros: /^__riscv_/,
    macros: '__riscv __riscv_xlen=64 __riscv_flen=64 __riscv_float_abi_double __ELF__', triplet: 'riscv64-linux-gnu' },
  { name: 'powerpc-linux', ...ILP32, endian: 'big', longDouble: ['ibm128', 16, 16], charSigned: false,
    vaList: 'struct { unsigned char gpr, fpr; unsigned short reserved; void *overflow_arg_area, *reg_save_area; }[1]',
    macros: '__powerpc__ __powerpc __PPC__ __PPC _ARCH_PPC __BIG_ENDIAN__ _BIG_ENDIAN __ELF__ ' +
      'PPC powerpc _CALL_SYSV __LONG_DOUBLE_128__ __LONG_DOUBLE_IBM128__',
    chipMacros: /^(?:_ARCH_(?!PPC64)|__ALTIVEC|_SOFT_)/, triplet: 'powerpc-linux-gnu' },
  { name: 'x86_64-windows', ...WINDOWS, pointerSize: 8,
    macros: '_WIN64 _M_X64=100 _M_AMD64=100' },
  { name: 'i386-windows', ...WINDOWS, atomicAlign: 8,
    macros: '_M_IX86=600' },
  { name: 'x86_64-mingw', ...WINDOWS, compiler: 'gcc', rules: 'mingw', pointerSize: 8, longDouble: X87,
    fastSizes: [1, 2, 4], extraTypes: '__int128 __float128',
    macros: `${X86_64} _WIN64 WIN32 WIN64 __WIN32__ __WIN64__ __MINGW32__ __MINGW64__ __MSVCRT__ ` +
      '_M_X64=100 _M_AMD64=100 __WIN32 __WIN64 WINNT __WINNT__ __declspec(x)=__attribute__((x))' },
  { name: 'x86_64-macos', ...MACOS, longDouble: X87, vaList: X86_64_VA_LIST,
    macros: `${X86_64} __LITTLE_ENDIAN__` },
  { name: 'aarch64-macos', ...MACOS, chipMacros: ARM.chipMacros, plainData: 'c++11',
    macros: '__aarch64__ __arm64__ __arm64 __AARCH64EL__ __BIGGEST_ALIGNMENT__=8 __ARM_ARCH=8 __ARM_64BIT_STATE __LITTLE_ENDIAN__' },
  { name: 'avr', ...SIXTEEN_BIT, rules: 'unaligned', doubleSize: 4, longDouble: ['binary32', 4, 1], scalarAlign: 1,
    biggestAlign: 1, atomicAlign: 1, fastSizes: [1, 2, 4],
    chipMacros: /^__(?:AVR_|FLASH\d|MEMX)/, macros: '__AVR__ __AVR AVR __ELF__ __FLASH __flash=' },
  { name: 'msp430', ...SIXTEEN_BIT, compiler: 'clang', longDouble: ['binary64', 8, 2], scalarAlign: 2, atomicAlign: 1,
    fastSizes: undefined, chipMacros: /^__MSP430/,
    macros: '__MSP430__ MSP430 __BIGGEST_ALIGNMENT__=2 __LITTLE_ENDIAN__ __ELF__' },
  { name: 'wasm32', ...ILP32, compiler: 'clang', system: 'bare', longDouble: QUAD, atomicAlign: 8, fastSizes: undefined,
    extraTypes: '__int128 __float128', chipMacros: /^__(?:wasm_|wasi|EMSCRIPTEN)/, plainData: 'c++11',
    macros: '__wasm__ __wasm __wasm32__ __wasm32 __ILP32__ _ILP32 __LITTLE_ENDIAN__' },
  { name: 'xtensa', ...ILP32, system: 'bare', charSigned: false, wchar: [2, false], fastSizes: [4, 4, 4],
    vaList: 'struct { int *__va_stk, *__va_reg, __va_ndx; }', chipMacros: /^__(?:XTENSA_(?!EB)|XCHAL_)/,
    macros: '__xtensa__ __XTENSA__ __XTENSA_EL__ __ELF__' },
  { name: 'mips', ...MIPS, endian: 'big', macros: `${MIPS_MACROS} __MIPSEB__ __MIPSEB _MIPSEB MIPSEB` },
  { name: 'mipsel', ...MIPS, macros: `${MIPS_MACROS} __MIPSEL__ __MIPSEL _MIPSEL MIPSEL` },
];

export const TARGET_NAMES: readonly string[] = TARGETS.map((row) => row.name);

const HOST_PROCESSORS: Readonly<Record<string, string>> = {
  x64: 'x86_64',
  ia32: 'i386',
  arm64: 'aarch64',
  ppc: 'powerpc',
};
const HOST_SYSTEMS: Readonly<Record<string, string>> = { win32: 'windows', darwin: 'macos' };

/** On a host that has no row, this is not one of `TARGET_NAMES`, and the user must name a target. */
export function hostTargetName(): string {
  const { processor, system } = MACHINE;
  return `${HOST_PROCESSORS[processor] ?? processor}-${HOST_SYSTEMS[system] ?? system}`;
}
