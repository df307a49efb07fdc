import { existsSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { cliOk } from '../helpers/cli.js';
import { lacks, runTool, scratch } from '../helpers/tools.js';

const isAbsent = (path) => !process.env.CI && !existsSync(path);

it.skipIf(lacks('utmpdump') || isAbsent('/usr/include/utmp.h'))('reads a wtmp through the system header', () => {
  const entries = [
    '[7] [04321] [ts/0] [operator] [pts/0       ] [host.example        ] [192.0.2.7      ] [2024-02-29T13:05:09,000250+00:00]',
    '[8] [04321] [ts/0] [        ] [pts/0       ] [                    ] [0.0.0.0        ] [2024-03-01T00:00:00,000000+00:00]',
  ];
  const wtmp = runTool('utmpdump', ['-r'], { input: `${entries.join('\n')}\n` });
  const args = ['to-text', '--schema', '/usr/include/utmp.h', '--type', 'utmp', '--hint', 'utmp.ut_tv.tv_sec time'];
  const { text, errors } = cliOk(args, { input: wtmp });
  expect(errors).toBe('');
  expect(text).toContain('ut_type = 7\nut_pid = 4321\nut_line = "pts/0"\nut_id = "ts/0"\nut_user = "operator"\n');
  expect(text).toContain('ut_tv.tv_sec = 1709211909  # 2024-02-29T13:05:09Z\nut_tv.tv_usec = 250\n');
  expect(cliOk(['from-text'], { input: text }).bytes).toEqual(wtmp);
});

it.skipIf(lacks('cc', 'readelf') || isAbsent('/usr/include/elf.h'))(
  "reads an executable's headers as readelf does",
  () => {
    const cwd = scratch({ 'main.c': 'int main(void) { return 0; }' });
    runTool('cc', ['main.c', '-o', 'app'], { cwd });
    const report = `${runTool('readelf', ['-h', 'app'], { cwd, env: { ...process.env, LC_ALL: 'C' } })}`;
    const reported = (label) => Number(new RegExp(`${label}:\\s+(\\w+)`).exec(report)[1]);
    const type = 'Elf64_Ehdr, Elf64_Phdr[Elf64_Ehdr.e_phnum]';
    const { text } = cliOk(['to-text', 'app', '--schema', '/usr/include/elf.h', '--type', type], { cwd });
    expect(text).toContain(`e_entry = ${reported('Entry point address')}\n`);
    expect(text).toContain(`e_shoff = ${reported('Start of section headers')}\n`);
    expect(text.match(/^\[Elf64_Phdr\]$/gm)).toHaveLength(reported('Number of program headers'));
    expect(cliOk(['from-text'], { input: text }).bytes).toEqual(readFileSync(`${cwd}/app`));
  },
);
