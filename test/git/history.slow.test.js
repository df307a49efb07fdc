import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { ROOT } from '../helpers/cli.js';
import { lacks } from '../helpers/tools.js';
import { calRepo, changesIn, Repo } from './repository.js';

const header = (members) => `struct cal { ${members} };`;
const logOf = (repo, ...options) => changesIn(repo.git(...options, 'log', '-p', '--reverse', '--', 'x.cal'));

describe.skipIf(lacks('git'))('git shows', () => {
  it('the members that changed, with the section in the hunk header', () => {
    const repo = calRepo(
      'unsigned char id, a, b, c, d;',
      { 'x.cal': [7, 0, 0, 0, 0, 8, 0, 0, 0, 0] },
      '--hint',
      'cal.id key',
    );
    repo.run('set', 'x.cal', '@8.d=5');
    const diff = repo.git('diff');
    expect(changesIn(diff)).toEqual(['-d = 0', '+d = 5']);
    expect(diff).toMatch(/^@@ .* @@ \[cal @8\]$/m);
  });

  it('each revision by the header of its time, even where the size is the same', () => {
    const repo = calRepo('unsigned char a, b;', { 'x.cal': [1, 2] });
    repo.commit({ 'cal.h': header('unsigned char b, a;'), 'x.cal': [2, 9] });
    repo.commit({ 'cal.h': header('long c;'), 'x.cal': [3, 0, 0, 0] });
    const log = logOf(repo, '--literal-pathspecs');
    expect(log.slice(0, 3)).toEqual(['+[cal]', '+a = 1', '+b = 2']);
    expect(log.slice(3)).toEqual(['-a = 1', '+a = 9', '-b = 2', '-a = 9', '+c = 3']);
  });

  it('it by the includes and the rule of its time, and by today’s files where git has none', () => {
    const repo = new Repo({
      '.gitignore': 'built',
      'built/size.h': 'typedef unsigned short word;',
      'inc/members.h': '#include "../built/size.h"\n#define MEMBERS word old;',
      'src/v1.h': `#define WHICH <members.h>\n#include WHICH\n${header('MEMBERS')}`,
    });
    repo.run('git-setup', '*.cal', '--schema', 'src/v1.h', '-Iinc', '--target', 'powerpc-linux');
    repo.commit({ 'x.cal': [0, 1] });
    repo.git('mv', 'src/v1.h', 'src/v2.h');
    repo.write({ 'inc/members.h': '#define MEMBERS short fresh;', 'x.cal': [2, 0] });
    repo.run('git-setup', '*.cal', '--schema', 'src/v2.h', '--target', 'avr');
    expect(changesIn(repo.git('diff', '--', 'x.cal'))).toEqual(['-old = 1', '+fresh = 2']);
  });

  it('revisions from before the rule, and before the header', () => {
    const repo = new Repo();
    repo.commit({ 'x.cal': [1] });
    repo.commit({ 'x.cal': [2], 'cal.h': header('unsigned char old;') });
    repo.commit({ 'x.cal': [3], 'cal.h': header('unsigned char a;') });
    repo.run('git-setup', '*.cal', '--schema', 'cal.h');
    expect(logOf(repo)).toEqual(['+[cal]', '+a = 1', '-a = 1', '+old = 2', '-old = 2', '+a = 3']);
  });

  it('a revision that a merge made, by the header of that merge', () => {
    const repo = calRepo('unsigned char a, b;', { 'x.cal': [0, 0] });
    repo.diverge({ 'x.cal': [1, 0] }, { 'x.cal': [0, 2] });
    repo.git('merge', 'theirs');
    repo.commit({ 'cal.h': header('int n;'), 'x.cal': [5, 0] });
    expect(changesIn(repo.git('show', '--', 'x.cal'))).toEqual(['-a = 1', '-b = 2', '+n = 5']);
  });

  it('no change where a hint only restyles a value', () => {
    const repo = calRepo('unsigned char a, b;', { 'x.cal': [1, 2] });
    repo.run('git-setup', '*.cal', '--hint', 'cal.a hex');
    repo.write({ 'x.cal': [1, 3] });
    expect(changesIn(repo.git('diff', '--', 'x.cal'))).toEqual(['-b = 2', '+b = 3']);
  });

  it('a hex dump under the reason for what cannot be read, and goes on', () => {
    const repo = calRepo('unsigned char a, b;', { 'x.cal': 'a\x1bc' });
    repo.commit({ 'x.cal': [1, 2] });
    expect(logOf(repo).slice(0, 2)).toEqual([
      expect.stringMatching(/^\+# structdump cannot read this: the file has 3 bytes/),
      `+00000000  ${'61 1b 63'.padEnd(48)} |a.c|`,
    ]);
    expect(logOf(repo).at(-1)).toBe('+b = 2');
    repo.write({ 'structdump.json': '<<<<<<<' });
    expect(logOf(repo)).toContain('+# structdump cannot read this: this is not valid JSON');
  });

  it('a file that was committed ahead of its header, and says so', () => {
    const repo = calRepo('unsigned char a;', { 'x.cal': [1] }, '--type', 'cal[2]');
    repo.run('git-setup', '*.cal', '--type', 'cal');
    expect(logOf(repo)).toEqual([expect.stringMatching(/^\+# read with today's header/), '+[cal]', '+a = 1']);
  });

  it('a wrong checksum', () => {
    const repo = calRepo('unsigned char a, sum;', { 'x.cal': [1, 1] }, '--hint', 'cal.sum checksum=sum(a..a)');
    repo.write({ 'x.cal': [2, 1] });
    expect(changesIn(repo.git('diff')).at(-1)).toBe(
      '+# warning: wrong checksum: sum is 0x1, but what it covers gives 0x2',
    );
  });

  it('and merges images and packs', () => {
    const sample = (name) => [name, readFileSync(`${ROOT}samples/inventory/${name}`)];
    const repo = new Repo(Object.fromEntries(['inventory.h', 'inventory.bin', 'inventory.pack'].map(sample)));
    repo.run('git-setup', '*.bin', '--schema', 'inventory.h', '--target', 'x86_64-linux', '--base', '0x20000000');
    repo.run('git-setup', '*.pack');
    const commitEdit = (assignment) => {
      for (const file of ['inventory.bin', 'inventory.pack']) repo.run('set', file, assignment);
      repo.commit();
    };
    repo.commit();
    repo.git('branch', 'theirs');
    commitEdit('items.quantity=1');
    repo.git('checkout', '-q', 'theirs');
    commitEdit('title=Spares');
    repo.git('merge', 'main');
    const titles = ['-title = "Bench stock"', '+title = "Spares"'];
    expect(changesIn(repo.git('diff', 'main'))).toEqual([...titles, ...titles]);
  });
});
