import type { Cures } from '../conflict-report.js';
import { shellQuote } from './drivers.js';
import type { RevisionResult } from './merge-revisions.js';

/** How to resolve the conflicts of a file in git. A side is offered whole only if the merged header reads it rightly. */
export function curesInGit(path: string, { isStuck, fitting, isImage }: RevisionResult): Cures {
  const [file, text] = [path, `${path}.txt`].map((name) => shellQuote(name.replace(/^-/, './-')));
  const add = [`git add ${file}`, 'when it is right'] as const;
  if (!isStuck) {
    const purpose = fitting.includes('ours')
      ? 'or theirs; all other edits of both sides are kept'
      : 'or theirs; it keeps all other edits, and gives the file the new layout';
    return [
      [`structdump merge ${file} --prefer ours`, purpose],
      [`structdump set ${file} PATH=VALUE`, 'then, where you want another value'],
      add,
    ];
  }
  if (fitting.length === 0) {
    return [
      [`git cat-file --textconv ${shellQuote(`:2:./${path}`)} > ${text}`, 'our values, or with :3: theirs; edit them'],
      isImage
        ? [`structdump set ${file} --from ${text}`, 'once you have built the image again, from the merged header']
        : [`structdump from-text ${text} --missing zero --fix-checksums -o ${file}`, 'once the header is merged'],
      add,
    ];
  }
  const purpose =
    fitting.length === 2 ? 'or --theirs: start from one side, whole' : 'only this side has the new layout';
  return [
    [`git checkout --${fitting[0]} ${file}`, purpose],
    [`structdump set ${file} PATH=VALUE`, "redo the other side's edits"],
    add,
  ];
}
