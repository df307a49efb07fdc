import { readFileSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { cli } from '../helpers/cli.js';
import { bytesOf, fromText, hexOf, schemaOf, toText, valuesOf } from '../helpers/convert.js';
import { scratch, thrownBy } from '../helpers/tools.js';

const base = 0x1000;
const HEADER = `#include <stdint.h>
  struct hdr { uint8_t kind, len; };
  struct temp { int16_t t; };
  struct pos { uint8_t x, y, z; };
  struct __attribute__((packed)) msg { uint8_t kind, len; union { uint8_t small; uint32_t large; } u; };
  struct blob { uint8_t len; uint8_t data[]; };
  struct end { uint32_t crc; };`;
const crcOf = (hex) => hexOf(new Uint8Array(Uint32Array.of(crc32(bytesOf(hex))).buffer));

/** Each has its options, then its bytes with `V` for the one that `path` names. */
const CASES = {
  'a choice in a group': [
    '(hdr, temp|pos|bytes[hdr.len])[]',
    ['temp when=hdr.kind==1', 'pos when=hdr.kind==2'],
    (v) => `0102d700 0900 0203${v}0203 0702aabb`,
    '[5].x',
  ],
  'records shorter than their type': [
    'msg[]',
    ['msg size=2+len', 'msg.u select=kind:1=small,2=large'],
    (v) => `0101${v} 020478563412 010109`,
    '[0].u.small',
  ],
  'aligned records': ['pos[]', ['pos align=4'], (v) => `010203cc ${v}050600 070809`, '[1].x'],
  'erased slots': ['pos[5], temp', ['pos erased=0xff'], (v) => `ffffff ${v}0203 ffffff 040506 ffffff d700`, '[0].x'],
  'a checksum across records': [
    'hdr, pos[hdr.len], end',
    ['end.crc checksum=crc32(hdr..pos)'],
    (v) => `0002010203${v}0506${crcOf(`0002010203${v}0506`)}`,
    '[2].x',
  ],
};

function set(type, hints, hex, ...assignments) {
  const cwd = scratch({ 'log.h': HEADER, log: bytesOf(hex) });
  const options = [
    '--schema',
    'log.h',
    '--type',
    type,
    '--base',
    `${base}`,
    ...hints.flatMap((hint) => ['--hint', hint]),
  ];
  const { errors } = cli(['set', 'log', ...assignments, ...options], { cwd });
  return errors || hexOf(readFileSync(`${cwd}/log`));
}

describe.each(Object.entries(CASES))('an image with %s', (_name, [type, hints, hexWith, path]) => {
  const schema = schemaOf(HEADER, { type, hints });
  const [bytes, edited] = [bytesOf(hexWith('2a')), bytesOf(hexWith('63'))];

  it('has the records that a raw file has, and returns exactly', () => {
    expect(valuesOf(bytes, schema, { base })).toBe(valuesOf(bytes, schema));
    expect(fromText(toText(bytes, schema, { base }))).toEqual(bytes);
  });

  it('is edited in place, through text and by set', () => {
    expect(
      fromText(toText(bytes, schema, { base }).replace('= 42', '= 99'), undefined, { fixChecksums: true }),
    ).toEqual(edited);
    expect(set(type, hints, hexWith('2a'), `${path}=99`)).toBe(hexOf(edited));
  });
});

describe('the records of an image', () => {
  it('may all be erased', () => {
    const schema = schemaOf(HEADER, { type: 'pos[]', hints: ['pos erased=0xff'] });
    const bytes = Buffer.alloc(3000, 0xff);
    expect([valuesOf(bytes, schema, { base }), fromText(toText(bytes, schema, { base }))]).toEqual(['', bytes]);
  });

  it('are one for a lone type, with a warning where its hints suggest a log', () => {
    const warnings = [];
    const schema = schemaOf(HEADER, { type: 'pos', hints: ['pos align=4'] });
    expect(valuesOf(bytesOf('01020300 04050600'), schema, { base, warnings })).toBe(
      valuesOf(bytesOf('01020300'), schema, { base }),
    );
    expect(warnings).toEqual([expect.stringContaining('room for more of pos')]);
  });

  it('warn of a wrong checksum across them, in both directions', () => {
    const [type, hints, hexWith] = CASES['a checksum across records'];
    const warnings = [];
    fromText(
      toText(bytesOf(hexWith('2a')).fill(9, 0, 1), schemaOf(HEADER, { type, hints }), { base, warnings }),
      undefined,
      { warnings },
    );
    expect(warnings).toEqual(Array(2).fill(expect.stringContaining('wrong checksum: crc')));
  });

  it('end at what no choice fits only with --tail', () => {
    const schema = schemaOf(HEADER, { type: 'pos|hdr', hints: ['pos when=x==1', 'hdr when=kind==2'] });
    const run = schemaOf(HEADER, { type: '(pos|hdr)[]', hints: schema.options.hints });
    const bytes = bytesOf('010203 0207 999999');
    expect(valuesOf(bytes, schema, { base })).toBe('[pos]\nx = 1\ny = 2\nz = 3\n\n');
    expect(thrownBy(() => toText(bytes, run, { base }))).toMatchObject({
      code: 'no-choice',
      message: expect.stringContaining('0x1005'),
      help: expect.stringContaining('--tail'),
    });
    const warnings = [];
    expect([fromText(toText(bytes, run, { base, tail: true, warnings })), warnings.length]).toEqual([bytes, 1]);
  });

  it('cannot be moved, lengthened or taken out by an edit', () => {
    const counted = toText(
      bytesOf('020a0b 010c'),
      schemaOf(HEADER, { type: 'blob[]', hints: ['blob.data count=len'] }),
      { base },
    );
    expect(thrownBy(() => fromText(counted.replace('len = 2', 'len = 1').replace('0a 0b', '0a'))).code).toBe('no-room');
    const [type, hints] = CASES['records shorter than their type'];
    expect(set('msg', hints, '01012a 11223344', 'kind=2', 'len=4', 'u.large=1')).toContain('error[no-room]');
    const short = toText(bytesOf('01012a 010109'), schemaOf(HEADER, { type, hints }), { base });
    expect(thrownBy(() => fromText(short.replace(/\[msg\][^[]*?small = 9\n/, ''))).code).toBe('no-room');
  });
});
