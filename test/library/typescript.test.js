import { readFileSync } from 'node:fs';
import ts from 'typescript';
import { describe, expect, it } from 'vitest';
import { decode, layout, loadSchema } from '../../src/index.js';
import { cliOk, ROOT } from '../helpers/cli.js';
import { scratch } from '../helpers/tools.js';

const HEADER = `#include <stdbool.h>
  #include <stdint.h>
  #include <stddef.h>
  enum string { A, B }; enum flags { X = 1, Y = 2 };
  #define K_ONE 1
  struct point { float x; double y; };
  struct all {
    int8_t small; uint64_t big; uint64_t narrow : 40; bool on; char letter; wchar_t wide; enum string e;
    long double exact; // ends a comment early: */
    char name[4]; wchar_t title[2]; uint8_t raw[3]; int16_t grid[2][2]; enum string several[2]; char names[2][3];
    struct point points[2]; struct { int inner; } nested[1];
    union { int32_t word; uint8_t half; }; union { uint8_t a; float b; } either;
    void *handle; struct all *next;
    uint8_t named;      // structdump: enum=K_*
    uint8_t bits;       // structdump: flags=flags
    uint32_t when;      // structdump: time
    int16_t scaled;     // structdump: scale=0.1 bias=-40 unit=degC
    int64_t bigScaled;  // structdump: scale=1/256
    uint16_t packed;    // structdump: bcd
    char shortDigits[4]; // structdump: digits=8
    char digits[12];    // structdump: digits=10
    char longDigits[24]; // structdump: digits=10
    char label[4];      // structdump: pad=0x20
    char env[8];        // structdump: strings
    int16_t used[3];    // structdump: count=small&3
  };`;

/** As source. Where a graph comes round to an object again, a name stands for it. */
function literal(value, within = []) {
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value !== 'object' || value === null) return `${value}`;
  if (within.includes(value)) return 'again';
  if (value instanceof Uint8Array) return 'new Uint8Array(0)';
  const inner = (each) => literal(each, [...within, value]);
  if (Array.isArray(value)) return `[${value.map(inner)}]`;
  return `{${Object.entries(value).map(([key, each]) => `${JSON.stringify(key)}: ${inner(each)}`)}}`;
}

function typeErrors(source) {
  const file = `${scratch({ 'a.mts': `declare const again: never;\n${source}` })}/a.mts`;
  const options = {
    strict: true,
    target: ts.ScriptTarget.ES2022,
    lib: ['lib.es5.d.ts'],
    types: [],
    skipLibCheck: true,
  };
  const program = ts.createProgram([file], options);
  const diagnostics = [...program.getSyntacticDiagnostics(), ...program.getSemanticDiagnostics()];
  return diagnostics.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'));
}

describe('layout --typescript', () => {
  it('types what decode gives, under every hint, and no more', () => {
    const types = cliOk(['layout', '--typescript', '--target', 'x86_64-linux'], { input: HEADER }).text;
    const schema = loadSchema({ source: HEADER, target: 'x86_64-linux' });
    const fills = [0, 1, 0x31, 0x80, 0xff].map((byte) => Buffer.alloc(layout(schema)[0].size, byte));
    const records = decode(Buffer.concat(fills), { schema, onWarning() {} });
    expect(records).toHaveLength(5);
    const uses = `const records: all[] = ${literal(records)};
      const r = records[0];
      const exact: [number, bigint, number, string, string, Uint8Array, number[][], number, number, string[], string] =
        [r.small, r.big, r.narrow, r.exact, r.name, r.raw, r.grid, r.points[0].y, r.scaled, r.env, r.label];
      // @ts-expect-error
      r.e = 'C';
      // @ts-expect-error
      r.named = 'K_TWO';
      // @ts-expect-error
      r.either.a.toFixed();`;
    expect(typeErrors(types + uses)).toEqual([]);
  });

  it('types a pointer that has bits outside its mask', () => {
    const source = 'struct n { struct n *next; /* structdump: mask=0xfffe */ };';
    const records = decode(Uint8Array.of(0x01, 0x10), { schema: loadSchema({ source, target: 'avr' }), base: 0x1000 });
    const types = cliOk(['layout', '--typescript', '--target', 'avr'], { input: source }).text;
    expect(records[0].next['@tag']).toBe(1n);
    expect(typeErrors(`${types}const records: n[] = ${literal(records)};`)).toEqual([]);
  });

  it('types the graphs of a pack', () => {
    const file = `${ROOT}samples/inventory/inventory.pack`;
    const types = cliOk(['layout', file, '--typescript']).text;
    expect(types).toContain('next: Pointer<item>;');
    expect(typeErrors(`${types}const graphs: inventory[] = ${literal(decode(readFileSync(file)))};`)).toEqual([]);
  });
});
