import { describe, expect, it } from 'vitest';
import { cliOk } from '../helpers/cli.js';
import { lacks } from '../helpers/tools.js';
import { calRepo } from './repository.js';

const bytesIn = (repo, name = 'x.cal') => [...repo.read(name)];

describe.skipIf(lacks('git'))('git merges', () => {
  it.each(['merge', 'rebase', 'cherry-pick'])('two bit-fields of one byte by %s, with a right checksum', (command) => {
    const repo = calRepo('unsigned char a:1, b:1, sum;', { 'x.cal': [0, 0] }, '--hint', 'cal.sum checksum=sum(a..b)');
    repo.diverge({ 'x.cal': [1, 1] }, { 'x.cal': [2, 2] });
    repo.git(command, 'theirs');
    expect(bytesIn(repo)).toEqual([3, 3]);
  });

  it('no conflict, but lists it, and the cure that it gives works', () => {
    const file = 'sub dir/x.cal';
    const repo = calRepo('unsigned char a, b, c;', { [file]: [0, 0, 0] });
    repo.diverge({ [file]: [1, 1, 0] }, { [file]: [0, 2, 2] });
    const { status, errors } = repo.tryGit('merge', 'theirs');
    expect([status, bytesIn(repo, file)]).toEqual([1, [1, 1, 0]]);
    expect(errors).toContain('  b\n    base    0\n    ours    1\n    theirs  2\n');
    expect(errors).toContain("structdump merge 'sub dir/x.cal' --prefer ours");
    expect(repo.tryRun('merge', file).status).toBe(1);
    repo.run('set', file, 'a=9');
    expect(repo.tryRun('merge', file, '--prefer', 'theirs').errors).toContain('has been edited since');
    repo.git('checkout', '--ours', file);
    cliOk(['merge', 'x.cal', '--prefer', 'theirs'], repo.options('sub dir'));
    expect(bytesIn(repo, file)).toEqual([1, 2, 2]);
  });

  it('records by key in a file that both sides added', () => {
    const repo = calRepo('unsigned char id, v;', {}, '--hint', 'cal.id key');
    repo.diverge({ 'x.cal': [1, 5] }, { 'x.cal': [2, 6] });
    repo.git('merge', 'theirs');
    expect(bytesIn(repo)).toEqual([1, 5, 2, 6]);
  });

  it.each(['x.cal', 'renamed.cal'])('by name into %s where the other side has moved members', (name) => {
    const more = Array(60).fill(0x0a);
    const repo = calRepo('unsigned char a, b, more[60];', { 'x.cal': [0, 0, ...more] });
    repo.diverge({ 'x.cal': [1, 0, ...more] }, {});
    repo.git('checkout', '-q', 'theirs');
    if (name !== 'x.cal') repo.git('mv', 'x.cal', name);
    repo.commit({ 'cal.h': 'struct cal { unsigned char b, a, more[60]; };', [name]: [2, 0, ...more] });
    repo.git('checkout', '-q', 'main');
    repo.git('merge', 'theirs');
    expect(bytesIn(repo, name)).toEqual([2, 1, ...more]);
  });

  it('where the other side has only put reserved bytes to use', () => {
    const repo = calRepo('unsigned char a, reserved[2];', { 'x.cal': [0, 0, 0] });
    repo.diverge({ 'x.cal': [1, 0, 0] }, { 'cal.h': 'struct cal { unsigned char a; short n; };', 'x.cal': [0, 2, 3] });
    repo.git('merge', 'theirs');
    expect(bytesIn(repo)).toEqual([1, 2, 3]);
  });

  it('nothing that cannot be read', () => {
    const repo = calRepo('unsigned char a, b;', { 'x.cal': [0, 0] });
    repo.diverge({ 'x.cal': [1, 0] }, { 'x.cal': [0, 2, 3] });
    expect(repo.tryGit('merge', 'theirs')).toEqual({ status: 1, errors: expect.stringContaining('x.cal (theirs)') });
    expect(bytesIn(repo)).toEqual([1, 0]);
  });

  it('no pointers of Git LFS, as though they were records', () => {
    const pointer = (oid) => ({ 'x.cal': `version https://git-lfs.github.com/spec/v1\noid sha256:${oid}\n` });
    const repo = calRepo('unsigned char a;', pointer('00'));
    repo.diverge(pointer('10'), pointer('01'));
    expect(repo.tryGit('merge', 'theirs')).toEqual({ status: 1, errors: expect.stringContaining('Git LFS') });
  });

  /** Each branch merges the other's first commit, and then holds the given bytes. */
  function crissCross(first, second) {
    const repo = calRepo('unsigned char a, b, c, d;', { 'x.cal': [0, 0, 0, 0] });
    repo.diverge({ 'x.cal': first[0] }, { 'x.cal': first[1] });
    const others = ['theirs', 'main'].map((branch) => repo.git('rev-parse', branch).trim());
    ['main', 'theirs'].forEach((branch, index) => {
      repo.git('checkout', '-q', branch);
      repo.git('merge', '-s', 'ours', others[index]);
      repo.commit({ 'x.cal': second[index] });
    });
    return repo;
  }

  it('branches that have two ancestors in common', () => {
    const repo = crissCross(
      [
        [1, 0, 0, 0],
        [0, 2, 0, 0],
      ],
      [
        [0, 2, 3, 0],
        [1, 2, 0, 4],
      ],
    );
    repo.git('merge', 'main');
    expect(bytesIn(repo)).toEqual([0, 2, 3, 4]);
  });

  it('nothing where those ancestors conflict, and each branch chose its own way', () => {
    const repo = crissCross(
      [
        [1, 0, 0, 0],
        [2, 0, 0, 0],
      ],
      [
        [1, 0, 3, 0],
        [2, 0, 0, 4],
      ],
    );
    expect(repo.tryGit('merge', 'main')).toEqual({ status: 1, errors: expect.stringContaining('ancestors') });
    expect(bytesIn(repo)).toEqual([2, 0, 0, 4]);
  });
});
