import { existsSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { hostTargetName } from '../../src/c/targets.js';
import { cli, cliOk } from '../helpers/cli.js';
import { lacks, scratch } from '../helpers/tools.js';
import { calRepo, changesIn, GIT_ENV, Repo } from './repository.js';

const header = (member) => `struct s { unsigned char ${member}; };`;

describe.skipIf(lacks('git'))('git-setup', () => {
  it('pins the target, keeps what was there, and can be repeated', () => {
    const repo = new Repo({
      's.h': header('a'),
      '.gitattributes': '*.png binary\r\n*.cal binary',
      'structdump.json': '{\n\t"old.cal": { "schema": "s.h", "target": "avr" }\n}\n',
    });
    repo.git('config', 'diff.other.textconv', 'cat');
    const state = () => ['structdump.json', '.gitattributes', '.git/config'].map((name) => `${repo.read(name)}`);
    repo.run('git-setup', '*.cal', '--schema', `${repo.top}/s.h`, '-DN=1');
    const [rules, attributes, config] = state();
    expect(Object.entries(JSON.parse(rules))).toEqual([
      ['*.cal', { schema: 's.h', define: ['N=1'], target: hostTargetName() }],
      ['old.cal', { schema: 's.h', target: 'avr' }],
    ]);
    expect(attributes).toMatch(/^\*\.png binary\r\n\*\.cal binary\r\n\*\.cal diff=.*\r\nold\.cal diff=.*\r\n$/);
    expect(config).toContain('textconv = cat');
    repo.run('git-setup', '*.cal', '--schema', 's.h', '-DN=1');
    repo.run('git-setup');
    expect(state()).toEqual([rules, attributes, config]);
    repo.run('git-setup', '*.cal', '-DN=2', '--hint', 's.a hex');
    expect(JSON.parse(state()[0])['*.cal']).toMatchObject({ schema: 's.h', define: ['N=2'], hint: ['s.a hex'] });
  });

  it('with no arguments sets up a fresh clone, and changes no file', () => {
    const origin = calRepo('unsigned char a;', { 'x.cal': [1] });
    origin.commit({ 'x.cal': [2], 'other/structdump.json': '{ "*.bin": {} }' });
    const clone = new Repo({}, origin);
    cliOk(['git-setup'], clone.options('other'));
    expect(clone.git('status', '--porcelain')).toBe('');
    expect(changesIn(clone.git('show', '--', 'x.cal'))).toEqual(['-a = 1', '+a = 2']);
  });

  it('tells files of one name apart, in folders with spaces', () => {
    const repo = new Repo({ 'a.h': header('a'), 'in b/b.h': header('b'), 'c.h': header('c') });
    repo.run('git-setup', 'in a/*.{cal,bin}', '--schema', 'a.h');
    repo.run('git-setup', '*.cal', '--schema', 'c.h');
    cliOk(['git-setup', '*.cal', '--schema', 'b.h'], repo.options('in b'));
    const all = (byte) =>
      Object.fromEntries(['in a/x y.cal', 'in b/deep/x y.cal', 'x y.cal'].map((name) => [name, [byte]]));
    repo.commit(all(1));
    repo.commit(all(2));
    const shown = repo.git('-C', 'in b', 'show');
    expect(changesIn(shown)).toEqual(['a', 'b', 'c'].flatMap((member) => [`-${member} = 1`, `+${member} = 2`]));
  });

  it.each([
    "it's $(touch owned) `touch owned`; touch owned #%P",
    '"quoted"\n[core]\n\tpager = touch owned\n',
    '--help',
    '#!é\x1b[2J',
    '!x',
    '__proto__',
  ])('keeps the name %j inert', (name) => {
    const file = `${name}/${name}`;
    const repo = new Repo({ [`${name}/${name}.h`]: header('a, b') });
    repo.write({
      [`${name}/structdump.json`]: `{ ${JSON.stringify(name)}: ${JSON.stringify({ schema: `./${name}.h` })} }`,
    });
    expect(repo.run('git-setup').text).not.toContain('\x1b');
    repo.commit({ [file]: [0, 0] });
    repo.diverge({ [file]: [1, 0] }, { [file]: [0, 2] });
    repo.git('merge', 'theirs');
    expect(changesIn(repo.git('diff', 'HEAD^', 'HEAD'))).toEqual(['-b = 0', '+b = 2']);
    expect([existsSync(`${repo.top}/owned`), repo.tryGit('config', 'core.pager').status]).toEqual([false, 1]);
  });

  it.each([
    [['*.cal'], 'no-schema'],
    [['*.cal', '--schema', 'none.h'], 'io'],
    [['*.cal', '--schema', 's.h', '--hint', 's.none hex'], 'bad-hint'],
    [['../*.cal', '--schema', 's.h'], 'usage'],
    [['--schema', 's.h'], 'usage'],
    [[], 'usage'],
  ])('%j is refused, and writes nothing', (args, code) => {
    const repo = new Repo({ 's.h': header('a') });
    expect(repo.tryRun('git-setup', ...args)).toMatchObject({
      status: 2,
      errors: expect.stringContaining(`[${code}]`),
    });
    expect(repo.git('status', '--porcelain')).toBe('?? s.h\n');
    expect(`${repo.read('.git/config')}`).not.toContain('structdump');
  });

  it('warns of a file that the rule cannot read', () => {
    const repo = new Repo({ 's.h': header('a, b'), 'x.cal': 'odd' });
    expect(repo.run('git-setup', '*.cal', '--schema', 's.h').errors).toContain('git will show x.cal as a hex dump');
  });

  it.each([
    ['a repository', {}],
    ['git', { PATH: '' }],
  ])('needs %s', (_, more) => {
    const cwd = scratch();
    const env = { ...GIT_ENV, GIT_CEILING_DIRECTORIES: `${cwd}/..`, ...more };
    expect(cli(['git-setup'], { cwd, env })).toMatchObject({
      status: 2,
      errors: expect.stringMatching(/^error\[git\]/),
    });
  });
});
