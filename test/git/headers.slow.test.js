// Branches on which the header differs, and clones that lack some of it.
import { describe, expect, it } from 'vitest';
import { lacks, runTool } from '../helpers/tools.js';
import { calRepo, changesIn, Repo } from './repository.js';

const OLD = 'unsigned char port, baud, gain;';
const header = (members) => ({ 'cal.h': `struct cal { ${members} };` });
const MOVED = header('unsigned char baud, port, gain;');
const bytesIn = (repo, name = 'x.cal') => [...repo.read(name)];

/** Runs those lines of the help that need no value from the user. */
function follow(repo, { errors }) {
  const lines = [...errors.matchAll(/^ {2}((?:git|structdump) .*?) +# /gm)].map(([, line]) => line);
  repo.shell(lines.filter((line) => !line.includes('PATH=VALUE')).join('\n'));
}

describe.skipIf(lacks('git', 'bash'))('a migration on one side', () => {
  const migration = {
    ...header('unsigned char baud; short port; unsigned char added, gain;'),
    'x.cal': [9, 80, 0, 7, 1],
  };
  const edit = { 'x.cal': [81, 9, 2] };

  it.each([
    ['merge', migration, edit],
    ['merge', edit, migration],
    ['rebase', edit, migration],
    ['cherry-pick', edit, migration],
  ])('takes the edits of the other by %s', (command, ours, theirs) => {
    const repo = calRepo(OLD, { 'x.cal': [80, 9, 1] });
    repo.diverge(ours, theirs);
    repo.git(command, 'theirs');
    expect(bytesIn(repo)).toEqual([9, 81, 0, 7, 2]);
  });

  it('lets a later edit be picked onto the old layout', () => {
    const repo = calRepo(OLD, { 'x.cal': [80, 9, 1] });
    repo.git('checkout', '-q', '-b', 'theirs');
    repo.commit(migration);
    repo.commit({ 'x.cal': [10, 80, 0, 7, 1] });
    repo.git('checkout', '-q', 'main');
    repo.git('cherry-pick', 'theirs');
    expect(bytesIn(repo)).toEqual([80, 10, 1]);
  });

  it('has help for a conflict that gives the new layout', () => {
    const repo = calRepo(OLD, { 'x.cal': [80, 9, 1] });
    repo.diverge({ 'x.cal': [81, 9, 2] }, { ...MOVED, 'x.cal': [10, 80, 3] });
    follow(repo, repo.tryGit('merge', 'theirs'));
    expect(bytesIn(repo)).toEqual([10, 81, 2]);
  });

  it('offers only the new layout whole, where a value does not fit it', () => {
    const repo = calRepo('short port;', { 'x.cal': [80, 0] });
    repo.diverge({ 'x.cal': [0, 1] }, { ...header('unsigned char port;'), 'x.cal': [80] });
    const result = repo.tryGit('merge', 'theirs');
    expect(result.errors).toContain('256 does not fit port');
    follow(repo, result);
    expect(bytesIn(repo)).toEqual([80]);
  });

  it('is refused where they went on to change the header, and left the file behind', () => {
    const repo = calRepo(OLD, { 'x.cal': [80, 9, 1] });
    repo.diverge({ 'x.cal': [81, 9, 1] }, { 'x.cal': [80, 9, 2] });
    repo.git('checkout', '-q', 'theirs');
    repo.commit(MOVED);
    repo.git('checkout', '-q', 'main');
    const result = repo.tryGit('merge', 'theirs');
    expect(result.errors).toContain('has not migrated it');
    follow(repo, result);
    expect(bytesIn(repo)).toEqual([9, 81, 1]);
  });

  it('is refused where the other side has another', () => {
    const repo = calRepo(OLD, { 'x.cal': [80, 9, 1] });
    repo.diverge(migration, { ...MOVED, 'x.cal': [9, 80, 1] });
    const { status, errors } = repo.tryGit('merge', 'theirs');
    expect([status, errors]).toEqual([1, expect.stringContaining('lays it out differently')]);
    expect(errors).not.toContain('git checkout');
  });

  it('that only adds a checksum has it recomputed', () => {
    const repo = calRepo('unsigned char a, b, sum;', { 'x.cal': [1, 1, 0] });
    const summed = header('unsigned char a, b;\n unsigned char sum; /* structdump: checksum=sum(a..b) */\n');
    repo.diverge({ 'x.cal': [5, 1, 0] }, { ...summed, 'x.cal': [1, 1, 2] });
    repo.git('merge', 'theirs');
    expect(bytesIn(repo)).toEqual([5, 1, 6]);
  });
});

describe.skipIf(lacks('git'))('a file that a header change left behind', () => {
  const flagsIn = (repo, ...args) => changesIn(repo.git(...args, '--', 'x.cal')).filter((line) => line[1] === '#');

  it('is flagged until it has been migrated', () => {
    const repo = calRepo(OLD, { 'x.cal': [80, 9, 1] });
    expect(flagsIn(repo, 'log', '-p')).toEqual([]);
    repo.commit(MOVED);
    expect(flagsIn(repo, 'log', '-p')[0]).toContain('+# warning: the header has changed');
    repo.write({ 'x.cal': [9, 80, 1] });
    expect(flagsIn(repo, 'diff')).toEqual([]);
  });

  it('is not flagged where it reads the same', () => {
    const repo = calRepo(OLD, { 'x.cal': [9, 9, 1] });
    repo.commit(MOVED);
    expect(flagsIn(repo, 'log', '-p')).toEqual([]);
  });
});

describe.skipIf(lacks('git'))('a clone that lacks files', () => {
  it.each([[['data']], [['--no-cone', '/data/', '/.gitattributes']]])('diffs and merges, sparse as %j', (patterns) => {
    const repo = new Repo({ 'inc/cal.h': '#include "two.h"', 'inc/two.h': header(OLD)['cal.h'] });
    repo.run('git-setup', '*.cal', '--schema', 'inc/cal.h', '--type', 'cal');
    repo.commit({ 'data/x.cal': [0, 0, 0] });
    repo.diverge({ 'data/x.cal': [1, 0, 0] }, { 'data/x.cal': [0, 2, 0] });
    repo.git('sparse-checkout', 'set', ...patterns);
    repo.git('merge', 'theirs');
    expect(bytesIn(repo, 'data/x.cal')).toEqual([1, 2, 0]);
    repo.write({ 'data/x.cal': [1, 2, 3] });
    expect(changesIn(repo.git('diff'))).toEqual(['-gain = 0', '+gain = 3']);
  });

  it.each(['blob:none', 'tree:0'])('fetches nothing for a diff under %s, and says what it lacks', (filter) => {
    const origin = calRepo(OLD, { 'x.cal': [80, 9, 1] });
    origin.commit({ 'cal.h': `${header(OLD)['cal.h']} /* a remark */` });
    origin.git('config', 'uploadpack.allowFilter', 'true');
    const clone = new Repo({}, origin, `--filter=${filter}`);
    clone.run('git-setup');
    clone.write({ 'x.cal': [81, 9, 1] });
    const { cwd, env } = clone.options();
    const diff = runTool('git', ['diff'], { cwd, env: { ...env, GIT_TRACE: `${cwd}/trace` } });
    expect(changesIn(`${diff}`)).toEqual([
      expect.stringContaining("-# read with today's header"),
      '-port = 80',
      '+port = 81',
    ]);
    expect(`${clone.read('trace')}`).not.toContain('fetch');
  });
});

it.skipIf(lacks('git'))('core.ignorecase holds for the rules too', () => {
  const repo = calRepo(OLD, { 'X.CAL': [0, 0, 0] });
  expect(repo.tryRun('to-text', 'X.CAL').errors).toContain('no-schema');
  repo.git('config', 'core.ignorecase', 'true');
  repo.run('set', 'X.CAL', 'port=1');
  repo.diverge({ 'X.CAL': [0, 2, 0] }, {});
  repo.git('merge', 'theirs');
  expect(changesIn(repo.git('diff', 'HEAD^'))).toEqual(['-port = 0', '+port = 1']);
});
