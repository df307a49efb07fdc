import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { encode, loadSchema } from '../../src/index.js';
import { cli, cliOk } from '../helpers/cli.js';
import { bytesOf, hexOf, schemaOf } from '../helpers/convert.js';
import { lacks, runTool, scratch, thrownBy } from '../helpers/tools.js';
import { exported, imported } from './helpers.js';

const HEADER = 'struct __attribute__((packed)) s { char id[4]; unsigned long long n; float x; _Bool ok; };';
const schema = schemaOf(HEADER);

// "007", 2^53 + 1, 1.5 and true; then "é", 2, -0.25 and false.
const BYTES = bytesOf('30303700 0100000000002000 0000c03f 01  c3a90000 0200000000000000 000080be 00');
const N = '9007199254740993';
const CSV = `id,n,x,ok\r\n007,${N},1.5,true\r\né,2,-0.25,false\r\n`;
const [FIRST, SECOND] = [`{"id":"007","n":"${N}","x":1.5,"ok":true}`, '{"id":"é","n":"2","x":-0.25,"ok":false}'];

describe('the same records are read from', () => {
  it.each([
    ['json', 'JSON Lines', `${FIRST}\n${SECOND}\n`],
    ['json', 'one array', `[${FIRST},${SECOND}]`],
    [
      'json',
      'objects over many lines',
      [FIRST, SECOND].map((each) => JSON.stringify(JSON.parse(each), null, 2)).join('\r\n'),
    ],
    [
      'json',
      'other orders, bare wide numbers and escapes',
      `{"ok": 1, "n": ${N}, "x": 15e-1, "id": "007"} {"id": "\\u00e9", "n": 2.0, "x": "-0.25", "ok": false}`,
    ],
    ['json', 'UTF-16', Buffer.from(`\ufeff${FIRST}\r\n${SECOND}`, 'utf16le')],
    ['csv', 'plain cells', CSV],
    ['csv', 'a BOM, LF and no last line end', `\ufeff${CSV.replaceAll('\r', '').trimEnd()}`],
    ['csv', 'CR', CSV.replaceAll('\n', '')],
    ['csv', 'UTF-16 with tabs', Buffer.from(`\ufeff${CSV.replaceAll(',', '\t')}`, 'utf16le')],
    ['csv', 'semicolons and decimal commas', CSV.replaceAll(',', ';').replaceAll('.', ',')],
    ['csv', 'sep=', `sep=|\r\n${CSV.replaceAll(',', '|')}`],
    ['csv', 'a title, empty rows and empty columns', `Units, by id\n,,,,\n${CSV.replaceAll('\r\n', ',\n\n,,,,\n')}`],
    ['csv', 'other orders and cases', `OK,X,N,Id\nTRUE,1.50,${N},"007"\nFALSE,"-0,25",002,é\n`],
    ['csv', 'a table that was typed', `id, n, x, ok\n007, ${N}, 1.5, true\n"é",  2, -0.25, false\n`],
  ])('%s: %s', (format, _name, text) => {
    for (const chunk of [1, 1000]) expect(imported(text, schema, format, { chunk })).toEqual(BYTES);
  });

  it.skipIf(lacks('python3'))('what Python makes of them', () => {
    const convert = (program) =>
      runTool(
        'python3',
        ['-c', `import csv, json, sys\nrows = [json.loads(line) for line in sys.stdin.buffer]\n${program}`],
        { input: exported(BYTES, schema, 'json'), env: { ...process.env, PYTHONUTF8: '1' } },
      );
    const json = convert(
      "json.dump([{**row, 'n': int(row['n'])} for row in rows], sys.stdout, indent=1, sort_keys=True)",
    );
    const csv = convert('out = csv.DictWriter(sys.stdout, sorted(rows[0])); out.writeheader(); out.writerows(rows)');
    expect([imported(json, schema, 'json'), imported(csv, schema, 'csv')]).toEqual([BYTES, BYTES]);
  });
});

describe('a fault is named with its place', () => {
  const row = (cells) => `${CSV}\r\n${cells}\r\n`;
  it.each([
    [
      'csv',
      row('a,1.23E+15,0,true'),
      'value-type',
      5,
      3,
      'rounded, so it is not taken for the integer n (row 5, column B: n)',
    ],
    ['csv', row('a,"1,000",0,true'), 'value-type', 5, 3, 'thousands separator'],
    ['csv', row('a,1,"1,500",true'), 'value-type', 5, 5, 'thousands separator'],
    ['csv', 'id;n;x;ok\na;1;1.500;1\na;1;0,25;1\n', 'value-type', 3, 5, 'another decimal mark'],
    ['csv', 'id;n;x;ok\na;1;0,25;1\na;1;1.500;1\n', 'value-type', 3, 5, 'thousands separator'],
    ['csv', row('a,,0,true'), 'missing-member', 5, 3, 'no value for n (row 5, column B: n)'],
    ['csv', row('"a\nb",-1,0,true'), 'value-range', 6, 4, 'row 5, column B'],
    ['csv', row('abcde,1,0,true'), 'string-length', 5, 1, 'column A'],
    ['csv', row('a,1,0'), 'syntax', 5, 1, 'has 3 cells, but the header has 4'],
    ['csv', row('a,1,0,5,true'), 'syntax', 5, 1, 'has 5 cells'],
    ['csv', row('"a,1,0,true'), 'syntax', 5, 1, 'no closing quote'],
    ['csv', 'id,n,x,okay\na,1,0,1\n', 'unknown-member', 2, 7, 'no member okay'],
    ['csv', 'id,n,x,ok,n\na,1,0,1,1\n', 'repeated-member', 2, 9, 'column E'],
    ['csv', 'a,1,0,1\n', 'unknown-member', 1, 1, 'no row near the top'],
    ['csv', Buffer.from(CSV, 'latin1'), 'encoding', 3, 1, 'not UTF-8'],
    ['json', `${FIRST}\n${SECOND.replace('"2"', '1e+17')}`, 'value-type', 2, 15, 'may have been rounded'],
    ['json', `${FIRST}\n${SECOND.replace('-0.25', 'null')}`, 'value-type', 2, 23, 'null cannot be the value of x'],
    ['json', `${FIRST}\n${SECOND.replace('"x"', '"n"').replace('-0.25', '2')}`, 'repeated-member', 2, 23, '(record 2)'],
    ['json', FIRST.replace('"007"', '7'), 'value-type', 1, 7, 'a "string"'],
    ['json', `[${FIRST},\n${SECOND}`, 'cut-short', 2, 40, 'before the ]'],
    ['json', `${FIRST}\n${SECOND.slice(0, -1)}`, 'cut-short', 2, 39, 'the JSON ends'],
    ['json', `[${FIRST}\n${SECOND}]`, 'syntax', 2, 1, 'a comma or ]'],
    ['json', "{'id': 1}", 'syntax', 1, 2, 'double quotes'],
    ['json', `{"id":${'['.repeat(100)}${']'.repeat(100)}}`, 'limit', 1, 106, 'nesting'],
    ['json', `{"id":${'['.repeat(99)}${']'.repeat(99)}}`, 'value-type', 1, 8, 'id[0]'],
  ])('%s %j', (format, text, code, line, column, words) => {
    const error = thrownBy(() => imported(text, schema, format));
    expect(error).toMatchObject({ code, place: { line, column } });
    expect(error.message).toContain(words);
  });
});

describe.each(['json', 'csv'])('%s takes back', (format) => {
  const sequence = { type: '(h, t|bytes[h.len])[]', hints: ['t when=h.tag==1', 'h align=2'] };
  it.each([
    ['struct s { char t[6]; };', {}, '3d 31 2b 31 00 00  27 61 00 00 00 00  32 35 b0 ef bf bd  00 00 00 00 00 00'],
    ['struct s { int16_t t; };', { hints: ['s.t scale=0.1'] }, '29 ff 0a 00'],
    ['struct s { uint16_t t; };', { hints: ['s.t bcd'] }, '34 12 ff ff 00 00'],
    ['struct s { char t[4]; };', { hints: ['s.t digits=8'] }, '30 31 37 00  30 30 37 00  78 78 78 78'],
    ['struct s { char t[3]; };', { hints: ['s.t pad=0x20'] }, '41 20 20  20 20 20  41 42 43'],
    ['struct s { char t[5]; };', { hints: ['s.t strings'] }, '61 00 62 00 00  00 00 00 00 00  61 00 62 63 64'],
    ['struct s { int8_t n, v[2]; };', { hints: ['s.v count=n'] }, '01 07 00  02 07 08  00 00 00  01 09 00'],
    [
      'struct s { int8_t n; char v[2][2]; };',
      { hints: ['s.v count=n'] },
      '01 00 00 00 00  02 61 00 00 00  00 00 00 00 00',
    ],
    ['enum f { A = 1, B = 2 }; struct s { uint8_t f; };', { hints: ['s.f flags=f'] }, '00 03 41'],
    [
      'struct s { uint8_t k; union { char t[2]; int8_t n; } u; };',
      { hints: ['s.u select=k:0=t,1=n'] },
      '00 00 00  01 05 00  00 61 00',
    ],
    [
      'struct h { uint8_t tag, len; }; struct t { int16_t t; };',
      sequence,
      '01 02 15 00  09 02 aa bb  09 00  01 02 16 00',
    ],
  ])('%s %j', (source, options, hex) => {
    const own = schemaOf(source, options);
    for (const isPlain of [true, false])
      expect(imported(exported(bytesOf(hex), own, format), own, format, { isPlain })).toEqual(bytesOf(hex));
  });

  it('all rows but the first by the tuned route', () => {
    const many = Buffer.concat(Array(50).fill(BYTES));
    let slow = 0;
    expect(imported(exported(many, schema, format), schema, format, { onSlowRow: () => slow++ })).toEqual(many);
    expect(slow).toBe(1);
  });
});

it('a length that disagrees with its body is an error, whatever is fixed', () => {
  const own = schemaOf('struct h { uint8_t len; };', { type: '(h, bytes[h.len])[]' });
  const text = '{"@type":"h","len":1}\n{"@type":"bytes","value":"aabb"}';
  const error = thrownBy(() => imported(text, own, 'json', { fixChecksums: true, warnings: [] }));
  expect(error).toMatchObject({ code: 'count-mismatch', message: expect.stringContaining('2'), place: { line: 2 } });
});

it('encode takes our own JSON', () => {
  const source = 'enum f { A = 1 }; struct s { unsigned char f, m[2]; float x; char *p; struct s *next; };';
  const options = { file: 's.h', source, target: 'arm-linux', hints: ['s.f flags=f'] };
  const bytes = bytesOf('41 02 5e 00  000080ff 00100000 00000000');
  const rows = (text) =>
    text
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
  const [own, inner] = [loadSchema(options), schemaOf(source, options)];
  expect(hexOf(encode(rows(exported(bytes, inner, 'json')), { schema: own }))).toBe(hexOf(bytes));
  const ring = { f: 0, m: [1, 2], x: -0, p: 'text' };
  const pack = encode([Object.assign(ring, { next: { ...ring, next: ring } })], { schema: own, kind: 'pack' });
  expect(encode(rows(exported(pack, undefined, 'json')), { schema: own, kind: 'pack' })).toEqual(pack);
});

describe('from-text', () => {
  const run = (input, ...args) => {
    const cwd = scratch({ 's.h': HEADER, 'old.bin': 'old' });
    const result = cli(['from-text', '--schema', 's.h', '-o', 'old.bin', ...args], { cwd, input });
    return { ...result, file: readFileSync(`${cwd}/old.bin`) };
  };

  it('reads CSV and JSON', () => {
    expect([run(CSV, '--format', 'csv').file, run(FIRST + SECOND, '--format', 'json').file]).toEqual([BYTES, BYTES]);
  });

  it.each([[''], ['# nothing\n', '--kind', 'pack'], ['[]', '--format', 'json'], ['id,n,x,ok\n', '--format', 'csv']])(
    'keeps a file when the input %j has no record',
    (...args) =>
      expect(run(...args)).toMatchObject({
        status: 2,
        errors: expect.stringContaining('no record'),
        file: Buffer.from('old'),
      }),
  );

  it('empties a file for a dump that says so', () => {
    const dump = cliOk(['to-text', '--schema', 's.h'], { cwd: scratch({ 's.h': HEADER }), input: '' }).text;
    expect(run(dump)).toMatchObject({ status: 0, file: Buffer.alloc(0) });
  });

  it('says that there is no checksum to fix', () =>
    expect(run(CSV, '--format', 'csv', '--fix-checksums').errors).toContain('no checksum to fix'));
});
