/** Runs git. No shell is involved, so names and values reach it as they are. */
import { spawnSync } from 'node:child_process';
import { isAbsolute, relative, resolve } from 'node:path';
import { withSlashes } from '../../convert/glob.js';
import { StructdumpError, systemErrorCode } from '../../support/errors.js';

/** These would change what our pathspecs mean, and git passes them on to its drivers. */
const PATHSPEC_MODES = ['LITERAL', 'GLOB', 'NOGLOB', 'ICASE'].map((mode) => [`GIT_${mode}_PATHSPECS`, undefined]);

/** A partial clone fetches what it lacks as soon as that is asked for. Older versions of git know only the second way. */
const OFFLINE = { GIT_NO_LAZY_FETCH: '1', GIT_ALLOW_PROTOCOL: 'none' };

function runGit(cwd: string, args: readonly string[], input?: string | Uint8Array, mayFetch = false): Buffer {
  const env = { ...process.env, ...Object.fromEntries(PATHSPEC_MODES), ...(mayFetch ? {} : OFFLINE) };
  const { error, status, stdout, stderr } = spawnSync('git', args, { cwd, env, input, maxBuffer: 2 ** 31 });
  if (systemErrorCode(error) === 'ENOENT')
    throw new StructdumpError('git', 'git was not found', { help: 'install it, or add it to PATH' });
  if (status === 0) return stdout;
  const reason = `${stderr ?? ''}`.split('\n')[0].replace(/^(fatal|error): /, '') || (error?.message ?? 'it failed');
  throw new StructdumpError('git', `git ${args[0]}: ${reason}`);
}

export class Repository {
  /** The top of the working tree that the current folder lies in. */
  readonly top = `${runGit('.', ['rev-parse', '--show-toplevel'])}`.replace(/\n$/, '');

  private sparse: boolean | undefined;

  constructor(private readonly options = { mayFetch: true }) {}

  run(args: readonly string[], input?: string | Uint8Array): Buffer {
    return runGit(this.top, args, input, this.options.mayFetch);
  }

  get isSparse(): boolean {
    return (this.sparse ??= `${this.run(['config', '--bool', '--default=false', 'core.sparseCheckout'])}` === 'true\n');
  }

  /** Git's name for the bytes of a file. */
  blobOf(path: string): string {
    return `${this.run(['hash-object', '--no-filters', '--', resolve(path)])}`.trim();
  }

  /** Whether this clone holds the object. */
  has(object: string): boolean {
    try {
      runGit(this.top, ['cat-file', '-e', object]);
      return true;
    } catch {
      return false;
    }
  }

  /** For a command that was given `-z`. */
  list(args: readonly string[], input?: string | Uint8Array): string[] {
    return `${this.run(args, input)}`.split('\0').slice(0, -1);
  }

  /** As git names it, from the top; undefined for a path outside. */
  nameOf(path: string): string | undefined {
    const name = withSlashes(relative(this.top, path));
    return /^\.\.(\/|$)/.test(name) || isAbsolute(name) ? undefined : name;
  }

  /** The files as they were in a commit, or with `''` as the index has them; those that it lacks are left out. */
  filesAt(commit: string, paths: readonly string[]): Map<string, Buffer> {
    const asked = paths.filter((path) => /^[^\n\r]+$/.test(this.nameOf(path) ?? ''));
    const files = new Map<string, Buffer>();
    if (asked.length === 0) return files;
    const request = asked.map((path) => `${commit}:${this.nameOf(path)}\n`).join('');
    const output = this.run(['cat-file', '--batch', '--follow-symlinks'], request);
    let at = 0;
    for (const path of asked) {
      const start = output.indexOf('\n', at) + 1;
      const [, kind, size] = /(\w+) (\d+)\n$/.exec(output.toString('latin1', at, start)) ?? [];
      if (kind === 'blob') files.set(path, output.subarray(start, start + Number(size)));
      at = size === undefined ? start : start + Number(size) + 1;
    }
    return files;
  }
}
