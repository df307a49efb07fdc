import { copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { cli, cliOk } from '../helpers/cli.js';
import { lacks, runTool } from '../helpers/tools.js';

const cwd = mkdtempSync(`${tmpdir()}/structdump-`);
afterAll(() => rmSync(cwd, { recursive: true }));

const run = (line) => runTool(line.split(' ')[0], line.split(' ').slice(1), { cwd });
const sd = (line, input) => cli(line.split(' '), { cwd, input });
const read = (name) => readFileSync(`${cwd}/${name}`, 'latin1');
const values = (line) => {
  const { text, errors } = sd(`to-text ${line} --values`);
  return (text.replace(/^\[.*\n/gm, '').replaceAll('\n\n', '\n') + errors).trim().replaceAll('\n', '; ');
};

describe.skipIf(lacks('arm-none-eabi-gcc'))('ARM firmware', () => {
  const SOURCE = `
    int limit = 5, steps[4] = { 1, 2, 3, 4 };
    struct cfg { unsigned baud; const char *name; int *limit; } g = { BAUD, "default", &limit };
    struct cal { int gain; }; const struct cal left = { 1 }, right = { 2 };
    struct state { int ticks; } state;
    struct curve { int *steps; } curve = { steps };
    const char *volatile message; const void *volatile kept[2];
    __attribute__((section(".vectors"))) const unsigned vectors[] = { 0x20001000, 0x08000011, 0x08000021, 0x08000031 };
    int twice(int n) { return 2 * n; }
    void _start(void) { message = "reset to default"; kept[0] = &left; kept[1] = &right; state.ticks = TICKS; }`;
  const SCRIPT = `SECTIONS { .text 0x08000000 : { *(.vectors) *(.text*) *(.rodata*) . = ALIGN(4); }
    .data 0x20000000 : AT(ADDR(.text) + SIZEOF(.text)) { *(.data*) } .bss : { *(.bss*) } }`;

  beforeAll(() => {
    writeFileSync(`${cwd}/arm.c`, SOURCE);
    writeFileSync(`${cwd}/arm.ld`, SCRIPT);
    for (const [name, baud, ticks] of [
      ['fw', 9600, 1],
      ['fast', 57600, 1],
      ['other', 9600, 2],
    ]) {
      run(
        `arm-none-eabi-gcc -g -Os -mthumb -mcpu=cortex-m0 -nostdlib -T arm.ld -DBAUD=${baud} -DTICKS=${ticks} arm.c -o ${name}.elf`,
      );
      run(`arm-none-eabi-objcopy -O ihex ${name}.elf ${name}.hex`);
      run(`arm-none-eabi-objcopy -O binary ${name}.elf ${name}.bin`);
    }
  });

  it.each([
    'fw.hex --root g',
    'fw.bin --root g --base 0x08000000',
    'fw.bin --root g',
    'fw.hex --type cfg',
    'fw.bin --type cfg',
    'fw.elf --type cfg',
  ])('has a variable at its load address, and its pointers lead on: %s', (args) =>
    expect(values(`${args} --schema fw.elf`)).toBe('baud = 9600; name = "default"; limit = &5'),
  );

  it('is edited into what the compiler makes of the new value', () => {
    for (const ending of ['hex', 'bin']) {
      expect(sd(`set fw.${ending} baud=57600 --schema fw.elf --root g -o out.${ending}`).errors).toBe('');
      expect(read(`out.${ending}`)).toBe(read(`fast.${ending}`));
    }
    sd('set fw.bin baud=57600 --schema fw.elf --type cfg -o typed.bin');
    expect(read('typed.bin')).toBe(read('fast.bin'));
    const text = sd('to-text fw.bin --schema fw.elf --root g').text.replace('9600', '57600');
    expect(sd('from-text', text).bytes.toString('latin1')).toBe(read('fast.bin'));
    sd('from-text --as ihex -o out.hex', text);
    run('arm-none-eabi-objcopy -I ihex -O binary out.hex out.bin');
    expect(read('out.bin')).toBe(read('fast.bin'));
  });

  it('lists the choices where several variables have the type', () => {
    expect(values('fw.hex --schema fw.elf --type cal')).toMatch(/ambiguous-symbol.*--root: (left.*right|right.*left)/);
  });

  it('says that a variable with no first value is not there, and does not edit the vectors in its place', () => {
    expect(values('fw.hex --schema fw.elf --root state')).toContain('state has no first value in flash');
    expect(values('fw.hex --schema fw.elf --type state')).toContain('what is read is the start of the program');
    expect(sd('set fw.hex ticks=1 --schema fw.elf --type state -o out.hex').errors).toContain('error[usage]');
    expect(sd('set fw.hex ticks=1 --schema fw.elf --type state --root 0x08000000 -o out.hex').status).toBe(0);
  });

  it('of another build is read with a warning, and not edited', () => {
    expect(values('other.hex --schema fw.elf --root g')).toContain('differs from that of fw.elf');
    expect(sd('set other.hex baud=1 --schema fw.elf --root g -o out.hex').errors).toContain('error[build-mismatch]');
  });

  it('warns of a pointer to an array, until it has a count', () => {
    for (const file of ['fw.hex', 'fw.elf'])
      expect(values(`${file} --schema fw.elf --root curve`)).toContain(
        "only the first of its 4 elements is shown; help: add --hint 'curve.steps count=4'",
      );
    const hinted = cliOk(
      ['to-text', 'fw.hex', '--schema', 'fw.elf', '--root', 'curve', '--hint', 'curve.steps count=4'],
      { cwd },
    );
    expect(hinted).toMatchObject({ errors: '', text: expect.stringContaining('steps = [1, 2, 3, 4]') });
  });

  it('says that an edit changes a literal which the linker has shared', () => {
    const { text } = sd('to-text fw.hex --schema fw.elf --root g');
    const results = ['"pump"', '"DEFAULT"'].map((value) => sd('from-text', text.replace('"default"', value)));
    results.push(sd('set fw.hex name=pump --schema fw.elf --root g -o out.hex'));
    for (const { errors } of results) expect(errors).toMatch(/is also the end of the text ".*reset to …"/);
    expect(sd('from-text', text).errors).toBe('');
    sd('from-text -o out.hex', text.replace('"default"', 'null'));
    run('arm-none-eabi-objcopy -I ihex -O binary out.hex out.bin');
    expect(read('out.bin')).toContain('reset to default');
  });
});

describe.skipIf(lacks('avr-gcc'))('AVR firmware', () => {
  const SOURCE = `#include <avr/eeprom.h>
    struct cfg { uint16_t baud; const char *name; };
    struct cfg saved EEMEM = { SAVED, 0 }, live = { LIVE, "ram" };
    const __flash struct cfg factory = { 300, 0 };
    const __flash char table[400] = { [0 ... 399] = 0x55 };
    int main(void) { return eeprom_read_word(&saved.baud) + table[live.baud] + (int)&factory; }`;

  beforeAll(() => {
    writeFileSync(`${cwd}/avr.c`, SOURCE);
    for (const [name, saved, live] of [
      ['avr', 19200, 9600],
      ['avr2', 1, 2],
    ]) {
      run(`avr-gcc -mmcu=atmega328p -gdwarf-4 -Os -DSAVED=${saved} -DLIVE=${live} avr.c -o ${name}.elf`);
      run(`avr-objcopy -O ihex ${name}.elf ${name}-all.hex`);
    }
    run('avr-objcopy -O ihex -R .eeprom avr.elf flash.hex');
    run('avr-objcopy -O binary -R .eeprom avr.elf flash.bin');
    run('avr-objcopy -O ihex -j .eeprom --change-section-lma .eeprom=0 avr.elf avr.eep');
    run('avr-objcopy -O binary -j .data avr.elf ram.bin');
  });

  it.each([
    ['avr-all.hex --root saved', 'baud = 19200; name = null'],
    ['avr.eep --root saved', 'baud = 19200; name = null'],
    ['avr.eep --type cfg', 'baud = 19200; name = null'],
    ['avr-all.hex --root live', 'baud = 9600; name = "ram"'],
    ['flash.bin --root live', 'baud = 9600; name = "ram"'],
    ['ram.bin --base 0x100 --root live', 'baud = 9600; name = "ram"'],
    ['flash.hex --root factory', 'baud = 300; name = null'],
    ['flash.hex --root saved', expect.stringContaining('saved is in EEPROM, and this is an image of the flash')],
    ['flash.bin --root saved', expect.stringContaining('saved is in EEPROM')],
    ['avr.eep --root live', expect.stringContaining('live is in RAM, and this is an image of the EEPROM')],
    ['flash.hex --type cfg', expect.stringContaining('2 variables of type cfg')],
  ])('keeps flash, RAM and EEPROM apart: %s', (args, expected) =>
    expect(values(`${args} --schema avr.elf`)).toEqual(expected),
  );

  it('is edited into what the compiler makes of the new values', () => {
    copyFileSync(`${cwd}/avr-all.hex`, `${cwd}/out.hex`);
    for (const args of ['baud=1 --root saved', 'baud=2 --root live'])
      expect(sd(`set out.hex ${args} --schema avr.elf`).errors).toBe('');
    expect(read('out.hex')).toBe(read('avr2-all.hex'));
    sd('from-text -o back.hex', sd('to-text flash.hex --schema avr.elf --root live').text);
    run('avr-objcopy -I ihex -O binary back.hex back.bin');
    expect(read('back.bin')).toBe(read('flash.bin'));
  });
});
