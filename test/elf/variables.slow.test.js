import { describe, expect, it } from 'vitest';
import { COMPILERS } from '../c/compilers.js';
import { lacks, thrownBy } from '../helpers/tools.js';
import { built, imageIn, programIn, run, someOf } from './helpers.js';
import { peek } from './peek.js';

const DEFAULTS = `
struct step { const char *name; long delay; const struct step *next; int (*run)(void); };
int elsewhere(void);
void at_address_zero(void) {}
static int blink(void) { return 1; }
int boot(void) { return 2; }
const struct step last = { "last", -70000, 0, boot };
static const struct step middle[2] = { { "unused" }, { "middle", 2, &last, blink } };
struct step first = { "first", 1, &middle[1], EXTERNAL };
struct step zeroed;
`;
const VALUES = {
  'first.name': 'first',
  'first.next->name': 'middle',
  'first.next->run': 'blink',
  'first.next->next->delay': -70000n,
  'first.next->next->run': 'boot',
  'middle[0].name': 'unused',
  'zeroed.delay': 0n,
};

function valuesIn(folder, name, paths, schema = name) {
  const program = programIn(folder, schema);
  const image = imageIn(folder, name, program);
  return Object.fromEntries(paths.map((path) => [path, peek(image, program, path)]));
}

describe('initialised globals', () => {
  const compilers = Object.entries(COMPILERS).filter(([, { format }]) => format === 'elf');
  const builds = compilers.flatMap(([target, { command, args }]) => {
    const kinds = ['-c -DEXTERNAL=elsewhere'];
    if (target !== 'msp430')
      kinds.push(`-nostdlib -static -Wl,-e,boot -DEXTERNAL=0${target === 'avr' ? ' -mmcu=atmega328p' : ''}`);
    if (target.endsWith('linux')) kinds.push('-nostdlib -shared -fPIC -DEXTERNAL=elsewhere');
    return kinds.map((kind) => [command, ...args, kind].join(' '));
  });
  const others = [
    'gcc -nostdlib -pie -fPIE -Wl,-e,boot,-z,pack-relative-relocs -DEXTERNAL=0',
    'gcc -c -fcommon -fdata-sections -DEXTERNAL=elsewhere',
    'clang -nostdlib -shared -fPIC -fuse-ld=lld -DEXTERNAL=elsewhere',
    'clang --target=aarch64_be-linux-gnu -nostdlib -shared -fPIC -fuse-ld=lld -DEXTERNAL=elsewhere',
    'clang --target=thumbv7m-none-eabi -nostdlib -Wl,-e,boot -DEXTERNAL=0',
  ];

  for (const command of someOf([...builds, ...others], 4)) {
    it.skipIf(lacks(command.split(' ')[0], 'ld.lld'))(`are read from ${command}`, () => {
      const folder = built({ 'a.c': DEFAULTS }, `${command} -gdwarf-4 a.c -o out`);
      const expected = { ...VALUES, 'first.run': command.includes('elsewhere') ? 'elsewhere' : 0n };
      expect(valuesIn(folder, 'out', Object.keys(expected))).toEqual(expected);
    });
  }

  it.skipIf(lacks('gcc')).each(['sha1', 'none'])('are read with a separate debug file and build ID %s', (id) => {
    const folder = built(
      { 'a.c': DEFAULTS },
      `gcc -g -shared -fPIC -DEXTERNAL=0 -Wl,--build-id=${id} a.c -o lib`,
      'objcopy --only-keep-debug lib lib.debug',
      'strip lib',
    );
    expect(valuesIn(folder, 'lib', Object.keys(VALUES), 'lib.debug')).toEqual(VALUES);
    expect(thrownBy(() => imageIn(folder, 'lib.debug')).message).toContain('holds only debug information');
  });

  it.skipIf(lacks('gcc')).each(['sha1', 'none'])('are refused from another build with build ID %s', (id) => {
    const build = (name) => `gcc -g -shared -fPIC -DEXTERNAL=${name} -Wl,--build-id=${id} a.c -o ${name}.so`;
    const folder = built({ 'a.c': DEFAULTS }, build('boot'), build('blink'));
    expect(thrownBy(() => imageIn(folder, 'boot.so', programIn(folder, 'blink.so'))).code).toBe('build-mismatch');
  });

  it.skipIf(lacks('clang'))('are found where clang has merged them', () => {
    const source = 'static int a = 1, b = 2, c = 3; int f(int n) { return (a += n) + (b *= n) + (c ^= n); }';
    const folder = built({ 'a.c': source }, 'clang --target=thumbv7m-none-eabi -g -O3 -c a.c');
    expect(run(folder, 'readelf -s a.o')).toContain('MergedGlobals');
    expect(valuesIn(folder, 'a.o', ['a', 'b', 'c'])).toEqual({ a: 1n, b: 2n, c: 3n });
  });
});

describe.each(['gcc', 'clang'])('variables from %s', (compiler) => {
  const FILES = {
    'net/state.c': 'static int count = 1; int *net(void) { static int calls = 4; return calls++ ? &count : &calls; }',
    'disk/state.c': 'static int count = 2; int *disk(void) { int local = 0; return &count + local; }',
    'table.c': 'short table[] = { 5, 6, 7 }; _Thread_local int mine = 1; int dropped = 9;',
    'bare.c': 'int untyped = 1;',
    'main.c': `extern short table[]; extern _Thread_local int mine; extern int untyped; int *net(void), *disk(void);
      int main(void) { return *net() + *disk() + table[1] + mine; }`,
  };
  const link = (flags = '') =>
    built(
      FILES,
      `${compiler} -c bare.c`,
      `${compiler} -g ${flags} main.c net/state.c disk/state.c table.c bare.o -o app`,
    );
  const failure = (program, name) => thrownBy(() => program.variable(name));
  const test = it.skipIf(lacks(compiler));

  test('are chosen by file or function, and have the type of their definition', () => {
    const folder = link();
    const program = programIn(folder, 'app');
    const symbols = run(folder, 'nm app').split('\n');
    const addresses = (pattern) =>
      symbols.filter((line) => pattern.test(line)).map((line) => BigInt(`0x${line.split(' ')[0]}`));
    expect(['net', 'disk'].map((part) => program.variable(`${part}/state.c:count`).address)).toEqual(
      addresses(/ count$/).sort(),
    );
    expect([program.variable('net::calls').address]).toEqual(addresses(/calls/));
    expect(program.variable('calls')).toEqual(program.variable('net::calls'));
    expect(program.variable('table').type.length).toBe(3);
  });

  test('that are ambiguous, unknown or without an address are refused with a cure', () => {
    const program = programIn(link(), 'app');
    expect(failure(program, 'count')).toMatchObject({
      code: 'ambiguous-symbol',
      help: 'choose one: net/state.c:count, disk/state.c:count',
    });
    expect(failure(program, 'tabel')).toMatchObject({ code: 'unknown-symbol', help: 'did you mean table?' });
    expect(failure(program, 'main.c:calls').help).toBe('did you mean net::calls?');
    expect(failure(program, 'local').code).toBe('unknown-symbol');
    expect(failure(program, 'untyped').help).toContain('its symbol is there, but not its type');
    expect(failure(program, 'mine').message).toContain('thread-local');
  });

  test('that the linker dropped are not read from address 0', () => {
    const program = programIn(link('-fdata-sections -Wl,--gc-sections'), 'app');
    expect(failure(program, 'dropped').message).toContain('optimised away');
  });

  test('that the compiler folded or narrowed are refused', () => {
    const source = 'static int folded = 5; int get(void) { return folded; }';
    const program = programIn(built({ 'a.c': source }, `${compiler} -g -O2 -c a.c`), 'a.o');
    expect(failure(program, 'folded').code).toBe('unknown-symbol');
  });
});

it.skipIf(lacks('arm-none-eabi-gcc'))('finds a variable that firmware keeps at address 0', () => {
  const source = '__attribute__((section(".vectors"))) const int vectors[2] = { 11, 22 }; void _start(void) {}';
  const folder = built({ 'a.c': source }, 'arm-none-eabi-gcc -g -nostdlib -Wl,--section-start=.vectors=0 a.c -o fw');
  expect(programIn(folder, 'fw').variable('vectors').address).toBe(0n);
  expect(valuesIn(folder, 'fw', ['vectors[1]'])).toEqual({ 'vectors[1]': 22n });
});

describe.skipIf(lacks('gcc'))('a variable with two definitions', () => {
  const files = {
    'weak.c': `__attribute__((weak)) int table[] = { 9 }, level = 1; __attribute__((weak)) struct few { char x; } config;
      int shared[2]; int main(void) { return 0; }`,
    'strong.c': 'int table[] = { 1, 2, 3 }, shared[4]; float level = 2; struct many { int y, z; } config = { 5, 6 };',
  };

  it.each(['weak.c strong.c', 'strong.c weak.c'])('has the type of the one that the linker kept, from %s', (order) => {
    const program = programIn(built(files, `gcc -g -fcommon ${order} -o app`), 'app');
    const [table, shared, config] = ['table', 'shared', 'config'].map((name) => program.variable(name).type);
    expect([table.length, shared.length, config.name]).toEqual([3, 4, 'many']);
    expect(thrownBy(() => program.variable('level')).help).toContain('strong.c:level');
    expect(program.variable('strong.c:level').type.kind).toBe('float');
  });

  it('earns a warning if only the one that gave way has debug information', () => {
    const warnings = [];
    programIn(built(files, 'gcc -c strong.c', 'gcc -g -fcommon weak.c strong.o -o app'), 'app', warnings).variable(
      'table',
    );
    expect(warnings).toMatchObject([{ message: 'table has 12 bytes in app, but the type recorded for it has 4' }]);
  });
});
