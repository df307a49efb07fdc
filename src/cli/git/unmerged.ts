/** The three versions of a file that git has left in conflict. */
import type { Versions } from '../../compare/merge/conflicts.js';
import { bufferSource } from '../../support/byte-source.js';
import { StructdumpError } from '../../support/errors.js';
import type { Revision } from './merge-revisions.js';
import type { Repository } from './repository.js';

export function unmergedVersions(repository: Repository, name: string): Versions<Revision> {
  const entries = repository.list(['ls-files', '--unmerged', '-z', '--', `:(literal)${name}`]);
  const [base, ours, theirs] = ['base', 'ours', 'theirs'].map((side, index) => {
    const [, blob] = entries.map((entry) => entry.split(/\s/)).find((words) => words[2] === `${index + 1}`) ?? [];
    if (blob === undefined) return undefined;
    return { blob, file: bufferSource(`${name} (${side})`, repository.run(['cat-file', 'blob', blob])) };
  });
  if (ours !== undefined && theirs !== undefined) return { base, ours, theirs };
  throw entries.length === 0
    ? new StructdumpError('usage', `git has no conflict in ${name}`, {
        help: 'to merge three files, give BASE OURS THEIRS',
      })
    : new StructdumpError('usage', `one side has deleted ${name}`, {
        help: 'keep it with git add, or not with git rm',
      });
}
