import { describe, expect, it } from 'vitest';
import { COMMANDS } from '../../src/cli/commands.js';
import { cli, cliOk } from '../helpers/cli.js';

const names = COMMANDS.filter(({ summary }) => summary).map(({ usage }) => usage.split(' ')[0]);

describe('help', () => {
  it.each([[[]], ...names.map((name) => [[name]])])('for %j fits 80 columns in a pipe', (command) => {
    const lines = cliOk([...command, '--help']).text.split('\n');
    expect(lines.length).toBeGreaterThan(10);
    expect(lines.filter((line) => line.length > 80)).toEqual([]);
  });

  it('breaks an example so that it can still be pasted', () => {
    expect(cliOk(['to-text', '-h']).text.replace(/ \\\n +/g, ' ')).toContain(
      'structdump to-text ram.bin --schema fw.h --type config --target arm-none-eabi --base 0x20000000\n',
    );
  });

  it.each([[['layuot']], [['frobnicate']], [[]], [['--schema', 'a.h']]])('lists every command after %j', (args) => {
    const { status, errors } = cli(args);
    expect(status).toBe(2);
    expect(errors).toContain(names.join(', '));
    expect(errors.includes('did you mean layout?')).toBe(args[0] === 'layuot');
  });

  it('is not what a file named --help asks for', () => {
    expect(cli(['layout', '--', '--help']).errors).toContain('cannot read --help');
  });
});
