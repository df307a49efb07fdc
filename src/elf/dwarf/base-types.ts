/** The built-in types of C, from the name, size and encoding that debug information gives. */
import { floatType, type IntegerRank, integerType, throughTypedef } from '../../schema/c-scalars.js';
import { arrayOf, type FloatFormat, type FloatType, type IntType, type Target, type Type } from '../../schema/types.js';
import type { Machine } from '../machines.js';
import { AT, ATE } from './constants.js';
import type { Entry } from './entry.js';

const INTEGER_SIZES = [1, 2, 4, 8, 16];
const INTEGER_WORDS = new Set(['signed', 'unsigned', 'char', 'short', 'int', 'long', '__int128']);
const FORMATS_BY_SIZE: Readonly<Record<number, FloatFormat>> = { 2: 'binary16', 4: 'binary32', 8: 'binary64' };

/** One spelling for each type: gcc's `long unsigned int` is `unsigned long`. */
export function usualSpelling(name: string): string {
  const words = name.trim().split(/\s+/);
  if (!words.every((word) => INTEGER_WORDS.has(word))) return name === 'bool' ? '_Bool' : name;
  const rank = words.filter((word) => !['signed', 'unsigned', 'int'].includes(word)).join(' ') || 'int';
  if (words.includes('unsigned')) return `unsigned ${rank}`;
  return words.includes('signed') && rank === 'char' ? 'signed char' : rank;
}

function rankOf(spelling: string): IntegerRank {
  const rank = spelling.replace(/^unsigned /, '');
  if (spelling === 'char' || spelling === 'char8_t') return 'char';
  if (rank === 'short' || rank === 'int' || rank === 'long' || rank === 'long long') return rank;
  // The least rank leaves the size to speak for itself.
  return rank === '__int128' ? 'int128' : 'signed char';
}

function integer(name: string, size: number, signed: boolean): IntType | undefined {
  // The bits above a `_BitInt` are unspecified, and clang does not say how many there are.
  if (!INTEGER_SIZES.includes(size) || /_(Bit|Ext)Int/.test(name)) return undefined;
  // C++ has `wchar_t` and `char16_t` built in, where C has typedefs.
  return throughTypedef(name, integerType(rankOf(usualSpelling(name)), size, signed));
}

/** gcc records the options that change the format. */
function longDoubleFormat(entry: Entry, machine: Machine): FloatFormat | undefined {
  const producer = entry.unit.root.string(AT.producer) ?? '';
  if (producer.includes(' -mabi=ieeelongdouble')) return 'binary128';
  if (producer.includes(' -mabi=ibmlongdouble')) return 'ibm128';
  if (machine.longDouble === 'x87' && /( -mlong-double-128|^Android )/.test(producer)) return 'binary128';
  return machine.longDouble;
}

function float(entry: Entry, name: string, size: number, machine: Machine): FloatType | undefined {
  const rank = name === 'float' || name === 'double' || name === 'long double' ? name : 'exact';
  let format: FloatFormat | undefined = FORMATS_BY_SIZE[size];
  if (name === '__bf16' && size === 2) format = 'bfloat16';
  else if (size === 12 || size === 16) {
    if (name === '__ibm128') format = 'ibm128';
    else if (/^(_Float|__float|__ieee)128$/.test(name)) format = 'binary128';
    else if (name === '_Float64x' || name === '__float80') format = machine.longDouble === 'x87' ? 'x87' : 'binary128';
    else if (name === 'long double') format = longDoubleFormat(entry, machine);
    if (size === 12 && format !== 'x87') return undefined;
  }
  return format && floatType(rank, format, size);
}

/** clang calls every complex type `complex`, so there the size has to tell. */
function complexPart(name: string, size: number): string {
  const named = name.replace(/^complex ?/, '');
  return named || (size === 2 ? '_Float16' : size === 4 ? 'float' : size === 8 ? 'double' : 'long double');
}

/** With no offset stated, a value narrower than its storage is in the low bits. */
function usesLowestBit(entry: Entry, size: number): boolean {
  const highest = 8 * size - 1;
  if (entry.has(AT.data_bit_offset)) return entry.number(AT.data_bit_offset) === (entry.unit.info.little ? 0 : highest);
  return (entry.number(AT.bit_offset) ?? highest) === highest;
}

/** Undefined for a type that we cannot show, such as a decimal or fixed-point number. */
export function baseType(entry: Entry, machine: Machine): Type | undefined {
  const name = entry.name ?? '';
  const size = entry.number(AT.byte_size) ?? 0;
  const encoding = entry.number(AT.encoding);
  const width = entry.number(AT.bit_size) ?? 8 * size;
  // IAR says that a `bool` uses only its lowest bit, which is true of every `bool`.
  const isBool = encoding === ATE.boolean && width === 1 && usesLowestBit(entry, size);
  if (width !== 8 * size && !isBool) return undefined;
  switch (encoding) {
    case ATE.boolean:
      return INTEGER_SIZES.includes(size) ? integerType('bool', size, false) : undefined;
    case ATE.signed:
    case ATE.signed_char:
      return integer(name, size, true);
    case ATE.unsigned:
    case ATE.unsigned_char:
    case ATE.UTF:
      return integer(name, size, false);
    case ATE.float:
      return float(entry, name, size, machine);
    case ATE.complex_float: {
      const part = float(entry, complexPart(name, size / 2), size / 2, machine);
      return part && arrayOf(part, 2);
    }
    default:
      return undefined;
  }
}

/** A type that `--type` or a hint may name although the program never uses it. */
export function unusedBuiltIn(name: string, target: Target, machine: Machine): Type | undefined {
  const exact = /^(u?)int(8|16|32|64)_t$/.exec(name);
  if (exact !== null) return integer(name, Number(exact[2]) / 8, exact[1] === '');
  const spelling = usualSpelling(name);
  if (spelling === '_Bool') return integerType('bool', 1, false);
  if (spelling === 'float') return floatType('float', 'binary32', 4);
  // On 16-bit processors the size of `double` depends on options.
  if (spelling === 'double' && target.pointerSize > 2) return floatType('double', 'binary64', 8);
  const size = new Map([
    ['char', 1],
    ['short', 2],
    ['int', Math.min(4, target.pointerSize)],
    ['long', Math.max(4, target.pointerSize)],
    ['long long', 8],
  ]).get(spelling.replace(/^(un)?signed /, ''));
  const signed = spelling === 'char' ? !machine.unsignedChar : !spelling.startsWith('unsigned');
  return size === undefined ? undefined : integer(spelling, size, signed);
}
