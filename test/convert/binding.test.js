import { describe, expect, it } from 'vitest';
import { bytesOf, fromText, schemaOf, toText, valuesOf } from '../helpers/convert.js';
import { thrownBy } from '../helpers/tools.js';

describe('to another ABI', () => {
  const source = 'struct s { char c; long n; enum { A, B } e; unsigned f : 3; };';
  const dump = (hex) => toText(bytesOf(hex), schemaOf(source));
  const on = (target) => schemaOf(source, { target });

  it.each([
    ['powerpc-linux', '78000000 fffffffe 00000001 a0000000'],
    ['avr', '78 feffffff 0100 05'],
    ['arm-none-eabi', '78000000 feffffff 01 05 0000'],
  ])('moves each value to its place on %s', (target, hex) => {
    expect(fromText(dump('7800000000000000 feffffffffffffff 01000000 05000000'), on(target))).toEqual(bytesOf(hex));
  });

  it('refuses a value that no longer fits', () => {
    const error = thrownBy(() => fromText(dump('7800000000000000 0000000001000000 01000000 05000000'), on('avr')));
    expect(error.message).toBe('4294967296 does not fit n (int32_t, -2147483648..2147483647)');
  });

  it('keeps hidden bytes only where the layout is the same', () => {
    const [hex, warnings] = ['78cc000000000000 0100000000000000 01000000 05000000', []];
    expect(fromText(dump(hex), on('aarch64-linux'))).toEqual(bytesOf(hex));
    expect(fromText(dump(hex), on('avr'), { warnings })).toEqual(bytesOf('78 01000000 0100 05'));
    expect(warnings).toEqual(['the bytes of ~ lines were left out, because the layout has changed']);
  });

  it("warns when the host's target takes the place of the dump's", () => {
    const warnings = [];
    fromText(toText(Buffer.alloc(8), on('avr')), on(undefined), { warnings });
    expect(warnings).toEqual([expect.stringContaining('the dump is from avr')]);
  });
});

describe('to a new version', () => {
  const v1 = schemaOf('struct v1 { uint8_t a, gone, list[2]; int8_t b; };');
  const v2 = schemaOf('struct v2 { int16_t b; uint16_t a; uint8_t list[3], added; };');
  const text = toText(bytesOf('01 02 0304 ff'.repeat(3)), v1);

  it('needs leave to drop or to zero', () => {
    expect(thrownBy(() => fromText(text, v2)).code).toBe('unknown-member');
    expect(thrownBy(() => fromText(text, v2, { unknown: 'drop', warnings: [] })).code).toBe('missing-member');
  });

  it('carries values across, and lists each difference once', () => {
    const warnings = [];
    expect(fromText(text, v2, { missing: 'zero', unknown: 'drop', warnings })).toEqual(
      bytesOf('ffff 0100 030400 00'.repeat(3)),
    );
    expect(warnings).toEqual([
      'v1.gone is not in the schema, so it was dropped',
      'v1.list[2] is not in the text, so it is zero',
      'v1.added is not in the text, so it is zero',
    ]);
  });

  it("takes the dump's type and hints", () => {
    const source = 'struct other { int x; }; struct s { uint8_t n, data[]; };';
    const dump = toText(bytesOf('02aabb'), schemaOf(source, { type: 's', hints: ['s.data count=n'] }));
    expect(fromText(dump, schemaOf(source.replace('uint8_t n, data', 'uint16_t n; uint8_t data')))).toEqual(
      bytesOf('0200aabb'),
    );
  });

  it('migrates a pack, and drops what only a dropped pointer led to', () => {
    const old = schemaOf('struct t { int v; }; struct s { int a; struct t *t; };');
    const pack = fromText('[s]\na = 1\nt = @x\n[t @x]\nv = 2\n', old, { kind: 'pack' });
    const next = schemaOf('struct s { long a; char *name; };');
    const migrated = fromText(toText(pack), next, { missing: 'zero', unknown: 'drop', warnings: [] });
    expect(valuesOf(migrated)).toBe('[s]\na = 1\nname = null\n\n');
  });

  it('will not put a changed layout back into an image', () => {
    const image = toText(bytesOf('0102030405'), v1, { base: 0x100 });
    expect(thrownBy(() => fromText(image, v2)).help).toContain('--kind raw');
    expect(fromText(image, v2, { kind: 'raw', missing: 'zero', unknown: 'drop', warnings: [] })).toEqual(
      bytesOf('0500 0100 030400 00'),
    );
  });
});
