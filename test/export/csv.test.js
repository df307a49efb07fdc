import { describe, expect, it } from 'vitest';
import { encode, fromText, toText } from '../../src/index.js';
import { bytesOf } from '../helpers/convert.js';
import { lacks, thrownBy } from '../helpers/tools.js';
import { load, readCsv } from './helpers.js';

const csv = (bytes, schema) => toText(bytes, { schema, format: 'csv' });
const lines = (...rows) => rows.map((row) => `${row}\r\n`).join('');

describe('columns', () => {
  it('follow the paths, and negative numbers stay numbers', () => {
    const source = `enum e { A, B }; struct __attribute__((packed)) s {
      struct { int8_t x; int8_t v[2]; } p[2]; int64_t big; float f, g; enum e e : 8; uint8_t mac[2], bits; bool ok; };`;
    const bytes = bytesOf('ff0102 030405 ffffffffffffffff 0000c0bf 0000c07f 01 025e 05 00');
    expect(csv(bytes, load(source, { hints: ['s.bits flags=e'] }))).toBe(
      lines(
        'p[0].x,p[0].v[0],p[0].v[1],p[1].x,p[1].v[0],p[1].v[1],big,f,g,e,mac,bits,ok',
        '-1,1,2,3,4,5,-1,-1.5,NaN,B,"02 5e",B | 0x4,false',
      ),
    );
  });

  it('are named even for a file of no records', () => {
    expect(csv(new Uint8Array(0), load('struct s { int __proto__, größe; };'))).toBe(lines('__proto__,"größe"'));
  });

  it('cover each member of a union that can be shown', () => {
    const source = 'struct s { uint8_t k; union { int8_t a; int8_t b[2]; int8_t never; } u; int8_t z; };';
    const schema = load(source, { hints: ['s.u select=k:0=a,1=b'] });
    expect(csv(bytesOf('00010209 01010209'), schema)).toBe(lines('k,u.a,u.b[0],u.b[1],z', '0,1,,,9', '1,,1,2,9'));
  });

  it('cover every type of a sequence, and a flexible array is one cell of JSON', () => {
    const source = 'struct hdr { uint8_t n; }; struct entry { uint8_t n; struct { char c; } v[]; };';
    const schema = load(source, { type: 'hdr, entry[]', hints: ['entry.v count=n'] });
    expect(csv(bytesOf('02 00 0141'), schema)).toBe(
      lines('(type),hdr.n,entry.n,entry.v', 'hdr,2,,', 'entry,,0,"[]"', 'entry,,1,"[{""c"":""A""}]"'),
    );
  });

  it('number at most 1,024 for one array', () => {
    const header = (length) => csv(new Uint8Array(0), load(`struct s { int v[${length}]; };`)).trim();
    expect(header(1024).split(',')).toHaveLength(1024);
    expect(header(1025)).toBe('v');
  });

  it('link the rows of a graph by ID', () => {
    const schema = load('struct n { int id; struct n *next; char *name; };', { hints: ['n.id key'] });
    const text = '[n @1]\nid = 1\nnext = @2\nname = "=1"\n[n @2]\nid = 2\nnext = @1\nname = null\n';
    expect(csv(fromText(text, { schema, kind: 'pack' }))).toBe(
      lines('(type),(graph),(id),id,next,name', `n,0,#1,1,#2,"'=1"`, 'n,0,#2,2,#1,'),
    );
  });

  it('are named once for joined packs, and cannot change', () => {
    const pack = (name) => encode([{ [name]: 1 }], { schema: load(`struct s { int ${name}; };`), kind: 'pack' });
    expect(csv(Buffer.concat([pack('a'), pack('a')]))).toBe(lines('a', '1', '1'));
    expect(thrownBy(() => csv(Buffer.concat([pack('a'), pack('b')]))).help).toBe('use --format json');
  });
});

describe.skipIf(lacks('python3'))("as Python's csv module reads it", () => {
  it('text stays text', () => {
    const cases = [
      ['plain, "quoted"', 'plain, "quoted"'],
      ['two\nlines\r\nmore\tx', 'two\nlines\r\nmore\tx'],
      ['', ''],
      ['a-b=c', 'a-b=c'],
      ['=1+1', "'=1+1"],
      ['+1', "'+1"],
      ['-5', "'-5"],
      ['@SUM(A1)', "'@SUM(A1)"],
      ['  =1', "'  =1"],
      ['\t1', "'\t1"],
      ['＝1', "'＝1"],
      ["'tis", "''tis"],
      ['\x1b[2J\rx', '\ufffd1b[2J\ufffd0dx'],
      ['a\u202eb', 'a\ufffde2\ufffd80\ufffdaeb'],
      ['25\udcb0C', '25\ufffdb0C'],
    ];
    const schema = load('struct s { char t[20]; char c; };');
    const bytes = encode(
      cases.map(([t]) => ({ t, c: '=' })),
      { schema },
    );
    expect(readCsv(csv(bytes, schema))).toEqual([['t', 'c'], ...cases.map(([, cell]) => [cell, "'="])]);
  });

  it('a lone empty cell is still a row', () => {
    expect(readCsv(csv(new Uint8Array(16), load('struct s { void *p; };')))).toEqual([['p'], [''], ['']]);
  });

  it('a cell may outgrow the buffer', () => {
    const [, [cell, last]] = readCsv(
      csv(Buffer.alloc(200_001, 0x22), load('struct s { char t[100000][2]; char z; };')),
    );
    expect([JSON.parse(cell), last]).toEqual([Array(100_000).fill('""'), '"']);
  });
});
