/** Where each struct occurs in a reading, and the values that its members hold there. */
import type { Bytes } from '../binary/walk.js';
import { readUnsigned } from '../schema/integers.js';
import { findMember, namedMembers } from '../schema/members.js';
import { innermost, isRecord, type Member, type RecordType, type Type } from '../schema/types.js';
import type { Reading } from './reading.js';

/** The bytes of one struct, in the heap. */
export interface Span {
  readonly at: number;
  readonly end: number;
}

/** A member that a hint can name, through anonymous structs too. */
export interface NamedMember extends Member {
  readonly name: string;
  /** As the struct declares it. `offset` above counts from the named struct. */
  readonly declared: Member;
}

/** One struct type, and each place where the file has one that is not blank. */
export interface Instances {
  readonly reading: Reading;
  readonly type: RecordType;
  /** Without those inside an anonymous union, which may not be live. */
  readonly members: readonly NamedMember[];
  readonly spans: readonly Span[];
  /** How many more there are that are blank. */
  readonly blanks: number;
  /** Set where `members` are not the struct's alone: see checksum/whole-file.ts. */
  readonly isWholeFile?: boolean;
}

export function isFilledWith(bytes: Uint8Array, fill: number, at: number, end: number): boolean {
  while (at < end && bytes[at] === fill) at++;
  return at >= end;
}

/** Erased flash, or memory that was cleared and never used. */
export function isBlank(bytes: Uint8Array, at: number, end: number): boolean {
  return isFilledWith(bytes, 0xff, at, end) || isFilledWith(bytes, 0, at, end);
}

export function isInteger({ type }: Member): boolean {
  return type.kind === 'enum' || (type.kind === 'int' && type.role !== 'bool');
}

export function isLittle({ schema }: Reading, member: Member): boolean {
  return (member.hints?.endian ?? schema.target.endian) === 'little';
}

export function widthOf({ type, bits }: Member): number {
  return bits?.width ?? type.size * 8;
}

/** The bits of a scalar member, in a struct at `base`. */
export function bitsOf({ view }: Bytes, base: number, member: Member, little: boolean): bigint {
  const { offset, bits, type } = member;
  if (bits === undefined) return readUnsigned(view, base + offset, type.size, little);
  const size = Math.ceil((bits.start + bits.width) / 8);
  const shift = little ? bits.start : size * 8 - bits.start - bits.width;
  return BigInt.asUintN(bits.width, readUnsigned(view, base + offset, size, little) >> BigInt(shift));
}

export function valueOf(reading: Reading, base: number, member: Member): bigint {
  const bits = bitsOf(reading.heap, base, member, isLittle(reading, member));
  return 'signed' in member.type && member.type.signed ? BigInt.asIntN(widthOf(member), bits) : bits;
}

export function valuesOf({ reading, spans }: Instances, member: Member): bigint[] {
  return spans.map(({ at }) => valueOf(reading, at, member));
}

export function hasHint({ hints = {} }: Member, ...words: string[]): boolean {
  return words.some((word) => word in hints);
}

export function membersOf(type: RecordType): NamedMember[] {
  return [...namedMembers(type)]
    .filter(([, { chain }]) => chain.slice(0, -1).every((outer) => outer.type.kind === 'struct'))
    .map(([name, { member, offset }]) => ({ ...member, name, offset, declared: member }));
}

class Finder {
  readonly spans = new Map<RecordType, Span[]>();
  readonly blanks = new Map<RecordType, number>();

  constructor(private readonly reading: Reading) {}

  /** `end` is that of the whole object, where a flexible array ends. */
  visit(type: Type, at: number, end: number): void {
    if (!isRecord(innermost(type))) return;
    if (type.kind === 'array') return this.visitElements(type.element, at, type.size ? at + type.size : end, end);
    // A record that a size= hint cuts short may lack some of its members.
    if (type.kind !== 'struct' || at + fixedSize(type) > end) return;
    if (isBlank(this.reading.heap.bytes, at, end)) this.blanks.set(type, (this.blanks.get(type) ?? 0) + 1);
    else if (this.spans.has(type)) this.spans.get(type)?.push({ at, end });
    else this.spans.set(type, [{ at, end }]);
    this.visitMembers(type, at, end, type, at);
  }

  visitElements(element: Type, at: number, until: number, end: number): void {
    if (element.size === 0 || !isRecord(innermost(element))) return;
    for (; at + element.size <= Math.min(until, end); at += element.size) this.visit(element, at, at + element.size);
  }

  /** `scope`, at `base`, is the named struct in which selectors are looked up. */
  private visitMembers(record: RecordType, at: number, end: number, scope: RecordType, base: number): void {
    for (const member of record.members) {
      const live = member.type.kind === 'union' ? this.selected(member, scope, base) : member;
      if (live === undefined) continue;
      const start = at + member.offset;
      const isOpen = live.type.kind === 'array' && live.type.size === 0;
      if (live.name === undefined && live.type.kind === 'struct') this.visitMembers(live.type, start, end, scope, base);
      else this.visit(live.type, start, isOpen ? end : Math.min(end, start + live.type.size));
    }
  }

  private selected({ type, hints }: Member, scope: RecordType, base: number): Member | undefined {
    const selector = hints?.select && findMember(scope, hints.select.selector);
    if (selector === undefined || !isRecord(type)) return undefined;
    const value = valueOf(this.reading, base, { ...selector.member, offset: selector.offset });
    return type.members[hints?.select?.cases.find((each) => each.value === value)?.arm ?? -1];
  }
}

/** A record may end anywhere in a last array or union, and may lack its tail padding. */
function fixedSize({ members, size }: RecordType): number {
  const last = members.at(-1);
  if (last === undefined || last.bits !== undefined) return size;
  return last.offset + (last.type.kind === 'array' || last.type.kind === 'union' ? 0 : last.type.size);
}

export function instancesIn(reading: Reading): Instances[] {
  const finder = new Finder(reading);
  for (const { type, at, end, isArray } of reading.objects) {
    if (isArray) finder.visitElements(type, at, end, end);
    else finder.visit(type, at, end);
  }
  return [...finder.spans].map(([type, spans]) => ({
    reading,
    type,
    members: membersOf(type),
    spans,
    blanks: finder.blanks.get(type) ?? 0,
  }));
}
