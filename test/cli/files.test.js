// What the commands do to files that are more than a name for some bytes.
import { spawnSync } from 'node:child_process';
import { chmodSync, chownSync, linkSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { runOnFullDisk } from '../compare/files.js';
import { BIN } from '../helpers/cli.js';
import { lacks, scratch } from '../helpers/tools.js';

const RULE = '{ "*": { "schema": "s.h", "target": "avr" } }';
const project = (more) => scratch({ 's.h': 'struct s { char a, b; };', 'structdump.json': RULE, in: 'ab', ...more });
const TEXT = "[s]\na = 'a'\nb = 'b'\n\n";

/** Runs a script in which `sd` is the command, and `$WRAP` may stand before it. */
function shell(script, cwd) {
  const env = { ...process.env, NODE: process.execPath, BIN };
  const body = `sd() { $WRAP "$NODE" "$BIN" "$@"; }; ${script}`;
  const { status, stdout, stderr } = spawnSync('bash', ['--norc', '-ec', body], { cwd, env, input: 'ab' });
  return { status, text: `${stdout}`, errors: `${stderr}` };
}

const done = (text) => ({ status: 0, text, errors: '' });

describe('output to a descriptor', () => {
  it.each(['/dev/stdout', '/dev/fd/5', 'link', '/proc/$$/fd/1'])(
    '%s goes on where the shell is in its file',
    (name) => {
      const script = `ln -s /dev/stdout link; exec 6>&1 >>log 5>&1; sd to-text in --values -o ${name}; echo after; cat log >&6`;
      expect(shell(script, project({ log: 'before\n' }))).toEqual(done(`before\n${TEXT}after\n`));
    },
  );

  it('works for a socket, in and out', () => {
    expect(shell('sd to-text /dev/stdin --schema s.h --values -o /dev/stdout', project())).toEqual(done(TEXT));
  });
});

describe('a file with hard links', () => {
  it.each(['x', 'x'.repeat(100)])('changes under all its names', (old) => {
    const cwd = project({ out: old });
    linkSync(`${cwd}/out`, `${cwd}/other`);
    expect(shell('sd to-text in --values -o out; cat other', cwd)).toEqual(done(TEXT));
    expect(readdirSync(cwd).filter((name) => name.endsWith('.tmp'))).toEqual([]);
  });

  it('stays whole when the disk is full', () => {
    const cwd = project();
    linkSync(`${cwd}/in`, `${cwd}/other`);
    expect(runOnFullDisk(['set', 'in', 'a=z'], cwd).status).toBe(2);
    expect(readFileSync(`${cwd}/other`, 'utf8')).toBe('ab');
  });
});

// Only root can become another user, or mount a file.
describe.skipIf(process.getuid() !== 0 || lacks('setpriv'))('a member of its group', () => {
  it.each([0o777, 0o755, 0o1777])('keeps the owner and group of a file, in a folder of mode %o', (mode) => {
    const cwd = project();
    chmodSync(cwd, mode);
    chownSync(`${cwd}/in`, 1234, 4321);
    chmodSync(`${cwd}/in`, 0o660);
    const script = 'WRAP="setpriv --reuid=65534 --regid=65534 --groups 4321"; sd set in a=z; cat in';
    expect(shell(script, cwd)).toEqual(done('zb'));
    expect(statSync(`${cwd}/in`)).toMatchObject({ uid: 1234, gid: 4321, mode: 0o100660 });
  });
});

it('a file that cannot be renamed over, as a bind mount, is written in place', () => {
  const busy = "require('fs').renameSync = () => { throw Object.assign(new Error(), { code: 'EBUSY' }); };";
  const cwd = project({ 'busy.cjs': busy });
  const { ino } = statSync(`${cwd}/in`);
  expect(shell('NODE_OPTIONS="-r ./busy.cjs" sd set in a=z; cat in', cwd)).toEqual(done('zb'));
  expect(statSync(`${cwd}/in`).ino).toBe(ino);
});

it.skipIf(lacks('python3'))('a pipe that does not block is waited for', () => {
  const unblock = `python3 -c 'import os; os.set_blocking(0, False)'`;
  expect(shell(`(printf a; sleep 1; printf b) | { ${unblock}; sd diff in -; }`, project())).toEqual(done(''));
});
