import { describe, expect, it } from 'vitest';
import { cli } from '../helpers/cli.js';
import { bytesOf } from '../helpers/convert.js';
import { scratch } from '../helpers/tools.js';

const RULE = { schema: 's.h', hint: ['s.magic expect=7', 's.sum checksum=sum(magic..v)'] };
const GOOD = bytesOf('07 01 08');

function check(files, args = [], folder = '.') {
  const project = {
    's.h': 'struct s { unsigned char magic, v, sum; };',
    'structdump.json': JSON.stringify({ '*.bin': RULE, '*.txt': RULE }),
  };
  const { status, text, errors } = cli(['check', ...args], { cwd: `${scratch({ ...project, ...files })}/${folder}` });
  return { status, lines: text.split('\n').slice(0, -1), errors };
}

describe('check', () => {
  it('is silent about sound files', () => {
    const files = { 'a.bin': GOOD, 'b.txt': '[s]\nmagic = 7\nv = 1', other: 'x', 'node_modules/c.bin': 'x' };
    expect(check(files)).toEqual({ status: 0, lines: [], errors: '' });
  });

  it('has a line for each failure in all that structdump.json matches, from any folder below it', () => {
    const files = {
      'a.bin': bytesOf('07 01 08 07 01 09'),
      'b\x1b.bin': bytesOf('07'),
      'deep/c.bin': bytesOf('06 01 07'),
      'deep/d.txt': '[s]\nmagic = 7\nv = 300',
      'e.bin': GOOD,
    };
    expect(check(files, [], 'deep')).toEqual({
      status: 1,
      errors: '',
      lines: [
        '../a.bin, byte 3: wrong checksum: sum is 0x9, but what it covers gives 0x8',
        expect.stringMatching(/^\.\.\/b\\x1b\.bin, byte 0: the file has 1 byte/),
        expect.stringMatching(/^c\.bin, byte 0: .*magic/),
        expect.stringMatching(/^d\.txt:3:5: 300 does not fit v/),
      ],
    });
  });

  it('takes files and folders, and goes on past one that is missing or has no schema', () => {
    const { status, lines } = check({ 'a.bin': 'x', 'in/b.bin': 'x', c: GOOD }, ['none.bin', 'c', 'in']);
    expect([status, lines.map((line) => /^[^,:]+/.exec(line)[0])]).toEqual([1, ['none.bin', 'c', 'in/b.bin']]);
  });

  it('names the header where that is at fault', () => {
    expect(check({ 'a.bin': GOOD, 's.h': '#error no' }).lines).toEqual([expect.stringMatching(/^a\.bin: s\.h:1/)]);
  });

  it('leaves out the files that a rule is made of', () => {
    expect(check({ a: GOOD, 'structdump.json': JSON.stringify({ '*': RULE }) }).status).toBe(0);
  });

  it('does not pass when there is nothing to check', () => {
    expect(check({})).toMatchObject({
      status: 2,
      errors: expect.stringContaining('no file in this folder has a rule'),
    });
  });
});
