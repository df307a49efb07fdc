import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { noteLines, addNote, NOTE_LINE } from '../../src/convert/stored/format.js';
import { decode, loadSchema, StructdumpError, toText } from '../../src/index.js';
import { LIMITS } from '../../src/support/limits.js';
import { cli, cliOk, ROOT } from '../helpers/cli.js';
import { lacks, scratch, thrownBy } from '../helpers/tools.js';

const FIXTURES = `${ROOT}test/compatibility/saved-schemas`;
const HEADER = readFileSync(`${FIXTURES}/settings.h`, 'utf8');
const SAVED = readFileSync(`${FIXTURES}/settings.schema`, 'utf8');
const BINARY = readFileSync(`${FIXTURES}/settings.bin`);
const FROM_HEADER = ['--schema', 's.h', '--target', 'avr'];

const project = (more) => scratch({ 's.h': HEADER, 's.schema': SAVED, 's.bin': BINARY, ...more });
const save = (cwd, ...args) => cliOk(['layout', ...args, '--save', '-'], { cwd }).text;

describe('a saved schema', () => {
  it('of version 1 still reads', () => {
    const { text } = cliOk(['to-text', 's.bin', '--schema', 's.schema', '--values'], { cwd: project() });
    expect(text).toBe(readFileSync(`${FIXTURES}/settings.txt`, 'utf8'));
  });

  it.each([
    [['to-text', 's.bin']],
    [['to-text', 's.bin', '--format', 'json']],
    [['to-text', 's.bin', '--hint', 'settings.spare enum=led', '--hint', 'settings.net.port hex']],
    [['to-text', 's.bin', '--values', '--type', 'settings[ONE]', '--hint', 'settings.spare enum=MODE_*']],
    [['set', 's.bin', 'mode=MODE_HEAT', 'temp=-3.5', '-o', '-']],
    [['template']],
  ])('serves %j as its header does', (args) => {
    const cwd = project();
    cliOk(['layout', ...FROM_HEADER, '--save', 'new.schema'], { cwd });
    const output = (schema) => cliOk([...args, ...schema], { cwd }).bytes.toString('latin1');
    expect(output(['--schema', 'new.schema'])).toBe(output(FROM_HEADER));
  });

  it('is the same when saved again, and changes by the lines that changed', () => {
    const cwd = project({ 'next.h': HEADER.replace('uint8_t spare', 'int8_t spare') });
    const [first, next] = ['s.h', 'next.h'].map((file) => save(cwd, file, '--target', 'avr'));
    expect(cliOk(['layout', '--save', '-'], { input: first }).text).toBe(first);
    expect(next.split('\n').filter((line) => !first.includes(line))).toEqual([
      expect.stringContaining('spare: int8_t'),
    ]);
  });

  it('holds a sequence, or several structs to choose from', () => {
    const cwd = scratch({ 's.h': 'struct a { char n; }; struct b { char v; };' });
    const [sequence, several] = [save(cwd, 's.h', '--type', 'a, b[a.n]'), save(cwd, 's.h')];
    const bytes = Uint8Array.of(1, 0x41);
    expect(decode(bytes, { schema: loadSchema({ source: sequence }) })).toEqual([{ n: '\x01' }, { v: 'A' }]);
    expect(decode(bytes, { schema: loadSchema({ source: several, type: 'b' }) })).toHaveLength(2);
    expect(thrownBy(() => decode(bytes, { schema: loadSchema({ source: several }) })).code).toBe('ambiguous-type');
  });

  it.skipIf(lacks('gcc'))('keeps what --cc found, for a rule', () => {
    const cwd = scratch({
      's.h': '#define K_A 1\n#define K_B 2\nstruct s { unsigned char k; long n; };',
      'structdump.json': '{ "*.bin": { "schema": "s.schema", "hint": "s.k enum=K_*" } }',
      'a.bin': Buffer.from('0200000007000000', 'hex'),
    });
    cliOk(['layout', 's.h', '--cc', 'gcc -m32', '--save', 's.schema'], { cwd });
    expect(cliOk(['to-text', 'a.bin', '--values'], { cwd }).text).toContain('k = K_B\nn = 7\n');
  });

  it('does not guess between enumerators of one name', () => {
    const cwd = scratch({ 's.hpp': 'enum class A { N = 1 }; enum class B { N = 2 }; struct s { A a; B b; };' });
    expect(thrownBy(() => loadSchema({ source: save(cwd, 's.hpp'), type: 's[N]' })).message).toContain('N');
  });

  it('reads as Windows saves it', () => {
    const expected = toText(BINARY, { schema: loadSchema({ source: SAVED }) });
    const windows = `\ufeff${SAVED.replaceAll('\n', '\r\n')}`;
    for (const source of [windows, Buffer.from(windows, 'utf16le')])
      expect(toText(BINARY, { schema: loadSchema({ source }) })).toBe(expected);
  });

  it.each([
    [SAVED.replace('schema 1', 'schema 2'), 'version'],
    [SAVED.replace('%end\n', ''), 'cut-short'],
    [SAVED.replace(/%target.*\n/, ''), 'preamble'],
    [SAVED.replace('%end', '%    default "x"\n%end'), 'preamble'],
    [SAVED.replace('%end', '[settings]\n%end'), 'preamble'],
    [SAVED.replace('%end', '<<<<<<< HEAD\n%end'), 'syntax'],
  ])('is refused when damaged (%#)', (source, code) =>
    expect(thrownBy(() => loadSchema({ source }).target).code).toBe(code),
  );

  it('has the limit of any schema', () => {
    const padded = (size) => SAVED.replace('%end', `#${' '.repeat(size - SAVED.length + 3)}\n%end`);
    expect(loadSchema({ source: padded(LIMITS.schemaSize.most) }).target).toBe('avr');
    expect(thrownBy(() => loadSchema({ source: padded(LIMITS.schemaSize.most + 1) })).code).toBe('limit');
  });

  it('gives only our own errors when mangled', () => {
    const cut = fc.tuple(fc.nat(SAVED.length), fc.nat(20), fc.nat(SAVED.length), fc.nat(20));
    const property = fc.property(cut, ([at, length, from, count]) => {
      const source = SAVED.slice(0, at) + SAVED.slice(from, from + count) + SAVED.slice(at + length);
      try {
        toText(BINARY, { schema: loadSchema({ source, onWarning() {} }), onWarning() {} });
      } catch (error) {
        expect(error).toBeInstanceOf(StructdumpError);
      }
    });
    fc.assert(property, { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: Number(process.env.FUZZ_RUNS ?? 200) });
  });

  it('keeps any comment and default', () => {
    const items = [
      { kind: 'integer', value: -(2n ** 63n) },
      { kind: 'integer', value: 3n },
      undefined,
      ...[-0, NaN, 0.1, -Infinity].map((value) => ({ kind: 'float', value })),
      { kind: 'string', units: [104, 0xffff] },
      { kind: 'unknown', source: 'f("\n")' },
    ];
    const [notes, read] = [{ comment: 'a "b"\n\n\x1b[2J\u2028%end', initial: { kind: 'list', items } }, {}];
    for (const line of noteLines(notes)) addNote(read, ...NOTE_LINE.exec(line).slice(1));
    expect(read).toEqual(notes);
    expect(noteLines(notes).join('')).toMatch(/^[ -~]+$/);
  });

  it('does not replace another kind of file, or change its layout', () => {
    const cwd = project();
    expect(cli(['layout', 's.h', '--save', 's.h'], { cwd }).errors).toContain('not a saved schema');
    expect(readFileSync(`${cwd}/s.h`, 'utf8')).toBe(HEADER);
    expect(cli(['to-text', 's.bin', '--schema', 's.schema', '--pack', '2'], { cwd }).errors).toContain(
      'layout built in',
    );
    expect(cli(['layout', 's.h', '--save', 'a', '--json'], { cwd }).errors).toContain('does not go with');
  });
});

describe('a dump as the schema', () => {
  it('reads another file of its kind', () => {
    const dump = cliOk(['to-text', 's.bin', ...FROM_HEADER], { cwd: project() }).text;
    expect(cliOk(['to-text', 's.bin', '--schema', 'a.txt'], { cwd: project({ 'a.txt': dump }) }).text).toBe(dump);
  });

  it('is refused if it is of a pack', () => {
    const source = toText(readFileSync(`${ROOT}samples/inventory/inventory.pack`));
    expect(thrownBy(() => loadSchema({ source })).message).toContain('a pack has no offsets');
  });
});
