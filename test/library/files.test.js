import { describe, expect, it } from 'vitest';
import { check, decode, diff, fromText, loadSchema, merge, set, StructdumpError, toText } from '../../src/index.js';
import { thrownBy } from '../helpers/tools.js';

const source = 'struct cfg { unsigned char a, b; short c; unsigned char sum; };';
const schema = loadSchema({ source, target: 'x86_64-linux', hints: ['cfg.sum checksum=sum8(a..c)'] });
const base = Uint8Array.of(1, 2, 3, 0, 6, 0xee);

describe('set', () => {
  it('changes a copy, keeps its padding and mends its checksum', () => {
    const edited = set(base, ['a=10'], { schema });
    expect(new Uint8Array(edited.buffer)).toEqual(Uint8Array.of(10, 2, 3, 0, 15, 0xee));
    expect(base[0]).toBe(1);
  });

  it('holds values to the rules of text', () => {
    expect(thrownBy(() => set(base, ['a=300'], { schema })).code).toBe('value-range');
    expect(thrownBy(() => set(base, 'a=3', { schema })).code).toBe('usage');
  });
});

describe('diff', () => {
  it('lists the lines that differ', () => {
    expect(diff(base, Uint8Array.of(1, 2, 4, 0, 7, 0xee), { schema })).toMatchObject({
      same: false,
      changes: [
        { section: '[cfg]', path: 'c', before: '3', after: '4' },
        { section: '[cfg]', path: 'sum', before: '6', after: '7' },
      ],
    });
  });

  it('takes text, and tells hidden bytes from values', () => {
    expect(diff(toText(base, { schema }), base, { schema })).toEqual({
      same: true,
      changes: [],
      reordered: false,
      hidden: [],
    });
    expect(diff(base, base.with(5, 0), { schema })).toMatchObject({
      same: false,
      changes: [],
      hidden: [expect.any(String)],
    });
  });
});

describe('merge', () => {
  const ours = Uint8Array.of(10, 2, 3, 0, 15, 0xee);

  it('joins edits of different members', () => {
    const theirs = Uint8Array.of(1, 20, 3, 0, 24, 0xee);
    expect(merge(base, ours, theirs, { schema })).toEqual({
      binary: Uint8Array.of(10, 20, 3, 0, 33, 0xee),
      conflicts: [],
    });
  });

  it('gives no binary until a conflict is settled', () => {
    const theirs = Uint8Array.of(5, 2, 3, 0, 10, 0xee);
    const conflicts = [{ path: 'a', values: { base: '1', ours: '10', theirs: '5' } }];
    expect(merge(base, ours, theirs, { schema })).toEqual({ binary: undefined, conflicts });
    expect(merge(base, ours, theirs, { schema, prefer: 'theirs' })).toEqual({ binary: theirs, conflicts });
  });
});

it('check returns what is wrong, and does not throw it', () => {
  expect(check(base, { schema })).toEqual([]);
  expect(check(base.with(0, 9), { schema })).toMatchObject([{ message: expect.stringContaining('sum') }]);
  expect(check(base.subarray(1), { schema })).toEqual([expect.any(StructdumpError)]);
});

describe('the options of the commands', () => {
  const log = Uint8Array.of(...base, 4, 0, 0, 0, 4, 0, 7, 0, 0, 0, 7, 0);

  it.each([
    [{ where: 'a > 1', only: 'a' }, '{"a":4}\n{"a":7}\n'],
    [{ last: 1, only: 'a' }, '{"a":7}\n'],
    [{ records: '0..1', only: 'b' }, '{"b":2}\n{"b":0}\n'],
  ])('pick records: %j', (options, text) => expect(toText(log, { schema, format: 'json', ...options })).toBe(text));

  it('show the bytes of a file of the wrong size', () => {
    expect(toText(log.subarray(0, 8), { schema, format: 'hex', onWarning() {} })).toMatch(/03 00 +c\b/);
  });

  it.each(['json', 'csv'])('read %s', (format) => {
    expect(decode(fromText(toText(log, { schema, format }), { schema, format }), { schema })).toEqual(
      decode(log, { schema }),
    );
  });

  it('write Intel HEX', () => {
    const hex = fromText(toText(base, { schema }), { as: 'ihex', base: 0x100 });
    expect(Buffer.from(hex).toString().split(/\s+/)).toEqual([':060100000102030006EEFF', ':00000001FF', '']);
  });
});
