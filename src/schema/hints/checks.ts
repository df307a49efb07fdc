/** Hints that tell a sound record from a damaged or foreign one: `checksum=` and `expect=`. */
import { checksumAlgorithm } from '../checksum-algorithms.js';
import { asInteger } from '../evaluate.js';
import { type Expression, spellExpression } from '../expression.js';
import { findMember, namedMembers } from '../members.js';
import type { ChecksumNode } from '../syntax.js';
import { isByteArray, isRecord, type RecordType } from '../types.js';
import { badHint, type MemberHint } from './hint.js';
import type { HintedMember } from './subject.js';

/** One end of what a checksum covers. With no path, it is the start or the end of the record. */
export interface RangeEnd {
  /** Set where it lies in a record of this type of the sequence, rather than beside the checksum. */
  readonly type?: RecordType;
  readonly path: readonly string[];
}

export interface Checksum {
  readonly algorithm: string;
  readonly from: RangeEnd;
  readonly to: RangeEnd;
}

const VERSION_1_ALGORITHM =
  /^(sum(8|16|32)|xor8|crc32(c|-bzip2|-mpeg2|-jamcrc)?|crc16-(arc|modbus|usb|maxim|ccitt-false|xmodem|kermit|x25|mcrf4xx)|crc8(-maxim|-nrsc5|-sae-j1850|-autosar)?)$/;

function rangeEnd(path: readonly string[] | null, subject: HintedMember): RangeEnd {
  if (path === null) return { path: [] };
  const { holder, context } = subject;
  const [name, ...inner] = path;
  const type = namedMembers(holder).has(name) ? undefined : (context.roots.get(name) ?? context.findType(name));
  if (type !== undefined && isRecord(type) && (inner.length === 0 || findMember(type, inner) !== undefined))
    return { type: type === holder ? undefined : type, path: inner };
  subject.sibling(path);
  return { path };
}

function spellEnd({ type, path }: RangeEnd): string {
  return [...(type === undefined ? [] : [type.name]), ...path].join('.');
}

export const checksum: MemberHint<ChecksumNode, Checksum> = {
  form: 'ALGORITHM(FROM..TO)',
  isAboutLayout: true,
  isInVersion1: ({ algorithm, from, to }) =>
    VERSION_1_ALGORITHM.test(algorithm) && [from, to].every(({ type, path }) => type === undefined && path.length > 0),
  parse: (text) => text.read('Checksum'),
  check(node, subject) {
    const { type, bits } = subject.member;
    const { name, width } = checksumAlgorithm(node.algorithm);
    subject.require(
      type.kind === 'int' && bits === undefined && type.size * 8 >= width,
      `an integer of ${width} bits or more`,
    );
    const [from, to] = [node.from, node.to].map((path) => rangeEnd(path, subject));
    const [start, end] = [from, to].map((each) => findMember(each.type ?? subject.holder, each.path)?.offset);
    if (from.type === to.type && start !== undefined && end !== undefined && start > end)
      throw badHint(`${spellEnd(from)} comes after ${spellEnd(to)}`, 'give the first member, then the last');
    return { algorithm: name, from, to };
  },
  spell: ({ algorithm, from, to }) => `${algorithm}(${spellEnd(from)}..${spellEnd(to)})`,
};

/** It keeps a number or a string. */
export const expect: MemberHint<Expression, Expression> = {
  form: 'VALUE',
  parse: (text) => text.read('Expression'),
  check(written, subject) {
    const { member, context } = subject;
    const { type, bits, name } = member;
    const value = subject.constant(written);
    if (typeof value === 'string') {
      subject.require(
        isByteArray(type) && type.size > 0 && !context.isNumber(member),
        'an array of characters or bytes, where it takes a string',
      );
      if (value.length > type.size)
        throw badHint(`${name} holds ${type.size} bytes, so it cannot be a string of ${value.length}`);
      return written;
    }
    const integer = asInteger(value);
    const isWritten = context.isNumber(member);
    subject.require(
      integer !== undefined && (type.kind === 'int' || type.kind === 'enum' || isWritten),
      'an integer, where it takes a number',
    );
    if (integer === undefined || isWritten) return { kind: 'number', value: integer ?? 0n };
    // A magic number is a pattern of bits, whatever the sign of its type.
    const width = bits?.width ?? type.size * 8;
    const [signed, unsigned] = [BigInt.asIntN(width, integer), BigInt.asUintN(width, integer)];
    if (integer !== signed && integer !== unsigned)
      throw badHint(`${integer} does not fit ${name}, which has ${width} bits`);
    return { kind: 'number', value: 'signed' in type && type.signed ? signed : unsigned };
  },
  spell: (value) =>
    value.kind === 'number' && value.value > 9n ? `0x${value.value.toString(16)}` : spellExpression(value),
};
