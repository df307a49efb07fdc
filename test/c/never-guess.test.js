/** Whatever could change a layout unseen gives a refusal or a warning, and only for the types that it touches. */
import { describe, expect, it } from 'vitest';
import { layoutOf, read, refusalOf } from './reading.js';

const BODY = '{ char a; int b; }';
const S = `struct S ${BODY};`;

describe('undefined macros', () => {
  it.each([
    [`struct S ${BODY} PACKED;`, "-D 'PACKED=__attribute__((packed))'"],
    [`struct S ${BODY} BLE_PACKED;`, "-D 'BLE_PACKED=__attribute__((packed))'"],
    [`struct S ${BODY} __aligned(8);`, "-D '__aligned(n)=__attribute__((aligned(n)))'"],
    [`struct S ${BODY} ALIGN8;`, "-D 'ALIGN8=…'"],
    [`typedef struct __PACKED ${BODY} S;`, "-D '__PACKED=__attribute__((packed))'"],
    [`typedef struct ${BODY} PACKED S;`, 'PACKED='],
    [`typedef struct ${BODY} S PACKED;`, 'PACKED='],
    [`typedef __PACKED_STRUCT ${BODY} S;`, "-D '__PACKED_STRUCT=struct __attribute__((packed))'"],
    [`typedef __packed struct ${BODY} S;`, '-D __CC_ARM for Keil'],
    [`struct ALIGNED(4) S ${BODY};`, 'ALIGNED(n)='],
    [`PACK(struct S ${BODY});`, 'PACK(...)='],
    [`PACK_STRUCT_BEGIN\nstruct S ${BODY} PACK_STRUCT_STRUCT;`, 'PACK_STRUCT_BEGIN='],
    ['struct S { char a; struct { int b; } __packed; };', '__packed='],
    ['struct S { char a; COMMON_FIELDS; };', 'COMMON_FIELDS='],
    ['struct S { char a; int __far *b; };', '__far='],
    ['typedef enum { A } __packed E; struct S { E e; };', '__packed='],
  ])('refuses %s', (text, cure) => expect(refusalOf(text).help).toContain(cure));

  it.each([
    [`struct S ${BODY} WIRE;`, 'WIRE is taken as a variable'],
    [`typedef struct BLE_PACKED ${BODY} S;`, 'BLE_PACKED is taken as a tag'],
    [`BEGIN_WIRE;\n${S}`, 'BEGIN_WIRE is taken as having no effect'],
    [`EXPORT(1) PRAGMA_PACK(1) int f(void);\n${S}`, 'PRAGMA_PACK is taken as having no effect'],
    [`typedef struct ${BODY} S __attribute__((packed));`, 'packed has no effect here'],
    [`__attribute__((packed)) ${S}`, 'packed has no effect here'],
    [`struct __attribute__((packet)) S ${BODY};`, 'the attribute packet is unknown'],
    [`#define N 1\n#pragma pack(push, N)\n${S}`, 'N is taken as a label'],
  ])('warns of %s', (text, message) => {
    expect(layoutOf(text)).toEqual({ layout: '8 {a@0 1, b@32 4}', warnings: [expect.stringContaining(message)] });
  });

  it('takes ordinary names as they are', () => {
    expect(layoutOf(`typedef struct PACKET ${BODY} S, BATTERY_PACK; struct T ${BODY} WIRE;`).warnings).toEqual([]);
  });
});

describe('layouts that we do not model', () => {
  it.each([
    ...[
      'pack=1',
      'pack 1',
      'pack(3)',
      'pack(N)',
      'PACK(1)',
      'packed',
      'options align=packed',
      'bitfields=reversed',
    ].map((pragma) => `#pragma ${pragma}\n${S}`),
    `#pragma GCC optimize("pack-struct")\n${S}`,
    `#pragma pack 1\n#pragma ms_struct off\n${S}`,
    `#pragma push\n#pragma pack(1)\n#pragma pop\n${S}`,
    '#pragma enum small\nenum E { A };\n#pragma enum reset\nstruct S { enum E e; };',
    'struct __attribute__((scalar_storage_order("big-endian"))) S { int a : 3; };',
    `struct __attribute__((randomize_layout)) S ${BODY};`,
    'struct S { _BitInt(7) a; };',
    'struct S { __int128 a; };',
    '#include <time.h>\nstruct S { time_t a; };',
    'struct S { int a; }; struct S { char a; };',
    'struct S { struct T { struct S { int a; } s; } t; };',
    'enum E : char; struct S { enum E e; }; enum E : int { A };',
    'struct S { char a; int [[gnu::packed]] b; };',
    'struct S { char a; int b[2] [[gnu::packed]]; };',
    'typedef _Atomic struct T A; struct T { int a, b; }; struct S { A a; };',
    'struct T { int a, b; }; struct S { char c; _Atomic struct T t[2]; };',
    'typedef volatile int T __attribute__((aligned(1))); struct S { char a; T b[2]; };',
    'typedef int __attribute__((aligned(1), vector_size(16))) S;',
    'typedef int T; typedef char T; struct S { T a; };',
    'struct E {}; struct S { E e; };',
  ])('refuses %s', (text) =>
    expect(refusalOf(text, { language: 'c' })).toMatchObject({ place: { file: 'test.h' }, help: expect.any(String) }),
  );

  it.each([
    'struct S { char a; __packed int *p; };',
    'typedef __packed int loose; struct S { char a; loose b; };',
    '__packed struct S { int a : 3; };',
    `struct S ${BODY} __packed;`,
  ])("refuses Keil's %s", (text) => expect(refusalOf(text, { defines: ['__CC_ARM'] }).code).toBe('unsupported'));

  it.each([
    `__declspec(align(16)) struct S; ${S}`,
    '__declspec(align(8)) enum E { A }; struct S { enum E e; };',
    'struct S { __typeof__(int __declspec(align(8))) a; };',
  ])('refuses for Windows %s', (text) => expect(refusalOf(text, { target: 'i386-windows' }).code).toBe('unsupported'));

  it('goes on once a foreign pragma is undone', () => {
    expect(layoutOf(`#pragma options align=mac68k\n#pragma options align=reset\n${S}`).layout).toBe(
      '8 {a@0 1, b@32 4}',
    );
  });
});

describe('after a missing include', () => {
  const after = (text) => `#include "config.h"\n${text}`;
  const optional = (condition) => `struct S { char a;\n#${condition}\nint b;\n#endif\n};`;

  it('always warns, once', () => {
    expect(read(after(after(''))).warnings).toMatchObject([
      { place: { line: 1, column: 10 }, help: expect.stringContaining('-I') },
    ]);
  });

  it('names it as a likely cause', () => {
    expect(refusalOf(after('struct S { u8 a; };')).message).toBe(
      'unknown type u8; the cause may be the missing include "config.h"',
    );
  });

  it.each([
    [after(optional('ifdef EXTRA')), 'depends on EXTRA'],
    [after(optional('if VERSION > 2')), 'depends on VERSION'],
    [after('enum { A,\n#if MORE\nB,\n#endif\nCOUNT }; struct S { char a[COUNT]; };'), 'depends on MORE'],
    [
      after('#if ENABLED(BIG)\n#define N 8\n#else\n#define N 4\n#endif\nstruct S { char a[N]; };'),
      'depends on ENABLED',
    ],
    ['struct S { char a;\n#include "fields.def"\n};', 'part of a declaration'],
    [`struct S ${BODY}\n#include "tail.h"\n;`, 'part of a declaration'],
    [`#include "arch/pack_begin.h"\n${S}`, 'changes the layout'],
    [`#include <packon.h>\n${S}`, 'changes the layout'],
  ])('refuses %s', (text, message) => {
    expect(refusalOf(text)).toMatchObject({ code: 'header-include', message: expect.stringContaining(message) });
  });

  it.each([
    '#ifndef X\n#define X 8\n#endif\nstruct S { char a[X]; };',
    '#ifndef X\n#define X 1\n#endif\nstruct S { char a[X]; };',
    `#ifndef X\n#define X 0\n#endif\n${optional('if X')}`,
    '#if X\ntypedef int T;\n#else\ntypedef char T;\n#endif\ntypedef T U[2]; struct S { U a; };',
    '#define N 4\n#ifdef X\n#undef N\n#define N 8\n#endif\nenum { M = N }; struct S { char a[M]; };',
    '#ifndef X\nconst int N = 2;\n#endif\nstruct S { char a[N]; };',
    `#ifdef X\n#define P __attribute__((packed))\n#else\n#define P\n#endif\nstruct P S ${BODY};`,
    `#ifdef X\n#pragma pack(1)\n#endif\n${S}`,
  ])('names the macro that the layout rests on: %s', (text) => {
    expect(layoutOf(after(text)).warnings.slice(1)).toEqual([expect.stringMatching(/^X is taken as undefined/)]);
  });

  it.each([
    `#ifndef TEST_H\n#define TEST_H 1\n${S}\n#endif`,
    `#ifdef __cplusplus\nextern "C" {\n#endif\n${optional('ifdef _WIN32')}`,
    `#if ENABLED(X)\nvoid f(void);\n#else\nstruct T { int x; };\n#endif\n${S}`,
    `struct T {\n#ifdef X\nint x;\n#endif\n}; struct S { struct T *t; };`,
    `#define ON 1\n${optional('if defined X || ON')}`,
    '#ifndef N\n#define N 2\n#endif\n#undef N\n#define N 3\nstruct S { char a[N]; };',
  ])('says no more where the layout is safe: %s', (text) => expect(layoutOf(after(text)).warnings).toHaveLength(1));

  it('is settled by -D', () => {
    expect(layoutOf(after(optional('if EXTRA')), { defines: ['EXTRA=0'] }).layout).toBe('1 {a@0 1}');
  });
});

it.each([
  ['__ARM_ARCH >= 7', 'arm-none-eabi'],
  ['defined __AVR_ATmega2560__', 'avr'],
  ['BYTE_ORDER == BIG_ENDIAN', 'msp430'],
  ['defined PATH_MAX', 'riscv32'],
])("warns where %s may be otherwise for the user's compiler", (condition, target) => {
  const text = `#include <limits.h>\n#if ${condition}\ntypedef int S;\n#else\ntypedef char S;\n#endif`;
  expect(layoutOf(text, { target }).warnings).toEqual([expect.stringContaining('is taken as undefined')]);
});
