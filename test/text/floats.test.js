import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { runs, seededRandom } from '../helpers/arbitrary.js';
import { fromText, schemaOf, valuesOf } from '../helpers/convert.js';
import { lacks, runTool, scratch } from '../helpers/tools.js';

const { numRuns: COUNT, seed } = runs(process.env.CI ? 1_000_000 : 30_000);
const random = seededRandom(seed);
const word = () => random(2 ** 32);

const schemaFor = (type, target) => schemaOf(`struct s { ${type} v; };`, target && { target });
const bytesOfArray = (array) => Buffer.from(array.buffer);
const textsOf = (bytes, schema, options) => valuesOf(bytes, schema, { kind: 'raw', ...options }).match(/(?<=v = ).*/g);
const read = (texts, schema, options) =>
  fromText(texts.map((text) => `[s]\nv = ${text}\n`).join(''), schema, { warnings: [], ...options });

/** The digits and the exponent, however they are written. */
function normal(text) {
  const [, sign, whole, fraction = '', power = 0] = /^(-?)(\d+)(?:\.(\d+))?(?:e([+-]?\d+))?$/.exec(text);
  const digits = (whole + fraction).replace(/^0+/, '');
  const kept = digits.replace(/0+$/, '');
  return kept === '' ? '0' : `${sign}${kept}e${Number(power) - fraction.length + digits.length - kept.length}`;
}

/** Round numbers and their neighbours, where the choice of digits is closest. */
function edges(Floats, Bits, least, most) {
  const round = [];
  for (let power = least; power <= most; power++) round.push(2 ** power, Number(`1e${Math.round(power * 0.301)}`));
  const bits = [...new Bits(Floats.from(round).buffer)];
  const one = Bits === Uint32Array ? 1 : 1n;
  return new Floats(Bits.from(bits.flatMap((each) => [each - one, each, each + one])).buffer);
}

function samples(Floats, Bits, least, most) {
  const noise = new Floats(Uint32Array.from({ length: (COUNT * Floats.BYTES_PER_ELEMENT) / 4 }, word).buffer);
  const everyday = Array.from(
    { length: COUNT },
    () => (word() - 2 ** 31) / [1, 3, 64, 100, 977, 1e6, 1e12, 1e-5][random(8)],
  );
  return Floats.from([...noise, ...everyday, ...edges(Floats, Bits, least, most)].filter(Number.isFinite));
}

const decimals = (mostDigits, mostPower) =>
  Array.from({ length: COUNT }, () => {
    const digits = `${1 + random(9)}${word()}${word()}${word()}`.slice(0, 2 + random(mostDigits));
    const point = 1 + random(digits.length - 1);
    return `${digits.slice(0, point)}.${digits.slice(point)}${random(2) ? `e${random(2 * mostPower) - mostPower}` : ''}`;
  });

describe('double', { timeout: 600_000 }, () => {
  const schema = schemaFor('double');

  it("prints the platform's shortest digits, and reads them back", () => {
    const values = samples(Float64Array, BigUint64Array, -1074, 1023);
    const texts = textsOf(bytesOfArray(values), schema);
    expect(texts.filter((text, i) => normal(text) !== normal(`${values[i]}`))).toEqual([]);
    expect(read(texts, schema).equals(bytesOfArray(values))).toBe(true);
  });

  it('reads any decimal as the platform does', () => {
    const texts = [...decimals(19, 280), '9007199254740993.0', '1.7976931348623157e308', '4.9e-324', '8.41e21', '1e23'];
    expect(read(texts, schema).equals(bytesOfArray(Float64Array.from(texts, Number)))).toBe(true);
  });

  it.each([
    [0, '0.0'],
    [-0, '-0.0'],
    [100, '100.0'],
    [1e15, '1000000000000000.0'],
    [1e16, '1e16'],
    [0.000015, '0.000015'],
    [1.5e-6, '1.5e-6'],
    [-Infinity, '-inf'],
  ])('writes %d as %s', (value, text) => {
    for (const isPlain of [false, true])
      expect(textsOf(bytesOfArray(Float64Array.of(value)), schema, { isPlain })).toEqual([text]);
  });
});

describe('float', { timeout: 600_000 }, () => {
  const schema = schemaFor('float');

  it('prints digits that read back, where no fewer would', () => {
    const values = samples(Float32Array, Uint32Array, -149, 127).filter(Number.isFinite);
    const texts = textsOf(bytesOfArray(values), schema);
    const wrong = texts.filter((text, i) => {
      const count = normal(text).replace(/^-|e.*/g, '').length;
      const readsBack = (digits) => Math.fround(Number(digits)) === values[i];
      return !readsBack(text) || (count > 1 && readsBack(values[i].toPrecision(count - 1)));
    });
    // Through a double, this one alone is rounded twice to the wrong side; strtof below reads it right.
    expect(wrong.filter((text) => !text.endsWith('7.038531e-26'))).toEqual([]);
    expect(textsOf(bytesOfArray(values), schema, { isPlain: true }).join() === texts.join()).toBe(true);
    expect(read(texts, schema).equals(bytesOfArray(values))).toBe(true);
  });

  it.skipIf(lacks('cc'))('reads any decimal as strtof does', () => {
    const program = `#include <stdio.h>
      int main(void) { float f; while (scanf("%f", &f) == 1) fwrite(&f, sizeof f, 1, stdout); }`;
    const cwd = scratch({ 'read.c': program });
    runTool('cc', ['read.c', '-o', 'read'], { cwd });
    const texts = [...decimals(10, 26), '7.038531e-26', '16777217.0', '1.00000005960464477539062500001', '1e-45'];
    expect(read(texts, schema).equals(runTool('./read', [], { cwd, input: texts.join('\n') }))).toBe(true);
  });
});

describe.each([
  ['long double', 'x86_64-linux', 'gcc', 'L'],
  ['long double', 'aarch64-linux', 'aarch64-linux-gnu-gcc', 'L'],
  ['long double', 'powerpc-linux', 'powerpc-linux-gnu-gcc', 'L'],
  ['_Float16', 'aarch64-linux', 'aarch64-linux-gnu-gcc', 'f16'],
])('%s on %s', (type, target, compiler, suffix) => {
  const schema = schemaFor(type, target);

  function compiled(texts) {
    const cwd = scratch({ 'v.c': `${type} v[] = { ${texts.map((text) => text + suffix).join(', ')} };` });
    runTool(compiler, ['-c', 'v.c'], { cwd });
    runTool(compiler.replace('gcc', 'objcopy'), ['-O', 'binary', '-j', '.data', 'v.o', 'v.bin'], { cwd });
    return readFileSync(`${cwd}/v.bin`);
  }

  it.skipIf(lacks(compiler))('reads and prints as the compiler reads', () => {
    const texts =
      type === '_Float16' ? decimals(3, 1).slice(0, 300) : ['0.1', '-2.5', ...decimals(25, 250).slice(0, 300)];
    const bytes = compiled(texts);
    expect(read(texts, schema).toString('hex')).toBe(bytes.toString('hex'));
    expect(compiled(textsOf(bytes, schema)).toString('hex')).toBe(bytes.toString('hex'));
    if (type !== '_Float16') expect(textsOf(bytes, schema).slice(0, 2)).toEqual(['0.1', '-2.5']);
  });
});
