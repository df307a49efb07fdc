import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { deviceFolder, runKilledAtRename, runOnFullDisk } from '../compare/files.js';
import { cli, cliOk } from '../helpers/cli.js';

const MERGE = ['merge', 'device.bin', 'ours.bin', 'theirs.bin'];

function project(edits) {
  const cwd = deviceFolder();
  for (const [name, assignments] of Object.entries(edits))
    cliOk(['set', 'device.bin', ...assignments, '-o', `${name}.bin`], { cwd });
  const read = (name) => readFileSync(`${cwd}/${name}.bin`);
  return { cwd, read, old: read('ours') };
}

describe('merge', () => {
  const [ours, theirs] = [
    ['flags.dhcp=0', 'gain[0]=2'],
    ['flags.led=1', 'gain[1]=3'],
  ];

  it('replaces OURS with the edits of both', () => {
    const { cwd, read } = project({ ours, theirs, both: [...ours, ...theirs] });
    expect(cli(MERGE, { cwd })).toMatchObject({ status: 0, text: '', errors: '' });
    expect(read('ours')).toEqual(read('both'));
  });

  it('lists every conflict safely, leaves OURS alone, and exits 1', () => {
    const { cwd, read, old } = project({ ours: ['name=a', 'net.port=1'], theirs: ['name=\x1b[2J', 'net.port=2'] });
    const { status, errors } = cli(MERGE, { cwd });
    expect([status, read('ours')]).toEqual([1, old]);
    expect(errors.split('\n').slice(0, 10).join('|').replace(/ +/g, ' ')).toBe(
      'ours.bin has 2 conflicts, so it is unchanged and holds none of their edits' +
        '| name| base "Pump 1"| ours "a"| theirs "\\x1b[2J"| net.port| base 80| ours 1| theirs 2|help: to resolve,',
    );
    expect(cli([...MERGE, '--prefer', 'theirs', '-o', 'out.bin'], { cwd }).status).toBe(0);
    expect([read('ours'), read('out')]).toEqual([old, read('theirs')]);
  });

  it('leaves the old file when it is killed, or the disk is full', () => {
    const { cwd, read, old } = project({ ours, theirs });
    expect(runKilledAtRename(MERGE, cwd).signal).toBe('SIGKILL');
    expect(runOnFullDisk(MERGE, cwd).status).toBe(2);
    expect(read('ours')).toEqual(old);
  });

  it('takes three files or one', () => {
    expect(cli(['merge', 'a', 'b'])).toMatchObject({ status: 2, errors: expect.stringContaining('BASE OURS THEIRS') });
  });
});
