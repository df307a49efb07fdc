import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { toText } from '../../src/index.js';
import { mutateText, runs, seededRandom } from '../helpers/arbitrary.js';
import { ROOT } from '../helpers/cli.js';
import { thrownBy } from '../helpers/tools.js';
import { bytesFrom, load, parseLines } from './helpers.js';

const schema = load(
  `#define LIMIT 40
  enum mode { OFF, HEAT, COOL }; enum rights { READ = 1, WRITE = 2 };
  struct s { uint64_t big; double d; float f; enum mode mode; int16_t temp, v[2]; uint8_t rights, day, n; bool ok;
    char name[5], grade; void *p; };`,
  { hints: ['s.temp scale=0.1', 's.rights flags=rights', 's.day bcd'] },
);

// prettier-ignore
const record = bytesFrom(
  ['BigUint64', 2n ** 63n + 1n], ['Float64', NaN], ['Float32', 0.1], ['Uint32', 2], ['Int16', 215], ['Int16', 7],
  ['Int16', -8], Buffer.of(3, 0x31, 2, 1), 'Zoë\0', 'A', ['BigUint64', 0n],
);

const holds = (where) => toText(record, { schema, where }) !== '';

describe('a condition', () => {
  const TRUE = [
    'f == 0.1',
    'f * 10 < 1.5',
    'd != 0',
    'temp == 21.5',
    'temp > 21 && temp < 22',
    'temp < LIMIT',
    'big == 9223372036854775809',
    'mode == COOL',
    'mode == 2 && mode > HEAT',
    'mode == "COOL"',
    'rights & WRITE',
    'rights == (READ | WRITE)',
    'day == 31',
    'ok',
    'ok == true',
    'name == "Zoë"',
    'name > "Ada"',
    "grade == 'A'",
    'grade == "A"',
    'v[0] + v[1] == -1',
    'v[n - 1] == -8',
    'p == null',
    's.n == 2',
    'sizeof(s) == 48',
  ];
  it.each(TRUE)('%s holds', (where) => expect(holds(where)).toBe(true));

  it.each([
    'f > 0.1',
    'd == d',
    'temp == 215',
    'big == 9223372036854775808',
    'mode != COOL',
    'day == 0x31',
    'name == "Zo"',
    'v[n] == 0',
    'v[n] != 0',
    'n / 0',
    '!ok',
  ])('%s does not', (where) => expect(holds(where)).toBe(false));

  it.each([
    ['tmep > 1', 'unknown-member', 'did you mean temp?'],
    ['mode == COLL', 'unknown-member', 'did you mean COOL?'],
    ['mode == "COLL"', 'value-type', 'did you mean COOL?'],
    ['name == Ada', 'unknown-member', expect.stringContaining('"Ada"')],
    ['name == 5', 'value-type', expect.any(String)],
    ['n == "5"', 'value-type', expect.any(String)],
    ['name + 1', 'value-type', expect.any(String)],
    ['f & 1', 'value-type', undefined],
    ['v == 7', 'value-type', expect.stringContaining('v[0]')],
    ['v[2] == 7', 'unknown-member', 'indexes count from 0'],
    ['n = 2', 'syntax', undefined],
    ['sizeof(t)', 'unknown-type', expect.any(String)],
    ['n ==', 'syntax', expect.any(String)],
  ])('%j is refused', (where, code, help) => {
    expect(thrownBy(() => holds(where))).toMatchObject({ code, help });
  });

  it('that is mangled gives an answer or our error', () => {
    const { numRuns, seed } = runs(300);
    const random = seededRandom(seed);
    const names = new Set();
    for (let run = 0; run < numRuns; run++) {
      try {
        holds(mutateText(`${TRUE[random(TRUE.length)]} || ${TRUE[random(TRUE.length)]}`, random));
      } catch (error) {
        names.add(error.name);
      }
    }
    expect([...names]).toEqual(['StructdumpError']);
  });
});

it('a condition reads only the live member of a union', () => {
  const schema = load('struct s { uint8_t k; union { int8_t a; uint8_t b; } u; };', {
    hints: ['s.u select=k:0=a,1=b'],
  });
  expect(toText(Buffer.of(0, 5, 1, 5), { schema, where: 'u.b == 5', format: 'json' })).toBe('{"k":1,"u":{"b":5}}\n');
});

it('a condition follows pointers', () => {
  const pack = readFileSync(`${ROOT}samples/inventory/inventory.pack`);
  const quantities = (where) => parseLines(toText(pack, { where, format: 'json' })).map(({ quantity }) => quantity);
  expect(quantities('supplier == "north depot"')).toEqual([250, 480]);
  expect(quantities('supplier == null')).toEqual([2]);
  expect(quantities('next.quantity < quantity')).toEqual([480]);
  expect(quantities('!next')).toEqual([2]);
});

it('a condition sees the latest record of an earlier type, but not of another choice', () => {
  const header = 'struct hdr { uint8_t kind, time; }; struct temp { int8_t v; }; struct pos { int8_t x; };';
  const schema = load(header, { type: '(hdr, temp|pos)[]', hints: ['temp when=hdr.kind==1', 'pos when=hdr.kind==2'] });
  const log = Buffer.of(1, 10, 21, 2, 11, 5, 1, 12, 23);
  const found = (where) =>
    parseLines(toText(log, { schema, where, format: 'json' }))
      .map(Object.values)
      .join(' ');
  expect(found('hdr.time == 11')).toBe('hdr,2,11 pos,5');
  expect(found('hdr.time > 10 && v > 0')).toBe('temp,23');
  expect(found('temp.v == 21')).toBe('temp,21');
  expect(found('v > 22 || x == 5')).toBe('pos,5 temp,23');
});
