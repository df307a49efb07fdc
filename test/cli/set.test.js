import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { DEVICE, deviceFolder, runKilledAtRename, runOnFullDisk } from '../compare/files.js';
import { cli, cliOk } from '../helpers/cli.js';

function withPort(port) {
  const bytes = Buffer.from(DEVICE);
  bytes.writeUInt16LE(port, 26);
  // A gzip file ends with the CRC-32 of its contents, then their size.
  gzipSync(bytes.subarray(0, -4))
    .subarray(-8, -4)
    .copy(bytes, bytes.length - 4);
  return bytes;
}

describe('set', () => {
  it('changes the value and its CRC, behind a link, and keeps the mode', () => {
    const cwd = deviceFolder();
    chmodSync(`${cwd}/device.bin`, 0o640);
    symlinkSync('device.bin', `${cwd}/link.bin`);
    expect(cli(['set', 'link.bin', 'net.port=8080'], { cwd })).toMatchObject({ status: 0, text: '', errors: '' });
    expect(readFileSync(`${cwd}/device.bin`)).toEqual(withPort(8080));
    expect(statSync(`${cwd}/device.bin`).mode & 0o777).toBe(0o640);
    expect(lstatSync(`${cwd}/link.bin`).isSymbolicLink()).toBe(true);
  });

  it('writes elsewhere with -o', () => {
    const cwd = deviceFolder();
    cliOk(['set', 'device.bin', 'net.port=1', '-o', 'new.bin'], { cwd });
    expect([readFileSync(`${cwd}/device.bin`), readFileSync(`${cwd}/new.bin`)]).toEqual([DEVICE, withPort(1)]);
  });

  it('makes no assignment unless it can make all, and points at the fault', () => {
    const cwd = deviceFolder();
    const { status, errors } = cli(['set', 'device.bin', 'name=ok', 'net.port=70000'], { cwd });
    expect(status).toBe(2);
    expect(errors).toContain('| net.port=70000\n   |          ^^^^^\n');
    expect(readFileSync(`${cwd}/device.bin`)).toEqual(DEVICE);
  });

  it('edits a file of any number of records, in a small heap', () => {
    const many = Buffer.alloc(4_000_001);
    const cwd = deviceFolder({ 's.h': 'struct s { char c; };', 'many.dat': many });
    const env = { ...process.env, NODE_OPTIONS: '--max-old-space-size=64' };
    cliOk(['set', 'many.dat', '[4000000].c=B', '[3000000].c=A', '--schema', 's.h'], { cwd, env });
    many.write('A', 3_000_000);
    many.write('B', 4_000_000);
    expect(readFileSync(`${cwd}/many.dat`).equals(many)).toBe(true);
  });

  it('sends no escape of an argument to the terminal', () => {
    const { status, errors } = cli(['set', 'device.bin', 'net.port=\x1b[2J'], { cwd: deviceFolder() });
    expect([status, errors.includes('\x1b'), errors.includes('\\x1b')]).toEqual([2, false, true]);
  });

  it('leaves the old file when it is killed', () => {
    const cwd = deviceFolder();
    expect(runKilledAtRename(['set', 'device.bin', 'net.port=1'], cwd).signal).toBe('SIGKILL');
    expect(readFileSync(`${cwd}/device.bin`)).toEqual(DEVICE);
  });

  it('leaves the old file when the disk is full', () => {
    const cwd = deviceFolder();
    expect(runOnFullDisk(['set', 'device.bin', 'net.port=1'], cwd).status).toBe(2);
    expect(readFileSync(`${cwd}/device.bin`)).toEqual(DEVICE);
    expect(readdirSync(cwd).filter((name) => name.endsWith('.tmp'))).toEqual([]);
  });
});
