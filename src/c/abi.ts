/** A target's row with the user's overrides applied. */
import type { Endian } from '../schema/types.js';
import { StructdumpError } from '../support/errors.js';
import { nearest } from '../support/suggest.js';
import { targetNamed } from './target-names.js';
import { hostTargetName, type LayoutRules, TARGET_NAMES, type TargetRow } from './targets.js';

export interface AbiOptions {
  readonly target?: string;
  readonly endian?: Endian;
  readonly pack?: number;
  readonly shortEnums?: boolean;
  readonly shortWchar?: boolean;
  /** As `-fno-short-enums`. */
  readonly longEnums?: boolean;
  /** True as `-funsigned-char`, false as `-fsigned-char`. */
  readonly unsignedChar?: boolean;
  /** True as `-mms-bitfields`, false as `-mno-ms-bitfields`. */
  readonly msBitfields?: boolean;
}

export interface Abi extends TargetRow {
  /** The packing where no pragma is in force, as `-fpack-struct=N` and `/ZpN` set it. */
  readonly pack: number | undefined;
  /** Whether the byte order is the opposite of the target's own. */
  readonly swapped: boolean;
  /** Whether C++'s rules apply. */
  readonly isCxx: boolean;
}

export const PACKINGS: readonly number[] = [1, 2, 4, 8, 16];

function likelyTargets(name: string): string | undefined {
  const holders = TARGET_NAMES.filter((known) => known.split('-').includes(name.toLowerCase()));
  return holders.join(' or ') || nearest(name, TARGET_NAMES);
}

function unknownTarget(target: string | undefined): StructdumpError {
  const guess = target === undefined ? undefined : likelyTargets(target);
  const message =
    target === undefined ? `this machine (${hostTargetName()}) is not a known target` : `unknown target ${target}`;
  const help =
    `${guess ? `did you mean ${guess}? ` : ''}--target takes ${TARGET_NAMES.join(', ')}, a compiler's triple, or a ` +
    'chip such as esp32; for any other, give a build with -g as the schema, or name its compiler with --cc';
  return new StructdumpError('unknown-target', message, { help });
}

export function chooseAbi(options: AbiOptions, isCxx = false): Abi {
  const { target, pack, shortWchar, unsignedChar } = options;
  const named = targetNamed(target ?? hostTargetName());
  if (!named) throw unknownTarget(target);
  if (pack !== undefined && !PACKINGS.includes(pack)) {
    throw new StructdumpError('usage', `cannot pack to ${pack} bytes`, { help: `--pack takes ${PACKINGS.join(', ')}` });
  }
  const { row, changes, chipMacro } = named;
  const endian = options.endian ?? changes.endian ?? row.endian;
  return {
    ...row,
    isCxx,
    endian,
    swapped: endian !== row.endian,
    pack,
    rules: rulesWith(options.msBitfields, row),
    shortEnums: options.shortEnums || (!options.longEnums && (changes.shortEnums ?? row.shortEnums)),
    wchar: shortWchar ? [2, false] : row.wchar,
    charSigned: unsignedChar === undefined ? row.charSigned : !unsignedChar,
    macros: `${row.macros} ${chipMacro}`,
    // Once the chip is known, the macro of another is surely undefined.
    chipMacros: chipMacro ? /^__(?:AVR_(?!AT|AVR)|FLASH\d|MEMX)/ : row.chipMacros,
  };
}

/** The rules where a flag or an attribute asks for Microsoft's bit-fields, or for GCC's. Undefined if we lack them. */
export function rulesFor(isMicrosoft: boolean, { compiler, name, rules }: TargetRow): LayoutRules | undefined {
  if (compiler === 'gcc' && name.startsWith('x86_64')) return isMicrosoft ? 'mingw' : 'system-v';
  return isMicrosoft === (rules === 'microsoft') ? rules : undefined;
}

function rulesWith(msBitfields: boolean | undefined, row: TargetRow): LayoutRules {
  const rules = msBitfields === undefined ? row.rules : rulesFor(msBitfields, row);
  if (rules) return rules;
  throw new StructdumpError('unsupported', `cannot lay out -m${msBitfields ? '' : 'no-'}ms-bitfields for ${row.name}`, {
    help: 'give a build with -g as the schema, or name its compiler with --cc',
  });
}

export function hasExtraType(abi: Abi, name: string): boolean {
  return abi.extraTypes.split(' ').includes(name);
}
