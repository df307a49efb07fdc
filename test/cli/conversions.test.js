import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { BIN, cli, cliOk } from '../helpers/cli.js';
import { bytesOf } from '../helpers/convert.js';
import { lacks, scratch } from '../helpers/tools.js';

const HEADER = 'struct s { char tag; int n; };\n';
const RECORD = bytesOf('41000000 07000000');
const VALUES = "[s]\ntag = 'A'\nn = 7\n\n";
const project = (more) => ({ cwd: scratch({ 's.h': HEADER, 's.bin': RECORD, ...more }) });

describe('input', () => {
  it.each([[['s.bin']], [[]], [['-']], [['help']], [['--', '-odd.bin']], [['dossier é/数据 1.bin']]])(
    'can be %j',
    (file) => {
      const options = {
        ...project({ help: RECORD, '-odd.bin': RECORD, 'dossier é/数据 1.bin': RECORD }),
        input: RECORD,
      };
      expect(cliOk(['to-text', '--schema', 's.h', '--values', ...file], options).text).toBe(VALUES);
    },
  );

  it('takes -I and -D as a compiler does', () => {
    const options = project({ 'main.h': '#include <t.h>\nstruct s { char tag; T n; };', 'inc/t.h': 'typedef WORD T;' });
    expect(cliOk(['to-text', 's.bin', '--schema', 'main.h', '-Iinc', '-DWORD=int', '--values'], options).text).toBe(
      VALUES,
    );
  });

  it('prints each record of a pack as it comes down a pipe', async () => {
    const pack = cliOk(['from-text', '--schema', 's.h', '--kind', 'pack'], { ...project(), input: VALUES }).bytes;
    const child = spawn(process.execPath, [BIN, 'to-text', '--values']);
    child.stdin.write(pack.subarray(0, -12));
    expect(`${await once(child.stdout, 'data')}`).toBe(VALUES);
    child.stdin.end(pack.subarray(-12));
    expect(await once(child, 'close')).toEqual([0, null]);
  });
});

describe('an error', () => {
  it('has a code, the place, an excerpt and no stack', () => {
    const options = project({ 'edit.txt': "[s]\ntag = 'A'\nn = 3000000000\n" });
    expect(cli(['from-text', 'edit.txt', '--schema', 's.h'], options)).toMatchObject({
      status: 2,
      text: '',
      errors: [
        'error[value-range]: 3000000000 does not fit n (int32_t, -2147483648..2147483647)',
        '  --> edit.txt:3:5',
        ' 3 | n = 3000000000',
        '   |     ^^^^^^^^^^\n',
      ].join('\n'),
    });
  });

  it('keeps terminal escapes in the input from the terminal', () => {
    const { errors } = cli(['from-text', '--schema', 's.h'], { ...project(), input: '[s]\nn = "\x1b[2J\u202e"\n' });
    expect(errors).toContain('"\\x1b[2J\\u202e"');
    expect(errors).toMatch(/^[ -~\n]*$/);
  });

  it('about the size gives both sizes and what would fit, before any output', () => {
    const { status, text, errors } = cli(
      ['to-text', 'five.bin', '--schema', 's.h'],
      project({ 'five.bin': Buffer.alloc(15) }),
    );
    expect([status, text]).toEqual([2, '']);
    expect(errors).toMatch(
      /has 15 bytes, but one s takes 8.*records of 5 bytes would fit, as with --pack 1.*--target avr/s,
    );
  });

  it.each([
    [['to-text', 's.bin'], 'no-schema'],
    [['to-text', 'absent.bin', '--schema', 's.h'], 'io'],
    [['to-text', '.', '--schema', 's.h'], 'io'],
    [['to-text', 's.bin', '--schema', 'absent.h'], 'io'],
    [['to-text', 's.bin', '--schema', 's.h', '--target', 'arm'], 'unknown-target'],
    [['to-text', 's.bin', '--schema', 's.h', '--offset', '010'], 'usage'],
    [['to-text', 's.bin', '--schema', 's.h', '--offset', '9'], 'file-size'],
    [['to-text', 's.bin', '--schema', 's.h', '--root', 'name'], 'usage'],
    [['to-text', 's.bin', '--shema', 's.h'], 'usage'],
    [['to-text', 's.bin', 'extra'], 'usage'],
    [['to-text', '--schema'], 'usage'],
    [['totext'], 'usage'],
    [[], 'usage'],
    [['to-text', 'dump.txt', '--schema', 's.h'], 'wrong-input'],
    [['to-text', 'values.txt', '--schema', 's.h'], 'wrong-input'],
    [['to-text', 'redirected.bin', '--schema', 's.h'], 'wrong-input'],
    [['to-text', 'redirected.pack'], 'wrong-input'],
    [['from-text', 's.bin'], 'wrong-input'],
    [['from-text', 'values.txt'], 'no-schema'],
    [['from-text', 'dump.txt'], 'cut-short'],
  ])('%j is exit 2 with %s', (args, code) => {
    const files = {
      'dump.txt': '\ufeff%structdump 1\n',
      'values.txt': VALUES,
      'redirected.bin': Buffer.from('\ufeffA\0\0\0\x07\r\n', 'utf16le'),
      'redirected.pack': '\ufffdSDP\r\n\x1a\r\n\x01\0\0\0',
    };
    const { status, errors } = cli(args, project(files));
    expect(errors).toMatch(new RegExp(`^error\\[${code}\\]: `));
    expect(errors).not.toMatch(/^\s+at /m);
    expect(status).toBe(2);
  });
});

describe('help', () => {
  it('is a command too', () => expect(cliOk(['help', 'layout']).text).toBe(cliOk(['layout', '--help']).text));

  const commands = cliOk(['--help']).text.match(/(?<=^ {2}structdump )[a-z-]+/gm);

  it.each(commands)('for %s has examples', (command) => {
    expect(cliOk([command, '--help']).text).toMatch(/^Examples:\n.*structdump /m);
  });

  it('gives the version of the package', () => {
    const { version } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url)));
    expect(cliOk(['--version']).text).toBe(`${version}\n`);
  });
});

describe.skipIf(lacks('script'))('on a terminal', () => {
  function onTerminal(command, env = {}) {
    const clean = { ...process.env, NO_COLOR: '', TERM: 'xterm', NODE: process.execPath, BIN, ...env };
    const line = command.replaceAll('structdump', '"$NODE" "$BIN"');
    return `${spawnSync('script', ['-qc', line, '/dev/null'], { ...project(), env: clean }).stdout}`;
  }

  it('dumps and errors have colour, unless NO_COLOR is set', () => {
    for (const command of ['structdump to-text s.bin --schema s.h', 'structdump to-text s.bin']) {
      expect(onTerminal(command)).toContain('\x1b[');
      expect(onTerminal(command, { NO_COLOR: '1' })).toMatch(/^[ -~\r\n]+$/);
    }
  });

  it('binary is never written', () => {
    expect(onTerminal('structdump to-text s.bin --schema s.h | structdump from-text', { NO_COLOR: '1' })).toMatch(
      /^error\[usage\].*terminal/,
    );
  });

  it('a conversion that takes a while shows its progress, then clears it', () => {
    const slowly = 'for i in 1 2 3 4 5 6; do cat s.bin s.bin; sleep 0.5; done';
    const shown = onTerminal(`(${slowly}) | structdump to-text --schema s.h -o out.txt`);
    expect(shown).toContain('read 0.0 MB');
    expect(shown.endsWith('\r\x1b[K')).toBe(true);
  });
});
