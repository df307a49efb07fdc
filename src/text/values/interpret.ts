/** What a parsed value means for one member. Nothing is wrapped or cut to fit. */
import type { PointerField, RunField, ScalarField } from '../../schema/fields.js';
import { isSigned, rangeOf, storageOf } from '../../schema/integers.js';
import { spellType } from '../../schema/spelling.js';
import { encodeUnits } from '../../schema/strings.js';
import { spanPlace, type ValueNode, type WordNode } from '../../schema/syntax.js';
import type { EnumType, FloatType } from '../../schema/types.js';
import type { Reading } from '../../schema/value-style.js';
import { type ErrorCode, StructdumpError } from '../../support/errors.js';
import { suggest } from '../../support/suggest.js';
import { plural } from '../../support/words.js';
import { readFloat } from './float-text.js';

/** The member that a value is for. */
export interface Destination {
  readonly path: string;
  /** The line that the value's span counts in. */
  readonly line: string;
  /** What the member holds now, in an edit. */
  readonly current?: bigint;
  /** The value lay between two that the member can hold. */
  rounded(): void;
  /** Set where the text may be older than the hints. `message` follows the member's name. */
  doubt?(message: string): void;
  /** The value of a constant of the header. It is the number stored, whatever the member's style. */
  constant?(name: string): bigint | undefined;
}

const LONGEST_QUOTED = 40;

export function valueError(
  code: ErrorCode,
  node: ValueNode,
  { line, path }: Destination,
  complaint: string,
  help?: string,
): StructdumpError {
  const text = line.slice(node.start, node.end);
  const shown = text.length > LONGEST_QUOTED ? `${text.slice(0, LONGEST_QUOTED)}…` : text;
  return new StructdumpError(code, `${shown} ${complaint}`, { place: { ...spanPlace(node), path }, help });
}

export function typeError(node: ValueNode, to: Destination, wanted: string, help?: string): StructdumpError {
  return valueError('value-type', node, to, `cannot be the value of ${to.path}, which takes ${wanted}`, help);
}

function typeName(field: ScalarField | PointerField): string {
  const bits = field.kind === 'scalar' && field.bits !== undefined ? `:${field.bits.width}` : '';
  return spellType(field.type, 'native', true) + bits;
}

function floatValue(type: FloatType, node: ValueNode, to: Destination): bigint {
  const reading = readFloat(type.format, node);
  if (typeof reading !== 'string') {
    if (reading.rounded === true) to.rounded();
    return reading.bits;
  }
  if (reading === 'not-a-float') throw typeError(node, to, 'a number, inf or nan');
  const reason = {
    'too-large': 'it is too large',
    'too-small': 'it would become 0',
    'wrong-bits': 'these are not the bits of such a float',
  }[reading];
  throw valueError('value-range', node, to, `does not fit ${to.path} (${spellType(type)}): ${reason}`);
}

const valuesByName = new WeakMap<EnumType, ReadonlyMap<string, bigint>>();

function wordValue({ type, style }: ScalarField, node: WordNode, to: Destination): bigint {
  const enums = [style.names, type].filter((each): each is EnumType => each?.kind === 'enum');
  for (const each of enums) {
    const values = valuesByName.get(each) ?? new Map(each.values.map(({ name, value }) => [name, value]));
    valuesByName.set(each, values);
    const value = values.get(node.text);
    if (value !== undefined) return value;
  }
  const constant = to.constant?.(node.text.replace(/^[+-]/, ''));
  if (constant !== undefined) return node.text.startsWith('-') ? -constant : constant;
  if (enums.length === 0 && /^(true|false)$/i.test(node.text)) return /^true$/i.test(node.text) ? 1n : 0n;
  if (enums.length === 0) throw integerTypeError({ type, style }, node, to);
  const names = enums.flatMap(({ values }) => values.map(({ name }) => name));
  const complaint = `is not a name in enum ${enums[0].name}, the type of ${to.path}`;
  throw valueError('value-type', node, to, complaint, suggest(node.text, names));
}

function integerTypeError(field: Pick<ScalarField, 'type' | 'style'>, node: ValueNode, to: Destination): Error {
  const { type } = field;
  const role = type.kind === 'int' && field.style.kind === 'plain' ? type.role : 'number';
  const wanted = {
    number: field.style.meanings.includes('decimal') ? 'a number' : 'an integer',
    bool: 'true or false',
    char: "a character, as in 'A'",
  }[role];
  return typeError(node, to, type.kind === 'enum' ? `a name from enum ${type.name}, or an integer` : wanted);
}

function integerValue(field: ScalarField, node: ValueNode, to: Destination): bigint {
  if (node.kind === 'integer' && node.like === undefined) return node.negative ? -node.magnitude : node.magnitude;
  if (node.kind === 'word') return wordValue(field, node, to);
  if (node.kind === 'flags') return node.terms.reduce((all, term) => all | integerValue(field, term, to), 0n);
  if (node.kind !== 'character') throw integerTypeError(field, node, to);
  const units = encodeUnits(node.parts, Math.min(field.type.size, 4));
  if (units.length === 1) return BigInt(units[0]);
  throw valueError('value-range', node, to, `takes ${units.length} characters' room, but ${to.path} holds one`);
}

function checkRange(field: ScalarField | PointerField, value: bigint, node: ValueNode, to: Destination): bigint {
  const [least, most] = rangeOf(field);
  // Flags and characters are patterns of bits, whatever the sign of their type.
  const isText = field.type.kind === 'int' && field.type.role === 'char';
  const isPattern = isText || node.kind === 'character' || (field.kind === 'scalar' && field.style.isPattern === true);
  const { width } = storageOf(field);
  const widened = isPattern && isSigned(field) ? BigInt.asUintN(width, -1n) : most;
  if (value >= least && value <= widened) return value;
  throw valueError('value-range', node, to, `does not fit ${to.path} (${typeName(field)}, ${least}..${most})`);
}

function readingOf(field: ScalarField, node: ValueNode, to: Destination): Reading {
  return {
    path: to.path,
    width: storageOf(field).width,
    range: rangeOf(field),
    current: to.current,
    refuse: (code, complaint, help) => {
      throw valueError(code, node, to, complaint, help);
    },
    rounded: () => to.rounded(),
    doubt: (message) => to.doubt?.(message),
  };
}

/** An integer's value, or a float's bits. */
export function scalarValue(field: ScalarField, node: ValueNode, to: Destination): bigint {
  if (field.type.kind === 'float') return floatValue(field.type, node, to);
  return (
    field.style.read?.(node, readingOf(field, node, to)) ?? checkRange(field, integerValue(field, node, to), node, to)
  );
}

/** The value of `null` or of an address; undefined for anything else. */
export function addressValue(field: PointerField, node: ValueNode, to: Destination): bigint | undefined {
  if (node.kind === 'word' && /^null(ptr)?$/i.test(node.text)) return 0n;
  if (node.kind !== 'integer') return undefined;
  const value = node.negative ? -node.magnitude : node.magnitude;
  // In a pack, a number is the bits that a mask leaves out of the address.
  return checkRange(field, field.type.size > 8 ? value << 64n : value, node, to);
}

/** The code units of a string, or the bytes of `x"…"`, for a run that has room for `room` elements. */
export function unitsValue(run: RunField, node: ValueNode, room: number, to: Destination): ArrayLike<number> {
  const { type } = run.element;
  if (node.kind === 'bytes' && node.isAddress && room !== Infinity && node.hex.length !== 2 * room)
    throw valueError(
      'count-mismatch',
      node,
      to,
      `has ${plural(node.hex.length / 2, 'byte')}, but ${to.path} has ${room}`,
    );
  if (node.kind === 'bytes' && type.kind === 'int' && type.size === 1) return Buffer.from(node.hex, 'hex');
  if (node.kind !== 'string' || type.kind !== 'int' || (type.role !== 'char' && type.size > 1)) {
    const forms = {
      string: 'a "string"',
      chars: 'a "string"',
      strings: 'a "string" for each index',
      bytes: 'bytes, as in x"02 ff"',
      list: 'a [list]',
    };
    throw typeError(
      node,
      to,
      forms[run.form],
      node.kind === 'word' && type.size === 1 ? 'put it in "quotes"' : undefined,
    );
  }
  const units = encodeUnits(node.parts, type.size);
  if (units.length <= room) return units;
  const complaint = `takes ${plural(units.length, type.size === 1 ? 'byte' : 'unit')}, but ${to.path} holds ${room}`;
  throw valueError('string-length', node, to, complaint, 'shorten it; C code also needs room for a NUL after it');
}
