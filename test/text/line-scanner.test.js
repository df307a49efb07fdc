import { expect, it } from 'vitest';
import { bytesOf, fromText, outcomeOf, schemaOf, toText } from '../helpers/convert.js';

const SOURCE = `enum e { A, B };
#define TEN 10
struct s { int16_t a; float f; uint64_t wide; char name[4]; int8_t v[2]; uint8_t raw[2]; enum e e; uint8_t bit : 3; void *p; };`;
const LINES = { a: '1', f: '1.5', wide: '2', name: '"ab"', v: '[1, 2]', raw: 'x"00 01"', e: 'B', bit: '5', p: 'null' };

/** How many of its sections go through the grammar. The first two do, and the last. */
function slowSections(text, options) {
  const slow = [];
  const outcome = outcomeOf(text, { ...options, onSlowLine: (line) => slow.push(line) });
  expect(outcome).toEqual(outcomeOf(text, { ...options, isPlain: true }));
  expect(outcome.bytes, outcome.message).toBeDefined();
  return slow.filter((line) => /^\s*\[/.test(line)).length;
}

it.each([
  [{}],
  [{ a: '0x1F', wide: '0xffffffffffffffff', p: '0x10' }],
  [{ a: 'TEN', e: '1', bit: '1 | 4' }],
  [{ f: '1e+10' }],
  [{ f: '2.5e-05f', a: '+3' }],
  [{ f: '0.10000000149011612' }],
  [{ name: '"\\n#\\""', v: '[ -1,2, ]', raw: 'x"ABcd"' }],
  [{ v: undefined, 'v[1]': '2', 'v[0..0]': '[1]', raw: '[1, 2]' }],
  [{ a: undefined, v: '[1, 2, 3]', gone: '[1.5, "x", y]', 'old[3].z': '-7' }],
])('takes lines with %j, in any order', (changes) => {
  const lines = Object.entries({ ...LINES, ...changes }).flatMap(([path, value]) =>
    value ? `${path}=${value} # c` : [],
  );
  const sections = Array.from({ length: 20 }, (_, i) => ['[s]', ...lines.slice(i % 9), ...lines.slice(0, i % 9)]);
  const options = { schema: schemaOf(SOURCE), missing: 'zero', unknown: 'drop' };
  expect(slowSections(`${sections.flat().join('\n')}\n`, options)).toBeLessThanOrEqual(3);
});

it.each([
  ['adds a union', 'int a;', 'int a; union { int x; char y[4]; } u;'],
  ['drops a union', 'int a; union { int x; float y; } u;', 'int a;'],
  ['shortens an array', 'int16_t v[4];', 'int16_t v[2];'],
  ['changes flexible elements', 'uint8_t n; struct { uint8_t x, y; } v[];', 'uint8_t n; struct { uint8_t y; } v[];'],
])('takes a migration that %s, with or without a preamble', (_, before, after) => {
  const [old, schema] = [before, after].map((members) =>
    schemaOf(`struct s { ${members} };`, { hints: members.includes('[];') ? ['s.v count=n'] : [] }),
  );
  const record = before.includes('[];') ? '020a0b0c0d' : '0100000002000000';
  for (const values of [false, true]) {
    const text = toText(bytesOf(record.repeat(30)), old, { values });
    expect(slowSections(text, { schema, missing: 'zero', unknown: 'drop' })).toBeLessThanOrEqual(3);
  }
});

it('trusts no shape for another: a line that only a late section lacks is an error', () => {
  const text = `${'[s]\nb=2\na=1\n'.repeat(9)}[s]\nb=2\n[s]\nb=2\na=1\n`;
  expect(() => fromText(text, schemaOf('struct s { int a, b; };'))).toThrow('has no value for a');
});
