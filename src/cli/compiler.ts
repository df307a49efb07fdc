/** Runs the command of `--cc`. Only the command line can lead here: no file that we read can name a program. */
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { commandWords } from '../convert/build/command-words.js';
import type { Compiler } from '../convert/options.js';
import { attemptIo, StructdumpError } from '../support/errors.js';

function failure(program: string, messages: string): StructdumpError {
  const lines = messages.split(/\r?\n/).filter((line) => line.trim() !== '');
  const first = lines.find((line) => /\berror\b/i.test(line)) ?? lines[0] ?? 'it gave no reason';
  const [, file, line, column, message] = /^(.+?):(\d+):(\d+): (?:fatal )?error: (.*)/.exec(first) ?? [];
  return new StructdumpError('header-error', `${program} cannot compile the schema: ${message ?? first}`, {
    place: file === undefined ? undefined : { file, line: Number(line), column: Number(column) },
    help: "put your build's flags in --cc; for a header that needs another first add --preinclude, and for C++ in a .h file, --language c++",
  });
}

export function compilerOf(command: string): Compiler {
  const [program, ...ownFlags] = commandWords(command, process.platform === 'win32');
  if (!program)
    throw new StructdumpError('usage', '--cc names no compiler', { help: "write it as in --cc 'g++ -m32'" });
  return (source, flags) => {
    const folder = attemptIo('make a temporary folder', () => mkdtempSync(join(tmpdir(), 'structdump-')));
    const [input, output] = [join(folder, 'probe.c'), join(folder, 'probe.out')];
    try {
      attemptIo(`write ${input}`, () => writeFileSync(input, source));
      const { status, stderr } = attemptIo(`run ${program}`, () => {
        const args = [...ownFlags, ...flags, input, '-o', output];
        const result = spawnSync(program, args, { stdio: ['ignore', 'ignore', 'pipe'], maxBuffer: 1 << 28 });
        if (result.error !== undefined) throw result.error;
        return result;
      });
      if (status !== 0) throw failure(program, `${stderr}`);
      return attemptIo(`read what ${program} wrote`, () => readFileSync(output));
    } finally {
      rmSync(folder, { recursive: true, force: true });
    }
  };
}
