/** A target's row with the user's overrides applied. */
import type { Endian } from '../schema/types.js';
import { StructdumpError } from '../support/errors.js';
import { nearest } from '../support/suggest.js';
import { hostTargetName, TARGET_NAMES, type TargetRow, TARGETS } from './targets.js';

export interface AbiOptions {
  readonly target?: string;
  readonly endian?: Endian;
  readonly pack?: number;
  readonly shortEnums?: boolean;
  readonly shortWchar?: boolean;
}

export interface Abi extends TargetRow {
  /** The packing where no pragma is in force, as `-fpack-struct=N` and `/ZpN` set it. */
  readonly pack: number | undefined;
  /** Whether the byte order is the opposite of the target's own. */
  readonly swapped: boolean;
}

export const PACKINGS: readonly number[] = [1, 2, 4, 8, 16];

function likelyTargets(name: string): string | undefined {
  const holders = TARGET_NAMES.filter((known) => known.split('-').includes(name.toLowerCase()));
  return holders.join(' or ') || nearest(name, TARGET_NAMES);
}

export function chooseAbi({ target, endian, pack, shortEnums, shortWchar }: AbiOptions): Abi {
  const name = target ?? hostTargetName();
  const row = TARGETS.find((candidate) => candidate.name === name);
  if (!row) {
    const guess = target === undefined ? undefined : likelyTargets(name);
    const message = target === undefined ? `this machine (${name}) is not a known target` : `unknown target ${name}`;
    throw new StructdumpError('unknown-target', message, {
      help: `${guess ? `did you mean ${guess}? ` : ''}--target takes ${TARGET_NAMES.join(', ')}`,
    });
  }
  if (pack !== undefined && !PACKINGS.includes(pack)) {
    throw new StructdumpError('usage', `cannot pack to ${pack} bytes`, { help: `--pack takes ${PACKINGS.join(', ')}` });
  }
  return {
    ...row,
    endian: endian ?? row.endian,
    swapped: (endian ?? row.endian) !== row.endian,
    pack,
    shortEnums: shortEnums || row.shortEnums,
    wchar: shortWchar ? [2, false] : row.wchar,
  };
}

export function hasExtraType(abi: Abi, name: string): boolean {
  return abi.extraTypes.split(' ').includes(name);
}
