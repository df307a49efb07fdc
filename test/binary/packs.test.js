import { describe, expect, it } from 'vitest';
import { BinaryStream } from '../../src/convert/read-binary.js';
import { dumpSink } from '../../src/convert/text.js';
import { bytesOf, fromText, schemaOf, toText, valuesOf } from '../helpers/convert.js';
import { frame, packHeader } from '../helpers/packs.js';
import { thrownBy } from '../helpers/tools.js';

const SOURCE = 'struct s { long n; char *name; };';
const RECORDS = ['[s]\nn = -2\nname = "hi"\n\n', '[s]\nn = 3\nname = null\n\n'];
const packOf = (text, target) => fromText(text, schemaOf(SOURCE, target && { target }), { kind: 'pack' });
const pack = packOf(RECORDS.join(''));

const SCHEMA_FRAME = frame(Buffer.from('%type s\n%struct s\n%  n: int64_t\n%  name: char*\n'));
const byHand = (...payloads) =>
  Buffer.concat([packHeader(1), SCHEMA_FRAME, ...[...payloads, ''].map((hex) => frame(bytesOf(hex)))]);

/** What has been printed by the time the input ends or fails. */
function streamed(bytes) {
  let text = '';
  const stream = new BinaryStream(
    {},
    dumpSink({ values: true }, (piece) => (text += Buffer.from(piece))),
  );
  try {
    for (const byte of bytes) stream.write(Uint8Array.of(byte));
    const beforeEnd = text;
    stream.end();
    return { text: beforeEnd };
  } catch (error) {
    return { text, error };
  }
}

describe('a pack', () => {
  it('has the bytes that its specification gives', () => {
    const first = '00000000 10000000 feffffffffffffff 02000000 00000000  01000000 03000000 686900';
    expect(pack).toEqual(byHand(first, '00000000 10000000 0300000000000000 00000000 00000000'));
  });

  it.each(['powerpc-linux', 'avr', 'x86_64-windows'])('is the same from %s', (target) => {
    expect(packOf(RECORDS.join(''), target)).toEqual(pack);
  });

  it('may have no records, and may be joined to another', () => {
    expect(packOf('')).toEqual(byHand());
    const joined = Buffer.concat([pack, packOf(''), pack]);
    expect(valuesOf(joined)).toBe(RECORDS.join('').repeat(2));
    expect(fromText(toText(joined))).toEqual(joined);
  });

  it('is printed record by record as it arrives', () => {
    expect(streamed(pack.subarray(0, -12))).toMatchObject({ text: RECORDS.join(''), error: { code: 'cut-short' } });
  });

  it('is refused wherever it is cut', () => {
    for (let size = 8; size < pack.length; size++)
      expect(thrownBy(() => toText(pack.subarray(0, size))).code).toBe('cut-short');
  });

  it('is refused whichever bit is flipped, after the sound records', () => {
    for (let bit = 64; bit < pack.length * 8; bit++) {
      const damaged = Buffer.from(pack);
      damaged[bit >> 3] ^= 1 << (bit & 7);
      const { text, error } = streamed(damaged);
      expect(error.code).toMatch(/^(bad-pack|version)$/);
      expect(error.place.offset).toBeLessThanOrEqual(bit >> 3);
      expect(text).toBe(RECORDS.slice(0, (bit >> 3 >= pack.length - 12) + (bit >> 3 >= pack.length - 48)).join(''));
    }
  });

  it('of a newer version says so', () =>
    expect(thrownBy(() => toText(packHeader(3)))).toMatchObject({ code: 'version', help: 'upgrade structdump' }));

  it.each([
    ['a pointer to nothing', '00000000 10000000 0000000000000000 05000000 00000000'],
    ['a pointer to another type', '00000000 10000000 0000000000000000 01000000 00000000'],
    ['an object of the wrong size', '00000000 08000000 0000000000000000'],
    ['a string with no end', '00000000 10000000 0000000000000000 02000000 00000000 01000000 01000000 68'],
    ['an object that nothing reaches', '00000000 10000000 0000000000000000 00000000 00000000 01000000 01000000 00'],
  ])('is refused for %s, though its checksums are right', (_name, hex) =>
    expect(thrownBy(() => toText(byHand(hex))).code).toBe('bad-pack'),
  );

  it('cannot have a count in a union member that it does not keep', () => {
    const source = 'struct s { union { uint16_t raw; uint8_t low; } h; uint8_t d[]; };';
    const packWith = (count) =>
      fromText('[s]\nh.raw = 1\nd = x"07"\n', schemaOf(source, { hints: [`s.d count=${count}`] }), { kind: 'pack' });
    expect(thrownBy(() => packWith('h.low')).code).toBe('unsupported');
    expect(valuesOf(packWith('h.raw&255'))).toContain('d = x"07"');
  });

  it('numbers the strings of a flexible array of pointers as any other strings', () => {
    const schema = schemaOf('struct s { uint8_t n; char *argv[]; };', { hints: ['s.argv count=n'] });
    const text = '[s]\nn = 1\nargv[0] = "x"\n\n';
    const bytes = fromText(text, schema, { kind: 'pack' });
    expect(bytes.includes(bytesOf('01000000 02000000 7800'))).toBe(true);
    expect(valuesOf(bytes)).toBe(text);
  });
});
