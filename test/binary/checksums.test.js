import { describe, expect, it } from 'vitest';
import { bytesOf, fromText, schemaOf, toText } from '../helpers/convert.js';

describe('the checksum hint', () => {
  const frame = schemaOf('struct s { char text[9]; uint16_t crc; };', {
    hints: ['s.crc endian=big checksum=crc16-xmodem(text..text)'],
  });
  const DIGITS = '31 32 33 34 35 36 37 38 39';

  it('is quiet about a right value', () => {
    expect(fromText(toText(bytesOf(`${DIGITS} 00 31 c3`), frame))).toEqual(bytesOf(`${DIGITS} 00 31 c3`));
  });

  it('warns of a wrong value, which survives a round trip', () => {
    const [bytes, warnings] = [bytesOf(`${DIGITS} 00 12 34`), []];
    expect(fromText(toText(bytes, frame, { warnings }), undefined, { warnings })).toEqual(bytes);
    expect(warnings).toEqual(Array(2).fill('wrong checksum: crc is 0x1234, but what it covers gives 0x31c3'));
  });

  it.each([
    ['covers padding', 'uint8_t a; uint16_t b; uint8_t sum;', ['sum checksum=sum(a..b)'], '01 10 02 00 @13 00'],
    ['counts itself as zero', 'uint8_t a, sum, b;', ['sum checksum=sum(a..b)'], '01 @03 02'],
    [
      'is computed after one that it covers',
      'uint8_t all, a, one;',
      ['all checksum=sum(a..one)', 'one checksum=xor(a..a)'],
      '@0a 05 @05',
    ],
    ['covers a flexible array', 'uint8_t sum, n, d[];', ['d count=n', 'sum checksum=sum(n..d)'], '@09 02 03 04'],
    ['holds for each element', 'struct { uint8_t a, x; } e[2];', ['e.x checksum=xor(a..a)'], '07 @07 09 @09'],
  ])('%s', (_, members, hints, layout) => {
    const schema = schemaOf(`struct s { ${members} };`, { hints: hints.map((hint) => `s.${hint}`) });
    const text = toText(bytesOf(layout.replace(/@../g, 'ee')), schema, { warnings: [] });
    expect(fromText(text, undefined, { fixChecksums: true })).toEqual(bytesOf(layout.replaceAll('@', '')));
  });
});
