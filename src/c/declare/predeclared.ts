/** Type names that need no declaration: the compiler's own, and the standard ones that have one possible meaning. */
import { throughTypedef } from '../../schema/c-scalars.js';
import { type Abi, hasExtraType } from '../abi.js';
import { exactFloat, floatOf, intOf, standardIntegers } from '../scalars.js';
import type { CType } from '../types.js';

/** The standard header that declares one of these names, if it is not the compiler's own. */
export function headerOf(name: string): string | undefined {
  if (/^(?:bool|true|false)$/.test(name)) return 'stdbool.h';
  if (/^(?:size|ptrdiff|wchar)_t$/.test(name)) return 'stddef.h';
  return /^u?int/.test(name) ? 'stdint.h' : name === 'wint_t' ? 'wchar.h' : /^char/.test(name) ? 'uchar.h' : undefined;
}

/** A string says why a name that we know has no layout here. */
export function predeclaredType(name: string, abi: Abi): CType | string | undefined {
  if (name === 'char32_t' && abi.isCxx && abi.name === 'msp430') return 'the compilers for msp430 disagree on char32_t';
  const integer = standardIntegers(abi).get(name);
  if (integer) return { ...integer, standardName: name, model: throughTypedef(name, integer.model) };
  const only = (exists: boolean, type: CType): CType | string => (exists ? type : `${abi.name} has no ${name}`);
  const [longFormat] = abi.longDouble;
  switch (name) {
    case 'bool':
      return intOf(abi, 'bool', false);
    case '__int128_t':
    case '__uint128_t':
      return only(hasExtraType(abi, '__int128'), intOf(abi, 'int128', name === '__int128_t'));
    case '_Float16':
    case '__fp16':
      return only(abi.intSize > 2, exactFloat('binary16', 2));
    case '__bf16':
      return only(abi.intSize > 2, exactFloat('bfloat16', 2));
    case '_Float32':
      return exactFloat('binary32', 4);
    case '_Float64':
    case '_Float32x':
      return exactFloat('binary64', 8);
    case '_Float64x':
      return only(longFormat === 'x87' || longFormat === 'binary128', floatOf(abi, 'long double'));
    case '__float80':
      return only(longFormat === 'x87', floatOf(abi, 'long double'));
    case '_Float128':
    case '__float128':
      return only(hasExtraType(abi, '__float128') || longFormat === 'binary128', exactFloat('binary128', 16));
    default:
      return /^u?int_fast(?:8|16|32)_t$/.test(name) ? `the C libraries for ${abi.name} disagree on ${name}` : undefined;
  }
}
