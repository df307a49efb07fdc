/** Random constant expressions: the compiler must confirm the value, size and sign that we give each. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { lacks, scratch } from '../helpers/tools.js';
import { compile, COMPILERS } from './compilers.js';
import { seededRandom } from './random-structs.js';
import { read } from './reading.js';

const LEAVES =
  String.raw`0 1 2 3 7 31 255 32767 32768 65535 0x7fff 0x8000 0xffffffff 2147483648 1u 5U 3L 9ul 1LL 2ull 0177
  0x8000000000000000 'a' '\377' L'b' u'c' (int)2.75 (long)1e3 sizeof(long) NEGATIVE LARGE`.split(/\s+/);
const TYPES = [
  '_Bool',
  'char',
  'unsigned char',
  'short',
  'unsigned short',
  'int',
  'unsigned',
  'long',
  'unsigned long long',
  'enum e',
];
const OPERATORS = '+ - * / % << >> < > <= >= == != & | ^ && ||'.split(' ');
const ENUMS = 'enum { NEGATIVE = -2 }; enum e { LARGE = 40000L };\n';

function expression(random, depth) {
  const pick = (items) => items[Math.floor(random() * items.length)];
  const inner = () => expression(random, depth - 1);
  if (depth === 0) return pick(LEAVES);
  return pick([
    () => `(${inner()} ${pick(OPERATORS)} ${inner()})`,
    () => `(${inner()} ${pick(OPERATORS)} ${inner()} ${pick(OPERATORS)} ${pick(LEAVES)})`,
    () => `${pick(['-', '~', '!', '+'])} ${inner()}`,
    () => `(${pick(TYPES)})${inner()}`,
    () => `(${inner()} ? ${inner()} : ${inner()})`,
    () => pick(LEAVES),
  ])();
}

for (const target of ['x86_64-linux', 'arm-none-eabi', 'x86_64-windows', 'msp430']) {
  it.skipIf(lacks(COMPILERS[target].command))(`computes as the compiler for ${target} does`, () => {
    const random = seededRandom(Number(process.env.FUZZ_SEED ?? 1));
    const facts = Array.from({ length: Number(process.env.FUZZ_RUNS ?? 400) }, () => expression(random, 3));
    const macros = facts.map((text, i) => `#define V${i} (${text})\n#define S${i} sizeof(V${i})\n`).join('');
    const source = read(ENUMS + macros, { target });
    // We give no value where C leaves it undefined, as after a division by zero.
    const claims = facts.flatMap((text, i) => {
      const value = source.constant(`V${i}`);
      if (value === undefined) return [];
      const sameValue = `(V${i} < 0) == ${Number(value < 0)} && (unsigned long long)V${i} == ${BigInt.asUintN(64, value)}ULL`;
      // An enumerator may hold what overflowed on the way, which an assertion may not.
      return `enum { C${i} = ${sameValue} && S${i} == ${source.constant(`S${i}`)} }; _Static_assert(!!C${i}, ${JSON.stringify(text)});\n`;
    });
    const folder = scratch();
    writeFileSync(join(folder, 'claims.c'), ENUMS + macros + claims.join(''));
    expect(claims.length).toBeGreaterThan(facts.length * 0.7);
    expect(compile(target, folder, 'claims.c').length).toBeGreaterThan(0);
  });
}
