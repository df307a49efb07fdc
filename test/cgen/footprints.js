// What saving and loading a 32-byte struct adds to a program. `node test/cgen/footprints.js [NANOPB]` prints the table of the manual.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const BIN = fileURLToPath(new URL('../../bin/structdump.js', import.meta.url));

export const THERMOSTAT = {
  name: 'thermostat',
  source: `#include <stdbool.h>
    #include <stdint.h>
    struct thermostat {
      uint32_t baud; char name[12]; uint8_t ip[4]; uint16_t port; int16_t offset; float gain;
      uint8_t mode, retries; bool enabled; uint8_t volume;
    };`,
  text: `[thermostat]\nbaud = 115200\nname = "attic"\nip = [10, 0, 0, 7]\nport = 80\noffset = -5\ngain = 1.1
mode = 2\nretries = 3\nenabled = true\nvolume = 9`,
};

const CHIPS = {
  'Cortex-M0': ['arm-none-eabi-gcc', '-mcpu=cortex-m0', '-mthumb', '-ffreestanding', '-nostdlib', '-Wl,-emain'],
  ATmega328P: ['avr-gcc', '-mmcu=atmega328p'],
};
const FLAGS = ['-std=c99', '-Os', '-ffunction-sections', '-fdata-sections', '-Wl,--gc-sections', '-I.'];

const SAVE = 'thermostat_save(buffer, sizeof buffer, &record) + thermostat_load(buffer, sizeof buffer, &record)';
const PRINT = `${SAVE} + thermostat_print(put, 0, &record)`;
const CALLS = {
  'save and load': SAVE,
  'and print': PRINT,
  'and assign': `${PRINT} + thermostat_assign(&record, buffer)`,
};

const program = (header, type, body) => `#include "${header}"
  char buffer[400]; ${type} record; void (*volatile put)(void *, const char *, size_t); void *volatile used;
  int main(void) { used = buffer; used = &record; put = put; ${body} }`;

/** The bytes beyond those of a program that calls nothing. */
function added(chip, cwd, objects, header, type, bodies) {
  const [compiler, ...flags] = CHIPS[chip];
  const [empty, ...sizes] = ['return 0;', ...bodies].map((body) => {
    writeFileSync(join(cwd, 'main.c'), program(header, type, body));
    execFileSync(compiler, [...flags, ...FLAGS, 'main.c', ...objects, '-lgcc', '-o', 'program'], { cwd });
    const sections = `${execFileSync('size', ['-A', 'program'], { cwd })}`;
    const sum = (names) =>
      [...sections.matchAll(new RegExp(`^\\.(?:${names}) +(\\d+)`, 'gm'))].reduce(
        (all, [, size]) => all + Number(size),
        0,
      );
    return { flash: sum('text|rodata|ARM.exidx|data'), ram: sum('data|bss') };
  });
  return sizes.map(({ flash, ram }) => ({ flash: flash - empty.flash, ram: ram - empty.ram }));
}

const MESSAGE = `syntax = "proto2";
  message Thermostat {
    required uint32 baud = 1; required string name = 2; required bytes ip = 3; required uint32 port = 4;
    required sint32 offset = 5; required float gain = 6; required uint32 mode = 7; required uint32 retries = 8;
    required bool enabled = 9; required uint32 volume = 10;
  }`;

/** The functions of libc that nanopb calls, as small as they can be. */
const STRING_FUNCTIONS = `#include <stddef.h>
  void *memset(void *to, int byte, size_t n) { while (n--) ((char *)to)[n] = byte; return to; }
  void *memcpy(void *to, const void *from, size_t n) { while (n--) ((char *)to)[n] = ((const char *)from)[n]; return to; }`;

function nanopbFootprint(chip, cwd, sources) {
  writeFileSync(join(cwd, 'message.proto'), MESSAGE);
  writeFileSync(
    join(cwd, 'message.options'),
    'Thermostat.name max_size:12\nThermostat.ip max_size:4 fixed_length:true\n',
  );
  writeFileSync(join(cwd, 'string.c'), STRING_FUNCTIONS);
  writeFileSync(
    join(cwd, 'all.h'),
    ['pb_encode', 'pb_decode', 'message.pb'].map((name) => `#include "${name}.h"\n`).join(''),
  );
  execFileSync('nanopb_generator.py', ['-q', 'message.proto'], { cwd });
  const files = ['common', 'encode', 'decode'].map((name) => join(sources, `pb_${name}.c`));
  const body = `pb_ostream_t out = pb_ostream_from_buffer((void *)buffer, sizeof buffer);
    pb_istream_t in = pb_istream_from_buffer((void *)buffer, sizeof buffer);
    return pb_encode(&out, Thermostat_fields, &record) + pb_decode(&in, Thermostat_fields, &record);`;
  return added(chip, cwd, [`-I${sources}`, ...files, 'message.pb.c', 'string.c'], 'all.h', 'Thermostat', [body])[0];
}

export function footprints(chip, cwd) {
  const [compiler, ...flags] = CHIPS[chip];
  writeFileSync(join(cwd, 'thermostat.h'), THERMOSTAT.source);
  execFileSync(process.execPath, [BIN, 'gen-c', '--small', '--schema', 'thermostat.h'], { cwd });
  execFileSync(compiler, [...flags, ...FLAGS, '-c', 'thermostat_dump.c', 'structdump_small.c'], { cwd });
  const bodies = Object.values(CALLS).map((calls) => `return ${calls};`);
  const sizes = added(
    chip,
    cwd,
    ['thermostat_dump.o', 'structdump_small.o'],
    'thermostat_dump.h',
    'struct thermostat',
    bodies,
  );
  return Object.fromEntries(Object.keys(CALLS).map((name, index) => [name, sizes[index]]));
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const cwd = mkdtempSync(join(tmpdir(), 'structdump-'));
  const nanopb = (chip) => (process.argv[2] ? { nanopb: nanopbFootprint(chip, cwd, resolve(process.argv[2])) } : {});
  for (const chip of Object.keys(CHIPS)) console.log(chip, { ...footprints(chip, cwd), ...nanopb(chip) });
  rmSync(cwd, { recursive: true });
}
