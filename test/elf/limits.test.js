import { describe, expect, it } from 'vitest';
import { Cursor } from '../../src/elf/cursor.js';
import { DebugInfo } from '../../src/elf/dwarf/debug-info.js';
import { NameIndex } from '../../src/elf/dwarf/name-index.js';
import { StringTable } from '../../src/elf/string-table.js';
import { LIMITS } from '../../src/support/limits.js';
import { LIVE, thrownBy } from '../helpers/tools.js';
import { elfOf, fixture } from './samples.js';

/** Code 1 is a function with no attributes, and code 2 a namespace with children. */
const ABBREVIATIONS = Buffer.from([1, 0x2e, 0, 0, 0, 2, 0x39, 1, 0, 0, 0]);

/** A DWARF 4 unit of one-byte entries. */
function unitOf(count, code) {
  const unit = Buffer.alloc(11 + count, code).fill(0, 0, 11);
  unit.writeUInt32LE(7 + count);
  [unit[4], unit[10]] = [4, 8];
  return unit;
}

function debugInfo(info) {
  return new DebugInfo('app', true, (name) => ({ info, abbrev: ABBREVIATIONS })[name] ?? Buffer.alloc(0));
}

function withSections(count) {
  const bytes = Buffer.concat([fixture('x86_64.elf').subarray(0, 64)], 64 + 64 * count).fill(0, 60, 64);
  bytes.writeBigUInt64LE(64n, 40);
  bytes.writeUInt32LE(count, 64 + 32);
  return bytes;
}

describe.runIf(LIVE).each([
  ['sections', 'elfParts', (count) => elfOf(withSections(count)).sections.length],
  ['units', 'elfParts', (count) => debugInfo(Buffer.alloc(12 * count, unitOf(1, 1))).units.length],
  ['functions', 'debugNames', (count) => new NameIndex(debugInfo(unitOf(count, 1))).count],
])('the limit on %s', (_, limit, read) => {
  const { most } = LIMITS[limit];
  it('can be reached', () => expect(read(most)).toBe(most));
  it('cannot be passed', () => expect(thrownBy(() => read(most + 1)).code).toBe('limit'));
});

it('refuses entries that nest without end', () => {
  expect(thrownBy(() => new NameIndex(debugInfo(unitOf(200_000, 2)))).code).toBe('bad-dwarf');
});

it('does not let names that share their bytes fill the memory', () => {
  const bytes = Buffer.alloc(100_000, 'a').fill(0, 99_999);
  const table = new StringTable(new Cursor(bytes, true, (problem) => new Error(problem)));
  expect(table.at(99_990)).toBe('a'.repeat(9));
  expect(() => bytes.forEach((_, offset) => table.at(offset))).toThrow('far smaller than the names');
});
