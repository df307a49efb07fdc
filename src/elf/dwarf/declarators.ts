/** A type entry read as far as the struct, union or enum that it ends in, with typedefs and qualifiers gone. */
import { throughTypedef } from '../../schema/c-scalars.js';
import type { Endian, Target, Type } from '../../schema/types.js';
import { checkLimit } from '../../support/limits.js';
import { hex } from '../../support/words.js';
import type { Machine } from '../machines.js';
import { baseType } from './base-types.js';
import { AT, END, ONE_BASED_LANGUAGES, TAG } from './constants.js';
import type { DebugInfo } from './debug-info.js';
import type { Entry } from './entry.js';
import { keywordOf } from './name-index.js';

export type Declarator =
  | { readonly kind: 'built-in'; readonly type: Type; readonly endian?: Endian }
  | { readonly kind: 'tagged'; readonly entry: Entry; readonly atomic?: true }
  | { readonly kind: 'pointer'; readonly size: number; readonly inner: Declarator }
  | { readonly kind: 'array'; readonly length: number | undefined; readonly inner: Declarator; readonly size?: number }
  | { readonly kind: 'void' | 'function' }
  | { readonly kind: 'unsupported'; readonly what: string };

export const QUALIFIERS: ReadonlyMap<number, string> = new Map([
  [TAG.const_type, 'const'],
  [TAG.volatile_type, 'volatile'],
  [TAG.restrict_type, 'restrict'],
  [TAG.atomic_type, '_Atomic'],
]);

const VOID: Declarator = { kind: 'void' };
/** Entries refer to their neighbours, so a small cache serves as well as a full one. */
const KEPT_DECLARATORS = 20_000;

/** g++ writes the -1 that ends an empty array as the largest number of the index type. */
function isMinusOne(bound: bigint, range: Entry): boolean {
  if (bound < 0xffffn) return bound === -1n;
  const size = range.follow(AT.type)?.number(AT.byte_size) ?? range.unit.addressSize;
  return size <= 8 && bound === (1n << BigInt(8 * size)) - 1n;
}

function startsAtZero(range: Entry): boolean {
  if (range.has(AT.lower_bound)) return range.constant(AT.lower_bound) === 0n;
  return !ONE_BASED_LANGUAGES.includes(range.unit.language);
}

/** A number of elements; undefined for a flexible array, and `variable` where it is known only at run time. */
export function lengthOf(range: Entry): number | undefined | 'variable' {
  const attribute = range.has(AT.count) ? AT.count : AT.upper_bound;
  if (!range.has(attribute)) return undefined;
  const bound = range.constant(attribute);
  if (bound === undefined) return 'variable';
  if (isMinusOne(bound, range)) return attribute === AT.count ? undefined : 0;
  if (bound < 0n || bound >= Number.MAX_SAFE_INTEGER) throw range.damaged(`has the array bound ${bound}`);
  return Number(bound) + (attribute === AT.count ? 0 : 1);
}

export function endianOf(entry: Entry): Endian | undefined {
  const code = entry.number(AT.endianity);
  return code === END.big ? 'big' : code === END.little ? 'little' : undefined;
}

export class Declarators {
  private readonly known = new Map<number, Declarator>();

  constructor(
    private readonly info: DebugInfo,
    private readonly target: Target,
    private readonly machine: Machine,
  ) {}

  /** The type of a member, a variable or a typedef. */
  typeOf(entry: Entry, depth = 0): Declarator {
    const offset = entry.reference(AT.type);
    return offset === undefined ? VOID : this.at(offset, depth);
  }

  at(offset: number, depth = 0): Declarator {
    let declarator = this.known.get(offset);
    if (declarator === undefined) {
      checkLimit('nesting', depth, { file: this.info.file });
      declarator = this.read(this.info.entry(offset), depth + 1);
      if (this.known.size >= KEPT_DECLARATORS) this.known.clear();
      this.known.set(offset, declarator);
    }
    return declarator;
  }

  private read(entry: Entry, depth: number): Declarator {
    const inTypeUnit = entry.reference(AT.signature);
    if (inTypeUnit !== undefined) return this.at(inTypeUnit, depth);
    if (keywordOf(entry.tag) !== undefined) return { kind: 'tagged', entry };
    if (QUALIFIERS.has(entry.tag)) {
      const inner = this.typeOf(entry, depth);
      return entry.tag === TAG.atomic_type && inner.kind === 'tagged' ? { ...inner, atomic: true } : inner;
    }
    switch (entry.tag) {
      case TAG.base_type: {
        const type = baseType(entry, this.machine);
        if (type === undefined) return { kind: 'unsupported', what: `the type ${entry.name}` };
        return { kind: 'built-in', type, endian: endianOf(entry) };
      }
      case TAG.typedef: {
        const inner = this.typeOf(entry, depth);
        if (inner.kind !== 'built-in' || inner.type.kind !== 'int') return inner;
        return { ...inner, type: throughTypedef(entry.name ?? '', inner.type) };
      }
      case TAG.pointer_type:
      case TAG.reference_type:
      case TAG.rvalue_reference_type:
        return this.readPointer(entry, depth);
      case TAG.array_type:
        return this.readArray(entry, depth);
      case TAG.subroutine_type:
        return { kind: 'function' };
      case TAG.unspecified_type:
        return entry.name === 'decltype(nullptr)' ? this.readPointer(entry, depth) : VOID;
      case TAG.ptr_to_member_type:
        return { kind: 'unsupported', what: 'a pointer to a member' };
      default:
        return { kind: 'unsupported', what: `a type with the DWARF tag ${hex(entry.tag)}` };
    }
  }

  private readPointer(entry: Entry, depth: number): Declarator {
    const size = entry.number(AT.byte_size) ?? this.target.pointerSize;
    if (![2, 4, 8].includes(size)) return { kind: 'unsupported', what: `a pointer of ${size} bytes` };
    const inner = this.typeOf(entry, depth);
    // Such as AVR's `__flash`: the same number is another place in ordinary memory.
    const inOtherSpace = inner.kind !== 'function' && (entry.number(AT.address_class) ?? 0) !== 0;
    return { kind: 'pointer', size, inner: inOtherSpace ? VOID : inner };
  }

  private readArray(entry: Entry, depth: number): Declarator {
    const ranges = entry.children();
    const isPlain = (part: Entry): boolean => ![AT.byte_stride, AT.bit_stride, AT.ordering].some((at) => part.has(at));
    if (
      !isPlain(entry) ||
      !ranges.every((range) => range.tag === TAG.subrange_type && isPlain(range) && startsAtZero(range))
    ) {
      return { kind: 'unsupported', what: 'an array that is not laid out as in C' };
    }
    const lengths = ranges.length === 0 ? [undefined] : ranges.map(lengthOf);
    let inner = this.typeOf(entry, depth + lengths.length);
    checkLimit('nesting', depth + lengths.length, { file: this.info.file });
    for (let rank = lengths.length - 1; rank >= 0; rank--) {
      const length = lengths[rank];
      if (length === 'variable') return { kind: 'unsupported', what: 'an array of variable length' };
      inner = { kind: 'array', length, inner, size: rank === 0 ? entry.number(AT.byte_size) : undefined };
    }
    return inner;
  }
}
