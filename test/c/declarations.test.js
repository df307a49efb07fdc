import { describe, expect, it } from 'vitest';
import { bytesOf, schemaOf, valuesOf } from '../helpers/convert.js';
import { describeType } from './debug-info.js';
import { layoutOf, read } from './reading.js';

it.each([
  [
    'an enum with a type',
    'enum E : uint16_t { A }; enum F : char; struct S { enum F f; enum E e; };',
    '4 {f@0 1, e@16 2}',
  ],
  [
    'standard attributes',
    'struct S { char a; [[gnu::aligned(4)]] char b; [[deprecated]] bool c; };',
    '8 {a@0 1, b@32 1, c@40 1}',
  ],
  ['constants', 'constexpr int N = 2; const int M = N + 1; struct S { char a[M]; };', '3 {a@0 3}'],
  ['CMSIS qualifiers', 'typedef struct { __IO uint32_t CR; __IM uint8_t SR; } S;', '8 {CR@0 4, SR@32 1}'],
  ['linkage blocks', 'extern "C" { struct S { char a; }; } extern "C" void f(void);', '1 {a@0 1}'],
  [
    'tags as type names',
    'enum E { A }; struct B { short x; }; struct S { E e; B b; S *next; };',
    '8 {e@0 1, b@16 2 {x@0 2}, next@32 4}',
  ],
  ["a bool of the header's own", 'typedef int bool; struct S { bool b; };', '4 {b@0 4}'],
  [
    'placed variables',
    '__no_init int x @ 0x100; __root const char v[] @ ".v" = "1"; struct S { char a; };',
    '1 {a@0 1}',
  ],
  [
    'harmless pragmas',
    '#pragma anon_unions\n#pragma data_alignment=8\n#pragma mark pack\nstruct S { char a; };',
    '1 {a@0 1}',
  ],
  ['faults in other types', 'struct A { what x; }; class B { int f(); }; struct S { struct A *a; };', '4 {a@0 4}'],
])('reads %s', (_, text, layout) => expect(layoutOf(text)).toEqual({ layout, warnings: [] }));

it.each([
  ['struct S { char a; __declspec(align(8)) char b; };', '16 {a@0 1, b@64 1}'],
  ['__declspec(align(16)) struct S { unsigned __int64 a; };', '16 {a@0 8}'],
  ['struct B { int x; }; struct S { char a; struct B; };', '8 {a@0 1, @32 4 {x@0 4}}'],
  ['#define N 2\n__pragma(pack(push, N)) struct S { char a; int b; }; __pragma(pack(pop))', '6 {a@0 1, b@16 4}'],
  [
    '#include <Windows.h>\n#include <PshPack1.h>\nstruct S { BYTE a; DWORD b; };\n#include <PopPack.h>',
    '5 {a@0 1, b@8 4}',
  ],
  ['#include <intrin.h>\n#include <immintrin.h>\nstruct S { char a; };', '1 {a@0 1}'],
  ['#define UNICODE\n#include <windows.h>\nstruct S { TCHAR name[MAX_PATH]; };', '520 {name@0 520}'],
])('reads for Windows: %s', (text, layout) => {
  expect(layoutOf(text, { target: 'x86_64-windows' })).toEqual({ layout, warnings: [] });
});

it.each([
  'typedef __packed struct { char a; int b; } S;',
  '__packed struct S { char a; int b; };',
  'struct S { char a; __packed int b; };',
])('takes __packed as a keyword once the compiler is named: %s', (text) => {
  for (const compiler of ['__CC_ARM', '__ICCARM__']) {
    expect(layoutOf(text, { defines: [compiler] })).toEqual({ layout: '5 {a@0 1, b@8 4}', warnings: [] });
  }
});

it("knows Arduino's integers, and still says that the rest is missing", () => {
  const text = '#include <Arduino.h>\nstruct S { byte a; boolean b; word c; double d; }; const S d PROGMEM = {1};';
  const source = read(text, { target: 'avr' });
  expect(describeType(source.find('S'))).toBe('8 {a@0 1, b@8 1, c@16 2, d@32 4}');
  expect(source.warnings).toMatchObject([{ place: { file: 'test.h', line: 1 } }]);
});

it('turns attributes into hints', () => {
  const { members } = read(`struct __attribute__((scalar_storage_order("big-endian"))) S {
    short n; char c; void *p; struct { int x; } inner; char data[] __attribute__((counted_by(n))); };`).find('S');
  expect(members.map(({ impliedHints }) => impliedHints)).toEqual([
    [{ words: 'endian=big' }],
    ...Array(3),
    [{ words: 'count=n' }],
  ]);
});

it('reads a struct in the byte order that it asks for', () => {
  const schema = schemaOf('struct __attribute__((scalar_storage_order("big-endian"))) s { uint16_t a[2]; float f; };');
  expect(valuesOf(bytesOf('0001 0002 3fc00000'), schema)).toContain('a = [1, 2]\nf = 1.5\n');
});

it('keeps the spelling of each member', () => {
  const { members } = read('struct S { const uint8_t a[2][3]; struct S *b; int (*c)(void); char *d[2]; };').find('S');
  const spellings = ['const uint8_t[2][3]', 'struct S *', 'int (*)(void)', 'char *[2]'];
  expect(members.map(({ declaredType }) => declaredType)).toEqual(spellings);
});

describe('names', () => {
  const source = read(`#define LENGTH (2 * THREE)
    #define ALIAS T
    enum { THREE = 3 }; struct part { int x; }; typedef struct tag { struct part p; struct tag *next; } T;
    typedef struct { char c; } U; const struct part first PROGMEM = { 1 };`);

  it('finds one type by each of its names', () => {
    const type = source.find('T');
    for (const name of ['tag', 'struct tag', 'ALIAS']) expect(source.find(name)).toBe(type);
    expect(type.members[1].type.target).toBe(type);
    expect(['union tag', 'absent', '', '"'].map(source.find)).toEqual([...Array(4)]);
    expect(source.find('unsigned long long').size).toBe(8);
  });

  it('gives constants', () => expect(['LENGTH', 'THREE', 'T'].map(source.constant)).toEqual([6n, 3n, undefined]));
  it('lists the structs that no other holds', () => expect(source.outermost()).toEqual(['tag', 'U']));
});
