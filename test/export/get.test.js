import { describe, expect, it } from 'vitest';
import { cli, cliOk, ROOT } from '../helpers/cli.js';
import { fileArguments } from './helpers.js';

const [DEVICE, STUDENTS, INVENTORY, ORDER] = [
  'device-config/device.bin',
  'student/students.bin',
  'inventory/inventory.bin',
  'counted/order.bin',
].map((name) => `${ROOT}samples/${name}`);

const get = (...args) =>
  cliOk(['get', ...args.flat()])
    .text.split('\n')
    .slice(0, -1);

describe('get', () => {
  it('prints values as the text shows them, with no quotes', () => {
    expect(get(DEVICE, 'kind', 'magic', 'net', 'gain[2..3]', 'flags.log_level', 'name[0]')).toEqual([
      ...['SERIAL', '0xc0f16001', '02005e100001', '80', '1.02', '1.0', '2', 'P'],
    ]);
  });

  it('keeps a string on one line, and sends no control character to a terminal', () => {
    const bytes = Buffer.concat([Buffer.from('C:\\new "é"\n\x1b['), Buffer.of(0xb0, 0)]);
    expect(get(fileArguments('struct s { char t[16]; };', bytes), 't')).toEqual(['C:\\new "é"\\n\\x1b[\\xb0']);
  });

  it('answers record after record, or for the records that are named, in the order asked', () => {
    expect(get(STUDENTS, 'SID', 'initial')).toEqual(['1042', 'A', '1077', 'B', '1103', 'C']);
    expect(get(STUDENTS, '[2].SID', '@1077.GPA', '[0].lname')).toEqual(['1103', '3.25', 'Alpha']);
    expect(get(STUDENTS, 'SID', '--where', 'GPA > 3', '--last', '1')).toEqual(['1077']);
    expect(get(STUDENTS, 'SID', '--where', 'GPA > 4')).toEqual([]);
  });

  it('answers in the order of the paths where they are for different types', () => {
    const args = fileArguments('struct h { uint8_t n; }; struct f { uint8_t sum; };', Buffer.of(1, 2));
    expect(get(args, '--type', 'h, f', 'sum', 'n')).toEqual(['2', '1']);
  });

  it('follows pointers', () => {
    expect(get(INVENTORY, 'title', 'items', 'items.next.supplier', 'items.next.next.next')).toEqual([
      ...['Bench stock', '@jdeygc', 'north depot', 'null'],
    ]);
    expect(get(INVENTORY, '@nyh12x.quantity')).toEqual(['480']);
    expect(get(INVENTORY, 'name', '--where', 'quantity < 300')).toEqual(['M3 screw', 'solder, 0.5 mm']);
    expect(get(ORDER, 'items[2].part', 'dearest.price', 'dearest')).toEqual(['99', '19.99', '@k7ea0f[1]']);
  });

  it('reads any member of a union that has no selector', () => {
    const args = fileArguments('struct s { union { uint32_t w; float f; }; };', Buffer.of(0, 0, 0x80, 0x3f));
    expect(get(args, 'w', 'f')).toEqual(['1065353216', '1.0']);
  });

  it('leaves an empty line for a member that one record lacks', () => {
    const args = fileArguments('struct s { uint8_t n; int8_t v[]; };', Buffer.of(1, 7, 0, 2, 8, 9));
    expect(get(args, '--hint', 's.v count=n', 'n', 'v[0]')).toEqual(['1', '7', '0', '', '2', '8']);
  });

  it.each([
    [DEVICE, 'net.prot', 'unknown-member', 'did you mean port?'],
    [DEVICE, 'link.radio.channel', 'unknown-member', 'has no value here'],
    [DEVICE, 'net..port', 'syntax', '^'],
    [STUDENTS, '[3].SID', 'ambiguous-record', 'no record [3]'],
    [STUDENTS, '@1043.GPA', 'undefined-id', 'did you mean @1042?'],
    [INVENTORY, 'items.next.next.next.name', 'unknown-member', 'has no value here'],
    [ORDER, 'items[3].part', 'unknown-member', 'has no value here'],
    [ORDER, 'items.part', 'unknown-member', 'items[0].part'],
  ])('refuses a path with no value: %#', (file, path, code, words) => {
    const { status, text, errors } = cli(['get', file, path]);
    expect([status, text]).toEqual([2, '']);
    expect(errors).toContain(`error[${code}]`);
    expect(errors).toContain(words);
  });
});
