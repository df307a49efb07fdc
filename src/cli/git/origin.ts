/** Git gives a driver only the bytes of a file, but their hash leads to the commit that they came with. */
import type { Repository } from './repository.js';

export interface Origin {
  readonly commit: string;
  /** The name that the file had there. */
  readonly name: string;
}

/** Where to look for a file. */
export interface Search {
  readonly pathspec: string;
  accepts(name: string): boolean;
}

/** While it merges, git names the other commits in the environment; no branch need hold them. */
export function commitsBeingMerged(): string[] {
  return Object.keys(process.env).flatMap((name) => /^GITHEAD_([0-9a-f]{40,})$/.exec(name)?.[1] ?? []);
}

function firstAmong(repository: Repository, starts: string[], blob: string, search: Search): Origin | undefined {
  const commits = repository.run([
    'rev-list',
    '--full-history',
    '--date-order',
    '--reverse',
    ...starts,
    '--',
    search.pathspec,
  ]);
  if (commits.length === 0) return undefined;
  // With -c, a merge lists the files that differ from every parent: those that it made.
  const options = ['--stdin', '-r', '-c', '--root', '--raw', '--no-abbrev', '--no-renames', '-z'];
  const fields = repository.list(['diff-tree', ...options, '--', search.pathspec], commits);
  let commit = '';
  for (let i = 0; i < fields.length; i++) {
    if (!fields[i].startsWith(':')) commit = fields[i];
    else if (fields[i++].split(' ').at(-2) === blob && search.accepts(fields[i])) return { commit, name: fields[i] };
  }
  return undefined;
}

/** The oldest commit that has these bytes; undefined if they were never committed. */
export function originOf(repository: Repository, blob: string, search: Search): Origin | undefined {
  if (!repository.has(blob)) return undefined;
  const pending = ['FETCH_HEAD', 'MERGE_HEAD', 'CHERRY_PICK_HEAD', 'REBASE_HEAD', ...commitsBeingMerged()];
  return (
    firstAmong(repository, ['--all'], blob, search) ??
    firstAmong(repository, ['--reflog', '--ignore-missing', 'HEAD', ...pending], blob, search)
  );
}
