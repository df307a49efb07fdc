import { describe, expect, it, vi } from 'vitest';
import * as library from '../src/index.js';
import { ROOT } from './helpers/cli.js';
import { blocksOf } from './helpers/docs.js';
import { runTool, thrownBy } from './helpers/tools.js';

const { createFromText, createToText, decode, encode, fromText, layout, loadSchema, toText } = library;
const header = { file: 'test.h', source: 'struct s { unsigned char x; };' };
const schema = loadSchema(header);
const bytes = new Uint8Array([7]);

it('exports these names, for good', () => {
  expect(Object.keys(library).sort()).toEqual([
    'StructdumpError',
    'check',
    'createFromText',
    'createToText',
    'decode',
    'decodeStream',
    'diff',
    'encode',
    'fromText',
    'fromTextStream',
    'layout',
    'loadSchema',
    'merge',
    'set',
    'toText',
    'toTextStream',
  ]);
});

describe('a mistake that types would have caught', () => {
  it.each([
    [() => loadSchema(), 'the options must be an object, not undefined'],
    [() => loadSchema('test.h'), 'the options must be an object, not "test.h"'],
    [() => loadSchema({ type: 's' }), 'file must be a string, not undefined'],
    [() => loadSchema({ ...header, hints: 's.x hex' }), 'hints must be an array of strings, not "s.x hex"'],
    [() => loadSchema({ ...header, defines: [1] }), 'defines must be an array of strings, not an array'],
    [() => loadSchema({ ...header, endian: 'BE' }), `endian must be 'little' or 'big', not "BE"`],
    [() => loadSchema({ ...header, pack: '1' }), 'pack must be a whole number, not below 0, not "1"'],
    [() => loadSchema({ ...header, shortEnums: 'no' }), 'shortEnums must be true or false, not "no"'],
    [() => loadSchema({ ...header, targte: 'avr' }), 'targte is not an option here'],
    [() => layout(header), 'schema must be what loadSchema returns, not an object'],
    [() => decode('a.bin', { schema }), 'the binary must be a Uint8Array, such as a Buffer, not "a.bin"'],
    [() => decode(bytes.buffer, { schema }), 'the binary must be a Uint8Array, such as a Buffer, not an ArrayBuffer'],
    [() => decode(bytes, schema), 'target is not an option here'],
    [() => decode(bytes, null), 'the options must be an object, not null'],
    [() => decode(bytes, { schema: 'test.h' }), 'schema must be what loadSchema returns, not "test.h"'],
    [() => decode(bytes, { schema, offset: -1 }), /^offset must be/],
    [() => decode(bytes, { schema, base: 2 ** 60 }), /^base must be/],
    [() => decode(bytes, { schema, base: -1n }), /^base must be/],
    [() => decode(bytes, { schema, root: '0x10' }), /^root must be/],
    [() => decode(bytes, { schema, format: 'json' }), 'format is not an option here'],
    [() => encode({ x: 1 }, { schema }), 'the records must be an array, not an object'],
    [() => encode([], {}), 'schema must be what loadSchema returns, not undefined'],
    [() => encode([], { schema, kind: 'image' }), `kind must be 'raw' or 'pack', not "image"`],
    [() => toText(bytes, { schema, format: 'constructor' }), /^format must be 'text' or 'json' or 'csv' or 'dot'/],
    [() => toText(bytes, { schema, onWarning: true }), 'onWarning must be a function, not true'],
    [() => fromText(7), 'the text must be a string or a Uint8Array, not 7'],
    [() => fromText('', { schema, missing: true }), `missing must be 'error' or 'zero', not true`],
    [() => createToText({ schema }), 'output must be a function, not an object'],
    [() => createFromText(() => {}).write('[s]'), /^a piece of input must be a Uint8Array/],
  ])('is our error: %# %s', (call, message) => {
    const error = thrownBy(call);
    expect(error).toBeInstanceOf(library.StructdumpError);
    expect(error.code).toBe('usage');
    expect(error.message).toMatch(message);
  });

  it('is not an option that is undefined', () => {
    expect(decode(bytes, { schema, offset: undefined })).toEqual([{ x: 7 }]);
  });
});

it('refuses text with a lone surrogate, which UTF-8 would replace', () => {
  expect(thrownBy(() => fromText('[s]\nx = "\ud800"', { schema }))).toMatchObject({
    code: 'encoding',
    place: { line: 2 },
  });
});

it('returns bytes that have their buffer to themselves', () => {
  for (const result of [fromText('[s]\nx = 7', { schema }), encode([{ x: 7 }], { schema })])
    expect(new Uint8Array(result.buffer)).toEqual(bytes);
});

it('warns on the console unless told where', () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  encode([{ x: 1, '\x1b[2J': 2 }], { schema, unknown: 'drop' });
  expect(warn.mock.calls).toEqual([[expect.stringMatching(/^structdump: s\.\\x1b\[2J .* dropped$/)]]);
  warn.mockRestore();
});

describe('a converter', () => {
  const binary = Uint8Array.from({ length: 3000 }, (_, index) => index % 10);

  function convert(create, input, options) {
    const pieces = [];
    const converter = create((piece) => pieces.push(piece), options);
    for (let at = 0; at < input.length; at += 7) converter.write(input.subarray(at, at + 7));
    converter.end();
    return Buffer.concat(pieces);
  }

  it.each(['text', 'json', 'csv', 'dot'])('gives pieces of %s that may be kept', (format) => {
    expect(`${convert(createToText, binary, { schema, format })}`).toBe(toText(binary, { schema, format }));
  });

  it('gives pieces of binary that may be kept', () => {
    expect(convert(createFromText, Buffer.from(toText(binary, { schema })))).toEqual(Buffer.from(binary));
  });

  it('refuses to go on after its end or an error', () => {
    const [ended, failed] = [0, 1].map(() => createFromText(() => {}, { schema }));
    ended.end();
    expect(thrownBy(() => failed.write(Buffer.from('[s]\nx = 300\n[s]\n'))).code).toBe('value-range');
    expect(
      [() => ended.write(bytes), () => ended.end(), () => failed.end()].map((call) => thrownBy(call).code),
    ).toEqual(['usage', 'usage', 'usage']);
  });
});

describe('docs/library.md', () => {
  const examples = blocksOf('docs/library.md').filter(({ language }) => language === 'js');

  it.each(examples.map(({ text }, index) => [index + 1, text]))('has an example %i that runs', (_, code) => {
    const input = `${code}console.log('done');`;
    expect(`${runTool(process.execPath, ['--input-type=module'], { cwd: ROOT, input })}`).toBe('done\n');
  });
});
