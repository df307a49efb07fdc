import { crc32 } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { BinaryStream } from '../../src/convert/read-binary.js';
import { dumpSink } from '../../src/convert/text.js';
import { collect } from '../../src/support/byte-buffer.js';
import { lifelikeBytes, mutateBytes, mutateText, runs, seededRandom } from '../helpers/arbitrary.js';
import { bytesOf, fromText, hexOf, outcomeOf, schemaOf, toText, valuesOf } from '../helpers/convert.js';
import { thrownBy } from '../helpers/tools.js';

const SOURCE = `
struct hdr { uint8_t tag, len; };
struct temp { int16_t t; };
struct pos { int8_t x, y; };
struct tail { uint8_t crc[0]; uint32_t sum; };
struct live { uint8_t tag, len; union { int16_t t; struct { int16_t x, y, z; } pos; } u; };
struct blob { uint8_t tag, len, data[]; };
struct body { uint8_t first, data[]; };
struct slot { uint16_t id, value; };
struct file { uint32_t crc; uint8_t count, spare[3]; };
struct v1 { uint8_t version, gain; };
struct v2 { uint8_t version, gain; uint16_t baud; };
struct v3 { uint8_t version, mode; uint16_t baud, gain; };
`;

const load = (type, ...hints) => schemaOf(SOURCE, { type, hints });
const word = (value) => hexOf(new Uint8Array(Uint32Array.of(value).buffer));
const crcOf = (hex) => word(crc32(bytesOf(hex)));

const TAGGED = ['(hdr, temp|pos|bytes[hdr.len])[]', 'temp when=hdr.tag==1', 'pos when=hdr.tag==2'];
const LIVE = ['live', 'live size=len+2', 'live.u select=tag:1=t,2=pos'];
const VERSIONS = ['v1|v2', 'v1.version expect=1', 'v2 when=version==2'];
const CHUNKS = ['(hdr, bytes[hdr.len], tail)[]', 'tail.sum checksum=crc32(hdr.len..bytes)'];
const WHOLE = ['file, slot[file.count]', 'file.crc checksum=crc32(..slot)'];

/** Each is a name, the type and hints, a file, and its text with one line for each section. */
const FILES = [
  ['a choice', TAGGED, '0102 1500 0900 0202 07f8', 'hdr 1 2|temp 21|hdr 9 0|bytes x""|hdr 2 2|pos 7 -8'],
  ['a live member', LIVE, '0102 1500 0206 070008000900', 'live 1 2 21|live 2 6 7 8 9'],
  ['an unknown tag', LIVE, '0701 aa 0700', 'live 7 1 ~2 x"aa"|live 7 0'],
  ['more than sizeof', LIVE, '0108 1500 00000000bbcc', 'live 1 8 21|~pad x"bb cc"'],
  ['a filled array', ['blob', 'blob size=len'], '0104aabb 0202', 'blob 1 4 x"aa bb"|blob 2 2 x""'],
  ['a count and a size', ['blob', 'blob size=6', 'blob.data count=len'], '0101aa000000', 'blob 1 1 x"aa"'],
  ['an earlier count', ['(hdr, body)[]', 'body.data count=hdr.len-1'], '0003 010203', 'hdr 0 3|body 1 x"02 03"'],
  [
    'alignment',
    ['blob', 'blob align=4', 'blob.data count=len'],
    '0101aacc 0200',
    'blob 1 1 x"aa"|~pad x"cc"|blob 2 0 x""|~unpadded x""',
  ],
  [
    'erased slots',
    ['slot', 'slot erased=0xff'],
    'ffffffff 0100ffff ffffffff ffff',
    '~erased x"ff ff ff ff"|slot 1 65535|~erased x"ff ff ff ff ff ff"',
  ],
  [
    'counted slots',
    ['slot[2], pos', 'slot erased=0xff'],
    '01000200 ffffffff ffff',
    'slot 1 2|~erased x"ff ff ff ff"|pos -1 -1',
  ],
  [
    'an erased run',
    ['blob', 'blob erased=0xff align=2', 'blob.data count=len'],
    '0101aaff ffffffff 0200',
    'blob 1 1 x"aa"|~erased x"ff ff ff ff"|blob 2 0 x""',
  ],
  [
    'erased space after a group',
    [...TAGGED, 'hdr erased=0xff'],
    'ffff 0102 1500 ffffff',
    '~erased x"ff ff"|hdr 1 2|temp 21|~erased x"ff ff ff"',
  ],
  ['versions', VERSIONS, '0105 02068025 0107', 'v1 1 5|v2 2 6 9600|v1 1 7'],
  ['a sentinel', ['pos[until pos.x==0], temp'], '0102 0003 1500', 'pos 1 2|pos 0 3|temp 21'],
  [
    'a name as sentinel',
    ['(hdr, chars[hdr.len])[until chars.value=="END"]'],
    '000141 0004454e4400',
    'hdr 0 1|chars "A"|hdr 0 4|chars "END\\x00"',
  ],
  ['groups in groups', ['(hdr, (pos, temp)[hdr.len])[]'], '0000 0001 0102 1500', 'hdr 0 0|hdr 0 1|pos 1 2|temp 21'],
  ['the rest', ['hdr, bytes[]'], '0102 aabbcc', 'hdr 1 2|bytes x"aa bb cc"'],
  ['a checksum in a group', CHUNKS, `0101aa${crcOf('01aa')} 0200${crcOf('00')}`],
  ['a checksum ahead of its records', WHOLE, `${crcOf('02000000 0100020003000400')} 02000000 0100020003000400`],
  [
    'a checksum in a short record',
    [...LIVE, 'live.tag checksum=xor8(..)'].with(2, 'live.u select=len:2=t,6=pos'),
    '1702 1500',
    'live 23 2 21',
  ],
];

const brief = (text) =>
  text
    .replace(/^%.*\n/gm, '')
    .trim()
    .split(/\n\n+/)
    .map((section) => section.replace(/^\[(\w+)\]|^[a-z][\w.]* = |(?<=^~\w+) =/gm, '$1').replaceAll('\n', ' '))
    .join('|');

function textInPieces(bytes, schema, size, options) {
  return collect((output) => {
    const stream = new BinaryStream({ kind: 'raw', schema: () => schema, warn() {}, ...options }, dumpSink({}, output));
    for (let at = 0; at < bytes.length; at += size) stream.write(bytes.subarray(at, at + size));
    stream.end();
  }).toString();
}

describe.each(FILES)('a file with %s', (_, flags, hex, expected) => {
  const [schema, bytes] = [load(...flags), bytesOf(hex)];

  it('reads, whole or byte by byte, and returns by both routes', () => {
    const text = toText(bytes, schema);
    if (expected !== undefined) expect(brief(text)).toBe(expected);
    expect(textInPieces(bytes, schema, 1)).toBe(text);
    for (const isPlain of [false, true]) expect(fromText(text, undefined, { isPlain })).toEqual(bytes);
  });

  it('keeps its values through a pack', () => {
    const pack = fromText(toText(bytes, schema), undefined, { kind: 'pack', warnings: [] });
    expect(valuesOf(pack)).toBe(valuesOf(bytes, schema));
    expect(fromText(toText(pack))).toEqual(pack);
    expect(valuesOf(fromText(toText(pack), schema, { kind: 'raw' }), schema)).toBe(valuesOf(bytes, schema));
  });

  it('returns exactly however it is damaged, unless it is refused', () => {
    const { numRuns, seed } = runs(40);
    let accepted = 0;
    for (let run = 0; run < numRuns; run++) {
      const random = seededRandom(seed * 1_000_003 + run);
      const input = mutateBytes(Buffer.concat([bytes, random(2) ? bytes : lifelikeBytes(random(9), random)]), random);
      const options = { kind: 'raw', tail: run % 2 === 0, warnings: [] };
      let text;
      try {
        text = toText(input, schema, options);
      } catch (error) {
        expect(['file-size', 'count-mismatch', 'no-choice'], error.stack).toContain(error.code);
        continue;
      }
      accepted++;
      expect(textInPieces(input, schema, 1 + random(5), options), hexOf(input)).toBe(text);
      expect(outcomeOf(text), text).toMatchObject({ bytes: hexOf(input) });
      const edited = mutateText(text, random, text.indexOf('\n\n'));
      expect(outcomeOf(edited), edited).toEqual(outcomeOf(edited, { isPlain: true }));
    }
    expect(accepted).toBeGreaterThan(0);
  });
});

describe('bad input is an error with the offset, the record and the values that decided', () => {
  it.each([
    [VERSIONS, '0105 0906', 'no-choice', 2, 'no type fits record 1, which has version = 9'],
    [LIVE, '0102 1500 0202 0700', 'count-mismatch', 4, 'len+2 is 4, with len = 2, but record 1, a live, needs 8 bytes'],
    [['blob', 'blob size=len'], '0100', 'count-mismatch', 0, 'len is 0, but record 0, a blob, needs 2 bytes'],
    [['blob', 'blob size=len-3'], '0100', 'count-mismatch', 0, 'len-3 is -3, with len = 0'],
    [TAGGED, '0905 aa', 'file-size', 2, 'hdr.len is 5, so record 1, a bytes, takes 5 bytes, of which 1 are there'],
    [['pos[until pos.x==0]'], '0102', 'file-size', 2, 'pos.x==0 never holds'],
    [['body', 'body.data until=zero'], '010203', 'file-size', 0, 'in record 0, a body, no element of data is zero'],
    [['hdr, (bytes[hdr.len])[]'], '0100 aa', 'count-mismatch', 2, 'takes no bytes, with hdr.len = 0'],
    [['hdr, (pos[hdr.len])[]'], '0100 aa', 'count-mismatch', 2, 'takes no bytes, with hdr.len = 0'],
  ])('%j on %s', (flags, hex, code, offset, words) => {
    const error = thrownBy(() => toText(bytesOf(hex), load(...flags)));
    expect(error).toMatchObject({ code, place: { offset }, message: expect.stringContaining(words) });
  });

  it('and --tail keeps the rest, and says how much that is', () => {
    const [warnings, bytes] = [[], bytesOf('0105 0906 07')];
    const text = toText(bytes, load(...VERSIONS), { tail: true, warnings });
    expect(brief(text)).toBe('v1 1 5|~tail x"09 06 07"');
    expect(warnings).toEqual([expect.stringContaining('the last 3 bytes')]);
    expect(fromText(text)).toEqual(bytes);
  });

  it('and --tail says when it holds the whole file', () => {
    const warnings = [];
    expect(valuesOf(bytesOf('01'), load('pos'), { tail: true, warnings })).toBe('');
    expect(warnings).toEqual([expect.stringContaining('no record was read')]);
  });
});

describe('text that would not read back is refused', () => {
  it.each([
    [TAGGED, '[hdr]\ntag = 9\nlen = 1\n[bytes]\nvalue = x"aa bb"', 'count-mismatch', 'hdr.len = 2'],
    [['blob', 'blob size=len*2'], '[blob]\ntag = 1\nlen = 1\ndata = x"aa bb"', 'count-mismatch', 'len = 2'],
    [LIVE, '[live]\ntag = 2\nlen = 2\nu.pos.x = 0\nu.pos.y = 0\nu.pos.z = 0', 'count-mismatch', 'len = 6'],
    [TAGGED, '[hdr]\ntag = 1\nlen = 2\n[pos]\nx = 1\ny = 2', 'no-choice', 'read back as a temp'],
    [TAGGED, '[hdr]\ntag = 1\nlen = 2', 'count-mismatch', 'calls for 1 of temp|pos|bytes'],
    [['slot', 'slot erased=0xff'], '[slot]\nid = 65535\nvalue = 65535', 'value-range', 'erased'],
    [['slot', 'slot erased=0xff'], '~erased = x"ff"\n[slot]\nid = 1\nvalue = 1', 'count-mismatch', 'whole slots'],
    [['slot'], '~erased = x"ff"', 'wrong-section', 'erased='],
  ])('%j: %j', (flags, text, code, words) => {
    const error = thrownBy(() => fromText(text, load(...flags), { fixChecksums: true, warnings: [] }));
    expect(error.code).toBe(code);
    expect(`${error.message} ${error.help}`).toContain(words);
  });
});

describe('a checksum across records', () => {
  it.each([
    [CHUNKS, `0101aa${crcOf('01aa')}`, 'x"aa"', 'x"bb"', `0101bb${crcOf('01bb')}`],
    [
      WHOLE,
      `${crcOf('0100000001000200')}0100000001000200`,
      'id = 1',
      'id = 5',
      `${crcOf('0100000005000200')}0100000005000200`,
    ],
  ])('%j is checked, and fixed', (flags, hex, before, after, fixed) => {
    const [schema, warnings] = [load(...flags), []];
    const text = toText(bytesOf(hex), schema).replace(before, after);
    toText(fromText(text, undefined, { warnings }), schema, { warnings });
    expect(warnings).toEqual(Array(2).fill(expect.stringContaining('wrong checksum')));
    expect(hexOf(fromText(text, undefined, { fixChecksums: true }))).toBe(fixed);
  });
});

describe('a sequence that cannot hold is refused', () => {
  it.each([
    [['(hdr, pos[])[]'], 'usage', 'nothing can follow'],
    [['hdr, bytes'], 'usage', 'takes a length'],
    [['pos[2]|temp'], 'usage', 'whole choice'],
    [['bytes[hdr.len], hdr'], 'usage', 'earlier type'],
    [['temp', 'temp when=hdr.tag==1'], 'bad-hint', 'hdr is not a type of the sequence'],
    [['hdr, slot[]', 'slot.id checksum=sum8(hdr..)'], 'bad-hint', 'one group'],
  ])('%j', (flags, code, words) => {
    const error = thrownBy(() => toText(Buffer.alloc(0), load(...flags)));
    expect(error.code).toBe(code);
    expect(`${error.message} ${error.help}`).toContain(words);
  });
});

it.each(['v3.version expect=3', 'v3 when=version==3'])(
  'migrates each of several versions to the newest, under %s',
  (hint) => {
    const text = toText(bytesOf('0105 02068025'), load(...VERSIONS));
    const bytes = fromText(text, load('v3', hint), { missing: 'zero', warnings: [] });
    expect(bytes).toEqual(bytesOf('0300 0000 0500  0300 8025 0600'));
  },
);
