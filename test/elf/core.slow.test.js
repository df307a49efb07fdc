import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { lacks, LIVE, thrownBy } from '../helpers/tools.js';
import { askGdb, QUEUE, QUEUE_PATHS, takeCore } from './cores.js';
import { built, imageIn, programIn, run } from './helpers.js';
import { peek } from './peek.js';

function valuesIn(folder, schema, core, paths, warnings) {
  const program = programIn(folder, schema);
  const image = imageIn(folder, core, program, warnings);
  return Object.fromEntries(paths.map((path) => [path, peek(image, program, path)]));
}

describe.skipIf(lacks('gcc', 'gdb'))('a core from gcore', () => {
  const dumped = (command) => {
    const folder = built(QUEUE, `${command} -g queue.c -o app`);
    takeCore(folder, 'app');
    return folder;
  };
  const builds = ['gcc -fPIE -pie', 'gcc -fno-PIE -no-pie'];
  if (LIVE)
    builds.push('gcc -static', 'gcc -static-pie', 'gcc -Wl,-z,noseparate-code', 'clang -fuse-ld=lld -Wl,--build-id');

  it.each(builds)('holds what gdb prints, from %s', (command) => {
    const folder = dumped(command);
    const expected = askGdb(folder, 'app', 'core', QUEUE_PATHS);
    expect(expected).toMatchObject({ 'queue.title': 'a constant', 'queue.head->next->finish': 'free' });
    expect(valuesIn(folder, 'app', 'core', QUEUE_PATHS)).toEqual(expected);
    expect(imageIn(folder, 'core', programIn(folder, 'app')).bias === 0n).toBe(/no-pie|static$/.test(command));
  });

  it('leaves the constants to the program, and gives an error where it is not from that program', () => {
    const folder = dumped('gcc');
    const program = programIn(folder, 'app');
    const withoutProgram = { ...imageIn(folder, 'core', program), memory: imageIn(folder, 'core').memory };
    expect(peek(withoutProgram, program, 'queue.head->next->name')).toBe('link');
    expect(() => peek(withoutProgram, program, 'queue.title')).toThrow('no memory');

    run(folder, 'objcopy --only-keep-debug app app.debug');
    expect(valuesIn(folder, 'app.debug', 'core', ['queue.tail->id'])).toEqual({ 'queue.tail->id': 103n });
    expect(() => valuesIn(folder, 'app.debug', 'core', ['queue.title'])).toThrow('no memory');

    run(folder, 'gcc -g -fshort-enums queue.c -o other');
    const ids = ['app', 'other'].map((name) => /Build ID: (\w+)/.exec(run(folder, `readelf -n ${name}`))[1]);
    const error = thrownBy(() => imageIn(folder, 'core', programIn(folder, 'other')));
    expect(error.code).toBe('build-mismatch');
    expect(error.message).toContain(`its build ID is ${ids[0]}, and the program's is ${ids[1]}`);

    expect(thrownBy(() => programIn(folder, 'core')).message).toContain('is a core file');
    const whole = readFileSync(join(folder, 'core'));
    for (const size of [10, 100, 5000, whole.length >> 1]) {
      writeFileSync(join(folder, 'cut'), whole.subarray(0, size));
      expect(thrownBy(() => imageIn(folder, 'cut', program)).code).toBe('cut-short');
    }
  });

  it('is read with a warning where there is no build ID, unless the program plainly differs', () => {
    const folder = dumped('gcc -Wl,--build-id=none');
    const warnings = [];
    expect(valuesIn(folder, 'app', 'core', ['queue.length'], warnings)).toEqual({ 'queue.length': 3n });
    expect(warnings).toMatchObject([{ help: 'link with -Wl,--build-id' }]);
    run(folder, 'gcc -g -O1 -Wl,--build-id=none queue.c -o other');
    expect(thrownBy(() => imageIn(folder, 'core', programIn(folder, 'other'), [])).code).toBe('build-mismatch');
  });

  it("gives a library's variables, even one that the executable has copied", () => {
    const files = {
      'lib.c':
        'int shared = 1; static int own = 2; const char *label = "library"; void bump(void) { shared += 10; own += 20; }',
      'main.c':
        'extern int shared; void bump(void); void ready(void) {} int main(void) { shared += 100; bump(); ready(); }',
    };
    const folder = built(
      files,
      'gcc -g -shared -fPIC lib.c -o lib.so',
      'gcc -g -fno-PIE -no-pie main.c ./lib.so -o app',
    );
    takeCore(folder, 'app');
    expect(valuesIn(folder, 'lib.so', 'core', ['shared', 'own', 'label'])).toEqual({
      shared: 111n,
      own: 22n,
      label: 'library',
    });
    expect(valuesIn(folder, 'app', 'core', ['shared'])).toEqual({ shared: 111n });
  });
});

describe.runIf(LIVE).each([
  ['powerpc-linux-gnu-gcc', 'qemu-ppc'],
  ['arm-linux-gnueabihf-gcc', 'qemu-arm'],
  ['aarch64-linux-gnu-gcc', 'qemu-aarch64'],
])('a core from %s and %s', (compiler, emulator) => {
  it.skipIf(lacks(compiler, emulator, 'gdb-multiarch'))('holds what gdb prints', () => {
    const folder = built(QUEUE, `${compiler} -g -static queue.c -o app`);
    spawnSync('sh', ['-c', `ulimit -c 100000; exec ${emulator} ./app`], { cwd: folder });
    const core = readdirSync(folder).find((name) => name.startsWith('qemu_app'));
    expect(valuesIn(folder, 'app', core, QUEUE_PATHS, [])).toEqual(
      askGdb(folder, 'app', core, QUEUE_PATHS, 'gdb-multiarch'),
    );
  });
});
