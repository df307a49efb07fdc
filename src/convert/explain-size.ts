/** The likely causes of a file that is not the size its schema says. */
import { TARGET_NAMES } from '../c/targets.js';
import { listSome } from '../support/suggest.js';
import type { LoadOptions } from './options.js';

/** A sentence, if an `#if` left members in or out because a macro was not defined. */
export function undefinedMacrosNote(names: readonly string[] = []): string | undefined {
  if (names.length === 0) return undefined;
  const verb = names.length === 1 ? 'is' : 'are';
  return `the layout depends on ${listSome(names, 20)}, which ${verb} not defined (see -D, -U and --preinclude)`;
}

/** Names the targets and packings under which `size` bytes are a whole number of records. */
export function fittingOptions(size: number, recordSizeWith: (change: Partial<LoadOptions>) => number): string[] {
  const choices = [
    ...[1, 2, 4].map((pack) => ({ flag: `--pack ${pack}`, change: { pack } })),
    { flag: '--short-enums', change: { shortEnums: true } },
    ...TARGET_NAMES.map((target) => ({ flag: `--target ${target}`, change: { target } })),
  ];
  const flagsBySize = new Map<number, string[]>();
  for (const { flag, change } of choices) {
    const recordSize = recordSizeWith(change);
    if (size % recordSize === 0) flagsBySize.set(recordSize, [...(flagsBySize.get(recordSize) ?? []), flag]);
  }
  return [...flagsBySize].map(([each, flags]) => `records of ${each} bytes would fit, as with ${listSome(flags, 6)}`);
}
