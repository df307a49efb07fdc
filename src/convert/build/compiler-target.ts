/** Tells the target from a compiler's name and flags, without running it. */
import { findTarget } from '../../c/target-names.js';
import { hostTargetName } from '../../c/targets.js';

const NATIVE_COMPILER = /^(g?cc|[gc]\+\+|clang(\+\+|-cl)?)(-[\d.]+)?$/;

const OTHER_WIDTH: Readonly<Record<string, string>> = {
  'x86_64-linux -m32': 'i386-linux',
  'i386-linux -m64': 'x86_64-linux',
  'x86_64-windows -m32': 'i386-windows',
};

function defaultTarget(path: string, compiler: string): string | undefined {
  if (compiler === 'clang-cl') return 'x86_64-windows';
  if (compiler !== 'cl') return NATIVE_COMPILER.test(compiler) ? hostTargetName() : compiler;
  // Microsoft keeps each compiler in a folder that is named for its target.
  const folder = /(x86|x64|arm\w*)[\\/]cl(\.exe)?$/i.exec(path)?.[1].toLowerCase() ?? 'x64';
  return { x86: 'i386-windows', x64: 'x86_64-windows' }[folder];
}

/** A word that `--target` takes. Undefined where we cannot tell, since the host's would be a guess. */
export function targetOfCommand(
  path: string,
  compiler: string,
  triple: string | undefined,
  switches: readonly string[],
): string | undefined {
  const chip = switches.findLast((flag) => flag.startsWith('-mmcu='))?.slice('-mmcu='.length);
  if (chip !== undefined && findTarget(chip) !== undefined) return chip;
  const word = triple ?? defaultTarget(path, compiler) ?? '';
  // One RISC-V compiler serves both widths, whichever its name has.
  const isa = switches.findLast((flag) => /^-march=rv(32|64)/.test(flag));
  if (word.startsWith('riscv') && isa?.includes('rv32')) return 'riscv32';
  const name = findTarget(word);
  if (name === undefined || (name === 'riscv32' && isa?.includes('rv64'))) return undefined;
  const width = switches.findLast((flag) => flag === '-m32' || flag === '-m64');
  return width === undefined || name.includes('64') === (width === '-m64') ? word : OTHER_WIDTH[`${name} ${width}`];
}
