import type { Cures } from '../merge-files.js';
import { shellQuote } from './drivers.js';

/** How to resolve the conflicts of a file in git. */
export function curesInGit(path: string, isStuck: boolean): Cures {
  const file = shellQuote(path.replace(/^-/, './-'));
  return [
    isStuck
      ? [`git checkout --ours ${file}`, 'or --theirs: start from one side, whole']
      : [`structdump merge ${file} --prefer ours`, 'or theirs; all other edits of both sides are kept'],
    [`structdump set ${file} PATH=VALUE`, isStuck ? "redo the other side's edits" : 'where you want another value'],
    [`git add ${file}`, 'when it is right'],
  ];
}
