import { deflateSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { openProgram } from '../../src/elf/program.js';
import { LIMITS } from '../../src/support/limits.js';
import { lacks, thrownBy } from '../helpers/tools.js';
import { built, programIn, run } from './helpers.js';
import { coreOf, fixture, imageOf, programOf, sectionBytes, sectionHeader } from './samples.js';

function changed(change, name = 'x86_64.elf') {
  const bytes = fixture(name);
  change(bytes);
  return bytes;
}

const failure = (bytes) => thrownBy(() => programOf(bytes).variable('g_config'));

describe('a file that cannot give a schema', () => {
  it.skipIf(lacks('gcc')).each([
    ['no-debug-info', 'build it with -g, and do not strip it', ['gcc a.c -o app']],
    ['no-debug-info', 'build it with -g, and do not strip it', ['gcc -g a.c -o app', 'strip app']],
    [
      'no-debug-info',
      'app.debug',
      ['gcc -g a.c -o app.debug', 'objcopy -g --add-gnu-debuglink=app.debug app.debug app'],
    ],
    ['no-debug-info', 'rather than -g1', ['gcc -g1 a.c -o app']],
    ['no-debug-info', 'without -flto', ['gcc -g -flto -c a.c -o app']],
    ['unsupported', 'without -gsplit-dwarf', ['gcc -gdwarf-5 -gsplit-dwarf a.c -o app']],
    ['unsupported', 'without -gsplit-dwarf', ['gcc -gdwarf-4 -gsplit-dwarf a.c -o app']],
  ])('is %s, with the cure "%s", after %j', (code, cure, commands) => {
    const folder = built({ 'a.c': 'int n = 1; int main(void) { return n; }' }, ...commands);
    expect(thrownBy(() => programIn(folder, 'app').variable('n'))).toMatchObject({
      code,
      help: expect.stringContaining(cure),
    });
  });

  /** Gives another form to each `DW_AT_name` that is a `DW_FORM_strp`. */
  const withNameForm = (form) =>
    changed((bytes) => {
      const table = sectionBytes(bytes, '.debug_abbrev');
      for (let at; (at = table.indexOf('\x03\x0e')) >= 0;) table[at + 1] = form;
    });

  it('names a form or a version that is not supported', () => {
    expect(failure(withNameForm(0x7e))).toMatchObject({
      code: 'unsupported',
      message: expect.stringContaining('DWARF form 0x7e'),
    });
    expect(failure(withNameForm(0x1d)).message).toContain('a supplementary debug file');
    expect(failure(changed((bytes) => (sectionBytes(bytes, '.debug_info')[4] = 6))).message).toContain(
      'DWARF version 6',
    );
  });

  it("refuses a processor whose bytes have 16 bits, such as TI's C2000", () => {
    expect(failure(changed((bytes) => bytes.writeUInt16LE(141, 18))).message).toContain('more than 8 bits');
  });

  it.skipIf(lacks('gcc'))('refuses an array that starts at 1, as those of Fortran do without saying so', () => {
    const listing = run(built({ 'a.c': 'int list[3];' }), 'gcc -g -dA -S a.c -o -');
    const folder = built({ 'a.s': listing.replace(/0x\w+(?=.*DW_AT_language$)/m, '0x8') }, 'gcc -c a.s');
    expect(run(folder, 'readelf --debug-dump=info a.o')).toContain('Fortran 90');
    expect(thrownBy(() => programIn(folder, 'a.o').variable('list')).message).toContain('not laid out as in C');
  });

  it('names a compression that is not supported', () => {
    const bytes = changed((bytes) => (sectionBytes(bytes, '.debug_info')[0] = 2), 'firmware.elf');
    expect(failure(bytes)).toMatchObject({ code: 'unsupported', message: expect.stringContaining('zstd') });
  });

  it('is refused wherever it is cut', () => {
    const whole = fixture('x86_64.elf');
    for (let size = 4; size < whole.length; size += 7) expect(failure(whole.subarray(0, size)).code).toBe('cut-short');
    expect(failure(Buffer.from('int x;')).code).toBe('wrong-input');
  });
});

describe('a core', () => {
  const core = coreOf(fixture('x86_64.elf'));

  it('is refused wherever it is cut', () => {
    const program = programOf(fixture('x86_64.elf'));
    for (let size = 4; size < core.length; size++) {
      expect(thrownBy(() => imageOf(core.subarray(0, size), program)).code).toBe('cut-short');
    }
  });

  it('is refused with another build, or a program for another processor', () => {
    const rebuilt = changed((bytes) => sectionBytes(bytes, '.note.gnu.build-id')[20]++);
    for (const [bytes, evidence] of [
      [rebuilt, 'its build ID is'],
      [fixture('firmware.elf'), 'arm-none-eabi'],
    ]) {
      const error = thrownBy(() => imageOf(core, programOf(bytes)));
      expect(error).toMatchObject({ code: 'build-mismatch', message: expect.stringContaining(evidence) });
    }
  });

  it('takes types, but not addresses, from an object file', () => {
    const program = programOf(fixture('c++.o'));
    expect(thrownBy(() => imageOf(core, program).locate(program.variable('g_config'))).help).toContain(
      'linked program',
    );
  });
});

describe('a length in a file', () => {
  /** The error, where a read of more than the true bytes fails the test. */
  function failureWithoutLargeRead(bytes, size = bytes.length) {
    const read = (offset, length) => {
      expect(length).toBeLessThanOrEqual(bytes.length);
      return bytes.subarray(offset, offset + length);
    };
    return thrownBy(() => openProgram({ name: 'app', size, read }, () => {}).variable('g_config'));
  }
  const withSize = (section, size) => changed((bytes) => sectionHeader(bytes, section).writeBigUInt64LE(size, 32));

  it.each(['.debug_info', '.debug_abbrev', '.debug_str', '.shstrtab'])('is checked before %s is read', (section) => {
    expect(failureWithoutLargeRead(withSize(section, 2n ** 29n)).code).toBe('cut-short');
    expect(failureWithoutLargeRead(withSize(section, 2n ** 64n - 1n)).code).toBe('cut-short');
    expect(failureWithoutLargeRead(withSize(section, BigInt(LIMITS.frameSize.most + 1)), 2 ** 40).code).toBe('limit');
  });

  it('is checked before the section table is read', () => {
    const bytes = changed((bytes) => {
      bytes.writeBigUInt64LE(BigInt(LIMITS.elfParts.most + 1), Number(bytes.readBigUInt64LE(40)) + 32);
      bytes.writeUInt16LE(0, 60);
    });
    expect(failureWithoutLargeRead(bytes).code).toBe('cut-short');
    expect(failureWithoutLargeRead(bytes, 2 ** 40).code).toBe('limit');
  });

  it.each([0, 5, 100_000, 2 ** 32 - 1])('is not believed where a compressed section claims %i bytes', (size) => {
    const bytes = changed((bytes) => sectionBytes(bytes, '.debug_info').writeUInt32LE(size, 4), 'firmware.elf');
    expect(failure(bytes).message).toContain(`does not decompress to its stated ${size} bytes`);
  });

  it('cannot count the same bytes many times', () => {
    const bytes = changed((bytes) => {
      sectionHeader(bytes, '.comment').fill(0, 24, 40).writeUInt32LE(bytes.length, 32);
    });
    expect(failure(bytes).message).toContain('its sections overlap');
  });

  it('bounds what a compressed section may grow to', () => {
    const bomb = (bytes) => sectionBytes(bytes, '.debug_info').set(deflateSync(Buffer.alloc(100_000)), 12);
    expect(failure(changed(bomb, 'firmware.elf')).code).toBe('bad-elf');
  });
});

it.skipIf(lacks('gcc'))('accepts deep nesting, and refuses it past the limit', () => {
  const { most } = LIMITS.nesting;
  const levels = Array.from({ length: most + 1 }, (_, i) => `struct s${i + 1} { struct s${i} inner; } v${i};`);
  const folder = built({ 'a.c': `struct s0 { int n; };${levels.join('\n')}` }, 'gcc -g -c a.c');
  expect(programIn(folder, 'a.o').types.find(`s${most - 1}`).size).toBe(4);
  expect(thrownBy(() => programIn(folder, 'a.o').types.find(`s${most}`)).code).toBe('limit');
});
