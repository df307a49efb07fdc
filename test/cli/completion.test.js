import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { cli, cliOk } from '../helpers/cli.js';
import { lacks, runTool, scratch } from '../helpers/tools.js';

/** What is typed before a tab, and the arguments that it then stands for. */
const CASES = [
  ['to-t', ['to-text']],
  ['--vers', ['--version']],
  ['to-text --forma', ['to-text', '--format']],
  ['to-text --format js', ['to-text', '--format', 'json']],
  ['to-text --format=cs', ['to-text', '--format=csv']],
  ['from-text --missing z', ['from-text', '--missing', 'zero']],
  ['layout --target arm-no', ['layout', '--target', 'arm-none-eabi']],
  ['layout --schema my', ['layout', '--schema', 'my types.h']],
  ['layout --schema=da', ['layout', '--schema=data.bin']],
  ['to-text --values da', ['to-text', '--values', 'data.bin']],
  ['to-text -o da', ['to-text', '-o', 'data.bin']],
  ['to-text -I in', ['to-text', '-I', 'include']],
  ['to-text --type da', ['to-text', '--type', 'da']],
  ['completion z', ['completion', 'zsh']],
];

const scripts = {};
beforeAll(() => ['bash', 'zsh', 'fish'].forEach((shell) => (scripts[shell] = cliOk(['completion', shell]).text)));

function folderFor(shell) {
  return scratch({
    'my types.h': '',
    'data.bin': '',
    'include/a.h': '',
    'index.h': '',
    'fn/_structdump': scripts[shell],
  });
}

/** Types each case into an interactive shell, in which structdump only notes its arguments. */
function typeInto(shell, command, setUp) {
  const cwd = folderFor(shell);
  writeFileSync(join(cwd, 'rc'), `${setUp}\nstructdump() { printf '%s|' "$@" >>log; echo >>log; }\n`);
  const input = ['. ./rc', ...CASES.map(([typed]) => `structdump ${typed}\t`), 'exit', ''].join('\n');
  const env = { PATH: process.env.PATH, HOME: cwd, TERM: 'xterm' };
  runTool('script', ['-qec', command, '/dev/null'], { cwd, input, env, timeout: 60_000 });
  const lines = `${runTool('cat', ['log'], { cwd })}`.trim().split('\n');
  return lines.map((line) => line.split(/[/=]?\|/).slice(0, -1));
}

describe('completion', () => {
  const expected = CASES.map(([, args]) => args);

  it.skipIf(lacks('bash', 'script'))('works in bash', () => {
    expect(typeInto('bash', 'bash --norc -i', 'eval "$(cat fn/_structdump)"')).toEqual(expected);
  });

  it.skipIf(lacks('zsh', 'script')).each([
    ['evaluated', 'autoload compinit; compinit -uD; eval "$(cat fn/_structdump)"'],
    ['from $fpath', 'fpath+=$PWD/fn; autoload compinit; compinit -uD'],
  ])('works in zsh, %s', (_, setUp) => {
    expect(typeInto('zsh', 'zsh -fi', setUp)).toEqual(expected);
  });

  it.skipIf(lacks('fish'))('works in fish', () => {
    const cwd = folderFor('fish');
    const asks = CASES.map(([typed]) => `echo (complete -C 'structdump ${typed}')[1]`);
    const program = ['function structdump; end', 'source fn/_structdump', ...asks].join('\n');
    const replies = `${runTool('fish', ['--no-config', '-c', program], { cwd, env: { ...process.env, HOME: cwd } })}`;
    const words = replies.split('\n').map((line) => line.replace(/\/?(\t.*)?$/, ''));
    expect(CASES.map(([typed], index) => words[index] || typed.split(' ').at(-1))).toEqual(
      expected.map((args) => args.at(-1)),
    );
  });

  it('knows each command and flag that the help shows', () => {
    const commands = cliOk(['--help']).text.match(/(?<=^ {2}structdump )[a-z-]+/gm);
    expect(commands).toContain('layout');
    for (const command of commands) {
      const shown = cliOk([command, '--help'])
        .text.split('Examples:')[0]
        .match(/(?<=^ {2}(-\w, | {4})--)[a-z-]+/gm);
      const known = scripts.fish.match(new RegExp(`(?<=from ${command}' -l )[a-z-]+`, 'g'));
      expect(known.sort()).toEqual(shown.filter((flag) => flag !== 'version').sort());
    }
  });

  it('is for the shell of $SHELL unless one is named', () => {
    expect(cliOk(['completion'], { env: { SHELL: '/bin/zsh' } }).text).toBe(scripts.zsh);
    expect(cli(['completion'], { env: { SHELL: '/bin/csh' } })).toMatchObject({
      status: 2,
      errors: expect.stringContaining('bash, zsh, fish'),
    });
  });
});
