import { COMPILERS } from './compilers.js';
import { randomStructs } from './random-structs.js';

const override = (target, words, options, ...flags) => ({ name: `${target} ${words}`, target, options, flags });

/** Each target, and each override that a compiler has a flag for. `options` are ours, `flags` the compiler's. */
export const VARIANTS = [
  ...Object.keys(COMPILERS).map((target) => ({ name: target, target, options: {}, flags: [] })),
  override('arm-none-eabi', '--endian big', { endian: 'big' }, '-mbig-endian'),
  override('aarch64-linux', '--endian big', { endian: 'big' }, '-mbig-endian'),
  override('riscv32', '--endian big', { endian: 'big' }, '-mbig-endian'),
  override('powerpc-linux', '--endian little', { endian: 'little' }, '-mlittle-endian'),
  override('x86_64-linux', '--pack 1', { pack: 1 }, '-fpack-struct=1'),
  override('x86_64-linux', '--pack 4', { pack: 4 }, '-fpack-struct=4'),
  override('arm-none-eabi', '--pack 2', { pack: 2 }, '-fpack-struct=2'),
  override('x86_64-mingw', '--pack 2', { pack: 2 }, '-fpack-struct=2'),
  override('x86_64-windows', '--pack 2', { pack: 2 }, '-fpack-struct=2'),
  override('i386-windows', '--pack 8', { pack: 8 }, '-fpack-struct=8'),
  override('aarch64-macos', '--pack 4', { pack: 4 }, '-fpack-struct=4'),
  override('x86_64-linux', '--short-enums', { shortEnums: true }, '-fshort-enums'),
  override('avr', '--short-enums', { shortEnums: true }, '-fshort-enums'),
  override('wasm32', '--short-enums', { shortEnums: true }, '-fshort-enums'),
  override('x86_64-linux', '--short-wchar', { shortWchar: true }, '-fshort-wchar'),
  override('arm-none-eabi', '--short-wchar', { shortWchar: true }, '-fshort-wchar'),
];

export function fixtureFile({ name }) {
  return new URL(`fixtures/${name.replace(/[ -]+/g, '-')}.json`, import.meta.url);
}

export function fixtureStructs({ target, flags }) {
  return randomStructs({ target, seed: 0, count: flags.length === 0 ? 60 : 20, rare: true });
}
