/** The flash-log sample through every command that reads or writes it. */
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { cli, cliOk, ROOT } from './helpers/cli.js';
import { lacks, runTool, scratch } from './helpers/tools.js';

const LOG = readFileSync(`${ROOT}samples/flash-log/log.bin`);

function copyOfSample() {
  const cwd = scratch();
  cpSync(`${ROOT}samples/flash-log`, cwd, { recursive: true });
  const run = (args, input) => {
    const result = cliOk(args, { cwd, input });
    expect(result.errors).toBe('');
    return result;
  };
  return { cwd, run, read: (name) => readFileSync(`${cwd}/${name}`) };
}

/** What the firmware would have written, had it logged other values. */
function writtenByC(...changes) {
  const { cwd, read } = copyOfSample();
  writeFileSync(
    `${cwd}/write.c`,
    changes.reduce((source, change) => source.replace(...change), `${read('write.c')}`),
  );
  runTool('sh', ['-c', 'cc write.c -o write && ./write'], { cwd });
  return read('log.bin');
}

describe.skipIf(lacks('cc'))('an edited flash log is what the firmware would write', () => {
  const WARMER = [['215, 402', '230, 402'], '[1].body.reading.temperature=23.0'];
  const LATER = [['start + 420', 'start + 421'], '[9].time=1767226021'];

  it('after set, on each side of erased space', () => {
    const { run, read } = copyOfSample();
    run(['set', 'log.bin', WARMER[1], LATER[1]]);
    expect(read('log.bin')).toEqual(writtenByC(WARMER[0], LATER[0]));
  });

  it('after a merge of two edits to one record', () => {
    const { run, read } = copyOfSample();
    run(['set', 'log.bin', WARMER[1], '-o', 'ours.bin']);
    run(['set', 'log.bin', '[1].body.reading.humidity=50.0', LATER[1], '-o', 'theirs.bin']);
    run(['merge', 'log.bin', 'ours.bin', 'theirs.bin']);
    expect(read('ours.bin')).toEqual(writtenByC(['215, 402', '230, 500'], LATER[0]));
  });

  it('after a note grows within its padding, in the text', () => {
    const { run } = copyOfSample();
    const text = run(['to-text', 'log.bin'])
      .text.replace('length = 9', 'length = 11')
      .replace('door open', 'door opened');
    expect(run(['from-text', '--fix-checksums'], text).bytes).toEqual(writtenByC(['door open', 'door opened']));
  });
});

describe('the flash log', () => {
  it('shows an edit in diff as its values alone', () => {
    const { cwd, run } = copyOfSample();
    run(['set', 'log.bin', '[6].body.boot.reset=RESET_SOFTWARE', '-o', 'new.bin']);
    const changes = cli(['diff', 'log.bin', 'new.bin'], { cwd }).text.match(/^[-+](?![-+]|crc).*/gm);
    expect(changes).toEqual(['-body.boot.reset = RESET_WATCHDOG', '+body.boot.reset = RESET_SOFTWARE']);
  });

  it('refuses a note that is longer than its length says', () => {
    const { cwd, read } = copyOfSample();
    const { status, errors } = cli(['set', 'log.bin', '[3].body.note=door opened'], { cwd });
    expect([status, read('log.bin')]).toEqual([2, LOG]);
    expect(errors).toContain('11');
  });

  it.each(['json', 'csv'])('keeps its values through %s', (format) => {
    const { run } = copyOfSample();
    run(['from-text', '--format', format, '-o', 'new.bin'], run(['to-text', 'log.bin', '--format', format]).text);
    expect(run(['to-text', 'new.bin', '--values']).text).toBe(run(['to-text', 'log.bin', '--values']).text);
  });

  it('keeps its values in a pack', () => {
    const { cwd, run } = copyOfSample();
    cliOk(['from-text', 'log.txt', '--kind', 'pack', '-o', 'log.pack'], { cwd });
    expect(run(['to-text', 'log.pack', '--values']).text).toBe(run(['to-text', 'log.bin', '--values']).text);
  });

  it.skipIf(lacks('srec_cat'))('reads and takes an edit as Intel HEX', () => {
    const { cwd, run, read } = copyOfSample();
    runTool('srec_cat', 'log.bin -binary -offset 0x8000 -o hex.bin -intel'.split(' '), { cwd });
    expect(run(['to-text', 'hex.bin', '--values']).text).toBe(run(['to-text', 'log.bin', '--values']).text);
    for (const name of ['log.bin', 'hex.bin']) run(['set', name, '[9].time=5']);
    expect(runTool('srec_cat', 'hex.bin -intel -offset -0x8000 -o - -binary'.split(' '), { cwd })).toEqual(
      read('log.bin'),
    );
  });
});
