// A real git repository in a temporary folder, which no configuration of the machine can reach.
import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { BIN, cli, cliOk } from '../helpers/cli.js';
import { runTool, scratch } from '../helpers/tools.js';

export const GIT_ENV = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('GIT_'))),
  GIT_CONFIG_GLOBAL: '/dev/null',
  GIT_CONFIG_NOSYSTEM: '1',
  GIT_AUTHOR_NAME: 'test',
  GIT_AUTHOR_EMAIL: 'test@example.invalid',
  GIT_COMMITTER_NAME: 'test',
  GIT_COMMITTER_EMAIL: 'test@example.invalid',
  GIT_EDITOR: 'true',
  LC_ALL: 'C',
};

export class Repo {
  constructor(files = {}, cloneOf = undefined, ...cloneFlags) {
    this.top = scratch(files);
    if (cloneOf === undefined) this.git('init', '-q', '-b', 'main');
    else this.git('clone', '-q', ...cloneFlags, `file://${cloneOf.top}`, '.');
  }

  options(folder = '.') {
    return { cwd: join(this.top, folder), env: GIT_ENV };
  }

  git(...args) {
    return `${runTool('git', args, this.options())}`;
  }

  /** For a git command that may fail. */
  tryGit(...args) {
    const { status, stderr } = spawnSync('git', args, this.options());
    return { status, errors: `${stderr}` };
  }

  run(...args) {
    return cliOk(args, this.options());
  }

  tryRun(...args) {
    return cli(args, this.options());
  }

  /** Runs lines as a user would type them, and returns all that they print. */
  shell(lines) {
    const env = { ...GIT_ENV, NODE: process.execPath, BIN };
    const script = `exec 2>&1; structdump() { "$NODE" "$BIN" "$@"; }\n${lines}`;
    return `${runTool('bash', ['--norc', '-ec', script], { cwd: this.top, env })}`;
  }

  read(name) {
    return readFileSync(join(this.top, name));
  }

  /** A list of numbers stands for those bytes. */
  write(files) {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(join(this.top, name)), { recursive: true });
      writeFileSync(join(this.top, name), Buffer.from(content));
    }
  }

  commit(files = {}) {
    this.write(files);
    this.git('add', '-A');
    this.git('commit', '-q', '--allow-empty', '-m', 'a commit');
  }

  /** Commits `theirs` on a new branch of that name, and `ours` on this one. */
  diverge(ours, theirs) {
    this.git('checkout', '-q', '-b', 'theirs');
    this.commit(theirs);
    this.git('checkout', '-q', '-');
    this.commit(ours);
  }
}

/** The lines of a diff that were removed or added. */
export function changesIn(diff) {
  return diff.match(/^[-+](?![-+]{2} ).+/gm) ?? [];
}

/** With a committed rule for `*.cal`, whose struct has these members. */
export function calRepo(members, files, ...flags) {
  const repo = new Repo({ 'cal.h': `struct cal { ${members} };` });
  repo.run('git-setup', '*.cal', '--schema', 'cal.h', '--target', 'avr', ...flags);
  repo.commit(files);
  return repo;
}
