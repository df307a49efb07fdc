/** The only ways that a name, a value or a path gets into generated C. */
import { StructdumpError } from '../support/errors.js';

/** C99 promises string literals of 4095 bytes, and a byte may take four characters. */
const LONGEST_PIECE = 1000;

/** Debug information and hints can hold names that would be code. */
export function identifier(name: string): string {
  if (/^[\p{L}_$][\p{L}\p{N}\p{M}_$]*$/u.test(name)) return name;
  throw new StructdumpError('unsupported', `${name} is not a name in C`);
}

/** Such as `struct node` or `size_t`. */
export function typeName(name: string): string {
  return name.split(' ').map(identifier).join(' ');
}

function escapeByte(byte: number): string {
  const character = String.fromCharCode(byte);
  if (character === '\n') return '\\n';
  // A question mark could start a trigraph.
  if ('"\\?'.includes(character)) return `\\${character}`;
  return byte >= 0x20 && byte < 0x7f ? character : `\\${byte.toString(8).padStart(3, '0')}`;
}

export function stringLiteral(text: string | Uint8Array): string {
  return `"${Array.from(Buffer.from(text), escapeByte).join('')}"`;
}

export function stringPieces(text: string): string[] {
  const bytes = Buffer.from(text);
  return Array.from({ length: Math.ceil(bytes.length / LONGEST_PIECE) }, (_, index) =>
    stringLiteral(bytes.subarray(index * LONGEST_PIECE, (index + 1) * LONGEST_PIECE)),
  );
}

/** The low 64 bits, in two's complement. */
export function bitsLiteral(value: bigint): string {
  return `UINT64_C(${value < 0n ? `0x${BigInt.asUintN(64, value).toString(16)}` : BigInt.asUintN(64, value)})`;
}

/** An `#include` has no escapes, so some paths cannot be written in one. */
export function canInclude(path: string): boolean {
  return !/["\\\p{Cc}\p{Cf}\p{Zl}\p{Zp}]|\?\?|\/[/*]/u.test(path);
}

export function braced(items: readonly (string | number)[]): string {
  return `{${items.join(', ')}}`;
}
