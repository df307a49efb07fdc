// Each hint that changes how a value is shown, in each form that values are exported in.
import { describe, expect, it } from 'vitest';
import { decode, toText } from '../../src/index.js';
import { cliOk, cliProcess, ROOT } from '../helpers/cli.js';
import { bytesOf } from '../helpers/convert.js';
import { fileArguments, load, parseLines } from './helpers.js';

const PRELUDE = '#define MODE_HEAT 1\n#define MODE_COOL 2\n';

function formsOf(members, hints, hex, options = {}) {
  const schema = load(`${PRELUDE}struct s { ${members} };`, {
    hints,
    target: 'arm-none-eabi',
    type: options.type ?? 's',
  });
  const all = { schema, base: options.base };
  const text = (format) => toText(bytesOf(hex), { ...all, format });
  return {
    json: text('json').trimEnd(),
    csv: text('csv').split('\r\n').slice(0, -1),
    decoded: decode(bytesOf(hex), all),
    dot: text('dot').replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code)),
  };
}

describe('a member v', () => {
  const digits = (text) => Buffer.from(text).toString('hex');

  // The member, its hint and bytes; then its JSON, CSV, JavaScript value and text.
  it.each([
    ['uint8_t v', 'enum=MODE_*', '02', '"MODE_COOL"', 'MODE_COOL', 'MODE_COOL', 'MODE_COOL'],
    ['uint8_t v', 'enum=MODE_*', '07', '"7"', '7', 7, '7'],
    ['int16_t v', 'scale=0.1 unit=degC', '29ff', '-21.5', '-21.5', -21.5, '-21.5  # degC'],
    ['uint8_t v', 'bias=-40', '32', '10.0', '10.0', 10, '10.0'],
    ['uint8_t v', 'scale=1/3', '01', '0.3', '0.3', 0.3, '0.3'],
    ['int64_t v', 'scale=0.5', '0300000000000000', '"1.5"', '1.5', '1.5', '1.5'],
    ['float v', 'unit=V', '0000c03f', '1.5', '1.5', 1.5, '1.5  # V'],
    ['uint16_t v', 'bcd', '2420', '2024', '2024', 2024, '2024'],
    ['uint8_t v', 'bcd', '1f', '"0x1f"', '0x1f', '0x1f', '0x1f'],
    ['uint64_t v', 'bcd', '99'.repeat(8), `"${'9'.repeat(16)}"`, '9'.repeat(16), 10n ** 16n - 1n, '9'.repeat(16)],
    ['char v[12]', 'digits=8', digits('00000002260\0'), '1200', '1200', 1200, '1200'],
    ['char v[4]', 'digits=10', digits(' 12 '), '12', '12', 12, '12 like " 00 "'],
    ['char v[3]', 'digits=10', digits('1,a'), '"\\"1,a\\""', '"""1,a"""', '"1,a"', '"1,a"'],
    ['char v[6]', 'pad=0x20', digits('A B   '), '"A B"', '"A B"', 'A B', '"A B"'],
    ['char v[4]', 'expect="RIFF"', digits('RIFF'), '"RIFF"', '"RIFF"', 'RIFF', '"RIFF"'],
    ['char v[8]', 'strings', digits('a=1\0b\0\0?'), '["a=1","b"]', '"[""a=1"",""b""]"', ['a=1', 'b'], '"a=1"'],
    ['char v[3]', 'strings', digits('a\0b'), '["a","b"]', '"[""a"",""b""]"', ['a', 'b'], '"b"'],
    ['char v[2]', 'strings', '0041', '[]', '"[]"', [], '[]'],
  ])('%s with %s, holding %s', (member, hint, hex, json, csv, value, text) => {
    expect(formsOf(`${member};`, [`s.v ${hint}`], hex)).toEqual({
      json: `{"v":${json}}`,
      csv: ['v', csv],
      decoded: [{ v: value }],
      dot: expect.stringContaining(`>${text}</td>`),
    });
  });
});

it('a style applies to each element', () => {
  expect(formsOf('int8_t v[2];', ['s.v scale=0.5'], '01ff')).toMatchObject({
    json: '{"v":[0.5,-0.5]}',
    csv: ['v[0],v[1]', '0.5,-0.5'],
  });
});

it('a fixed array with a count has the elements in use, and in CSV all its columns', () => {
  const members = 'uint8_t n; struct { int8_t a, b; } v[2]; uint8_t raw[2]; char t[2];';
  expect(
    formsOf(members, ['s.v count=n', 's.raw count=n', 's.t count=n'], '01 0102ffff 03ff 4142 00 ffffffff ffff 4142'),
  ).toMatchObject({
    json: '{"n":1,"v":[{"a":1,"b":2}],"raw":"03","t":"A"}\n{"n":0,"v":[],"raw":"","t":""}',
    csv: ['n,v[0].a,v[0].b,v[1].a,v[1].b,raw,t', '1,1,2,,,"03","A"', '0,,,,,"",""'],
    decoded: [
      { n: 1, v: [{ a: 1, b: 2 }], raw: Uint8Array.of(3), t: 'A' },
      { n: 0, v: [], raw: new Uint8Array(0), t: '' },
    ],
  });
});

it('a union has the member that show= names', () => {
  expect(formsOf('union { uint8_t all[2]; int8_t low; } u;', ['s.u show=low'], 'ff01')).toMatchObject({
    json: '{"u":{"low":-1}}',
    csv: ['u.low', '-1'],
    decoded: [{ u: { low: -1 } }],
  });
});

it('an array with until= has its last element, in line or behind a pointer', () => {
  expect(formsOf('int8_t a, v[];', ['s.v until=zero'], '01 0500 02 00').json).toBe(
    '{"a":1,"v":[5,0]}\n{"a":2,"v":[0]}',
  );
  const behind = formsOf('int16_t *v;', ['s.v until=zero'], '04010000 0500 0600 0000 0700', { base: 0x100 });
  expect([JSON.parse(behind.json).v, behind.decoded[0].v]).toEqual([
    [5, 6, 0],
    [5, 6, 0],
  ]);
});

it('a pointer keeps the bits outside its mask', () => {
  const hints = ['s.next mask=0xfffffffc', 's.t mask=0xfffffffc'];
  const { json, csv, decoded } = formsOf(
    'struct s *next; char *t;',
    hints,
    '09010000 12010000 00000000 00000000 4100',
    { base: 0x100 },
  );
  const [first, second] = parseLines(json);
  expect(first).toMatchObject({ next: `${second['@id']} | 0x1`, t: { '@to': 'A', '@tag': '0x2' } });
  expect(csv[1]).toContain(`#${second['@id'].slice(1)} | 0x1,"{""@to"":""A"",""@tag"":""0x2""}"`);
  expect(decoded).toEqual([{ next: { '@to': { next: null, t: null }, '@tag': 1n }, t: { '@to': 'A', '@tag': 2n } }]);
});

describe('records that differ', () => {
  const header = 'struct hdr { uint8_t kind, len; }; struct temp { int8_t v; };';
  const hints = ['temp when=hdr.kind==1', 'hdr erased=0xff'];
  const type = '(hdr, temp|bytes[hdr.len])[]';
  const log = bytesOf('0101 15  ffff  0202 abcd  0300  0101 16');
  const options = { schema: load(header, { type, hints }) };

  it('have a row each, with its type, and erased slots have none', () => {
    const rows = [
      { kind: 1, len: 1 },
      { v: 21 },
      { kind: 2, len: 2 },
      { value: 'abcd' },
      { kind: 3, len: 0 },
      { value: '' },
    ];
    const types = ['hdr', 'temp', 'hdr', 'bytes', 'hdr', 'bytes'];
    expect(parseLines(toText(log, { ...options, format: 'json', records: '..5' }))).toEqual(
      rows.map((row, index) => ({ '@type': types[index], ...row })),
    );
    expect(
      toText(log, { ...options, format: 'csv' })
        .split('\r\n')
        .slice(0, 5),
    ).toEqual([
      ...['(type),hdr.kind,hdr.len,temp.v,bytes.value', 'hdr,1,1,,', 'temp,,,21,', 'hdr,2,2,,', 'bytes,,,,"ab cd"'],
    ]);
    expect(toText(log, { ...options, format: 'dot' }).match(/\[label=/g)).toHaveLength(8);
    expect(decode(log, options).slice(3, 6)).toEqual([
      { value: Uint8Array.of(0xab, 0xcd) },
      rows[4],
      { value: new Uint8Array(0) },
    ]);
  });

  it('answer get, whose --last counts the records that have the member', () => {
    const args = [...fileArguments(header, log), '--type', type, ...hints.flatMap((hint) => ['--hint', hint])];
    expect(cliOk(['get', ...args, 'kind', '--last', '2']).text).toBe('3\n1\n');
    expect(cliOk(['get', ...args, 'bytes.value', '--where', 'hdr.len > 0']).text).toBe('abcd\n');
  });

  it('show no member of a union that a short record has no room for', () => {
    const members = 'uint8_t len; union { uint8_t a; uint32_t b; } __attribute__((packed)) u;';
    expect(formsOf(members, ['s size=len', 's.u select=len:2=a,5=b'], '0207 01')).toMatchObject({
      json: '{"len":2,"u":{"a":7}}\n{"len":1,"u":{}}',
      csv: ['len,u.a,u.b', '2,7,', '1,,'],
      decoded: [
        { len: 2, u: { a: 7 } },
        { len: 1, u: {} },
      ],
    });
  });
});

it('get and --only name one of several strings, and get gives digits as a number', () => {
  const args = fileArguments('struct s { char env[8], size[4]; };', 'a=1\0b=2\0 12 ');
  const flags = [...args, '--hint', 's.env strings', '--hint', 's.size digits=10'];
  expect(cliOk(['get', ...flags, 'env[1]', 'size', 'env']).text).toBe('b=2\n12\na=1\nb=2\n');
  expect(cliOk(['to-text', ...flags, '--only', 'env[1]']).text).toBe('[s]\nenv[1] = "b=2"\n\n');
  expect(
    cliOk(['to-text', ...flags, '--only', 'env[1]', '--where', 'env[0] == "a=1" && size == 12', '--format', 'json'])
      .text,
  ).toBe('{"env":{"1":"b=2"}}\n');
});

it.each(['json', 'csv', 'text'])('%s needs no generated code', (format) => {
  const args = ['to-text', `${ROOT}samples/device-config/device.bin`, '--format', format, '--where', 'net.port == 80'];
  const env = { ...process.env, NODE_OPTIONS: '--disallow-code-generation-from-strings' };
  expect(cliProcess(args, { env })).toMatchObject({ status: 0, text: cliOk(args).text });
});
