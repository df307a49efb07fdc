/**
 * How much bytes look like the values that programs store, when they are read as some type. The answer is in bits: the
 * log of how much likelier they are as such values than as random bytes. So it adds up, and is about 0 or less for noise.
 */
import { arrayOf, innermost, isRecord, type Member, type RecordType, type Type } from '../schema/types.js';
import { bitsOf, isLittle, widthOf } from './instances.js';
import type { Reading, SampledObject } from './reading.js';

/** One member through all records. It learns which kinds of value the member tends to hold. */
class Column {
  previous: bigint | undefined;
  private readonly weights: number[];

  constructor(weights: readonly number[]) {
    this.weights = [...weights];
  }

  /** `odds` says how much likelier than noise each kind of value makes what was seen. */
  weigh(odds: readonly number[]): number {
    const { weights } = this;
    let [total, mixed] = [0, 0];
    for (let i = 0; i < odds.length; i++) {
      total += weights[i];
      mixed += weights[i] * odds[i];
    }
    for (let i = 0; i < odds.length; i++) weights[i] += (weights[i] * odds[i]) / mixed;
    return Math.log2(mixed / total);
  }
}

// What a column is expected to hold before any of it is seen. The first two are always noise and a repeat.
/** Then: small, round, near the last one, a constant of the header. */
const INTEGER = [0.25, 0.15, 0.4, 0.02, 0.13, 0.05];
/** Then: one of the type's values. */
const LISTED = [0.01, 0.1, 0.89];
/** Then: zero, of moderate size, and also with few digits. */
const FLOAT = [0.02, 0.1, 0.1, 0.48, 0.3];
/** Then: printable, NUL. */
const CHARACTER = [0.04, 0.25, 0.51, 0.2];
/** Then: zero. */
const PADDING = [0.15, 0.15, 0.7];

const MODERATE_EXPONENTS = 24;
const FLOAT_EXPONENT_BITS: Readonly<Record<string, number | undefined>> = { binary32: 8, binary64: 11 };

function bitLength(value: bigint): number {
  return value === 0n ? 0 : Math.floor(Math.log2(Number(value))) + 1;
}

function trailingZeros(value: bigint): number {
  return bitLength(value & -value) - 1;
}

/** Where each length is as likely as any other, as it is for sizes and counts. */
function smallOdds(value: bigint, width: number, signed: boolean): number {
  const length = bitLength(value < 0n ? ~value : value);
  const ofSign = !signed ? 1 : value < 0n ? 0.25 : 0.75;
  return (ofSign * 2 ** (width - Math.max(0, length - 1))) / (width + 1);
}

/** Where few of the bits are significant, as in 0x8000. */
function roundOdds(bits: bigint, width: number): number {
  if (bits === 0n) return 0;
  return 2 ** (width - Math.max(0, bitLength(bits) - trailingZeros(bits) - 2)) / ((width * width) / 2);
}

function floatOdds(bits: bigint, width: number, exponentBits: number): number[] {
  const fractionBits = width - 1 - exponentBits;
  const exponent = Number(BigInt.asUintN(exponentBits, bits >> BigInt(fractionBits))) - 2 ** (exponentBits - 1);
  const moderate = Math.abs(exponent) < MODERATE_EXPONENTS ? 2 ** exponentBits / (2 * MODERATE_EXPONENTS) : 0;
  const zeros = trailingZeros(bits | (1n << BigInt(fractionBits)));
  return [bits === 0n ? 2 ** width : 0, moderate, (moderate * 2 ** zeros * 2) / fractionBits];
}

export class Judge {
  private readonly columns = new Map<Member | RecordType, Column>();
  /** Stands for the member of an object that no struct holds. */
  private readonly roots = new Map<Type, Member>();

  /** Only the bytes from `from` up to `to` count. `magics` are the header's distinctive constants. */
  constructor(
    private readonly reading: Reading,
    private readonly magics: ReadonlySet<bigint> = new Set(),
    private readonly from = 0,
    private readonly to = Infinity,
  ) {}

  object({ type, at, end, isArray }: SampledObject): number {
    const root = this.roots.get(type) ?? { name: '', offset: 0, type: arrayOf(type, undefined) };
    this.roots.set(type, root);
    return this.value(root, isArray ? root.type : type, at, end);
  }

  /** `member` is of a struct at `base`, in an object that ends at `end`. */
  private member(member: Member, base: number, end: number): number {
    return this.value(member, member.type, base + member.offset, end);
  }

  private value(member: Member, type: Type, at: number, end: number): number {
    if (at >= Math.min(end, this.to)) return 0;
    if (type.kind === 'struct') return this.struct(type, at, end);
    if (isRecord(type)) {
      const arms = type.members.map(
        (arm) => this.member(arm, at, end) + this.padding(type, at + arm.type.size, Math.min(end, at + type.size)),
      );
      return arms.length === 0 ? 0 : Math.max(...arms) - Math.log2(arms.length);
    }
    if (type.kind !== 'array') {
      const isInside =
        at >= this.from && at + Math.ceil(((member.bits?.start ?? 0) + widthOf({ ...member, type })) / 8) <= end;
      return isInside ? this.scalar(member, type, at) : 0;
    }
    let bits = 0;
    const { size } = type.element;
    const until = Math.min(type.size === 0 ? end : at + type.size, end, this.to);
    for (; at < until && size > 0; at += size) bits += this.value(member, type.element, at, Math.min(end, at + size));
    return bits;
  }

  private struct(type: RecordType, at: number, end: number): number {
    let [bits, covered] = [0, at];
    for (const member of type.members) {
      const start = at + member.offset;
      const size = member.bits ? Math.ceil((member.bits.start + member.bits.width) / 8) : member.type.size;
      bits += this.padding(type, covered, Math.min(start, end));
      covered = size === 0 && member.type.kind === 'array' ? end : Math.max(covered, start + size);
      bits += this.member(member, at, Math.min(end, covered));
    }
    return bits + this.padding(type, covered, Math.min(at + type.size, end));
  }

  private padding(owner: RecordType, at: number, end: number): number {
    let bits = 0;
    for (at = Math.max(at, this.from); at < Math.min(end, this.to); at++) {
      const byte = this.reading.heap.bytes[at];
      bits += this.weigh(owner, PADDING, BigInt(byte), 8, [byte === 0 ? 256 : 0]);
    }
    return bits;
  }

  private scalar(member: Member, type: Type, at: number): number {
    if (type.size > 8) return 0;
    const element = { type, offset: 0, name: member.name, bits: member.bits };
    const width = widthOf(element);
    const bits = bitsOf(this.reading.heap, at, element, isLittle(this.reading, member));
    const weigh = (kinds: readonly number[], odds: number[]): number => this.weigh(member, kinds, bits, width, odds);
    const signed = 'signed' in type && type.signed;
    const value = signed ? BigInt.asIntN(width, bits) : bits;
    if (type.kind === 'float') {
      const exponentBits = FLOAT_EXPONENT_BITS[type.format];
      return exponentBits === undefined ? 0 : weigh(FLOAT, floatOdds(bits, width, exponentBits));
    }
    if (type.kind === 'enum') {
      const isListed = type.values.some((each) => each.value === value);
      return weigh(LISTED, [isListed ? 2 ** width / type.values.length : 0]);
    }
    if (type.kind === 'int' && type.role === 'bool') return weigh(LISTED, [bits < 2n ? 2 ** (width - 1) : 0]);
    if (type.kind === 'int' && type.role === 'char' && innermost(member.type) !== member.type) {
      return weigh(CHARACTER, [bits >= 32n && bits < 127n ? 2 ** width / 95 : 0, bits === 0n ? 2 ** width : 0]);
    }
    const previous = this.columns.get(member)?.previous;
    return weigh(INTEGER, [
      smallOdds(value, width, signed),
      roundOdds(bits, width),
      previous === undefined ? 1 : smallOdds(BigInt.asIntN(width, bits - previous), width, true),
      this.magics.has(bits) ? 2 ** width / this.magics.size : 0,
    ]);
  }

  private weigh(
    key: Member | RecordType,
    kinds: readonly number[],
    bits: bigint,
    width: number,
    odds: number[],
  ): number {
    let column = this.columns.get(key);
    if (column === undefined) this.columns.set(key, (column = new Column(kinds)));
    const repeat = column.previous === undefined ? 1 : column.previous === bits ? 2 ** width : 0;
    column.previous = bits;
    return column.weigh([1, repeat, ...odds]);
  }
}
