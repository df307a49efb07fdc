/** Lists the members and holes of a type, in order. */
import { namedMembers } from '../../schema/members.js';
import { spellType } from '../../schema/spelling.js';
import { joinPath } from '../../schema/syntax.js';
import { innermost, isRecord, type Member, type RecordType, type Target, type Type } from '../../schema/types.js';
import { checkLimit } from '../../support/limits.js';
import type { Extent, Layout, LayoutHole, LayoutMember } from './types.js';

/** An anonymous struct or union has a row, but is no member of a `Layout`. */
export type Row = (LayoutMember & { readonly role: 'leaf' | 'group' | 'anonymous' }) | LayoutHole;

export interface SurveyedType {
  readonly layout: Layout;
  readonly rows: readonly Row[];
}

function firstBit({ offset, bits }: Member): number {
  return offset * 8 + (bits?.start ?? 0);
}

function widthOf({ type, bits }: Member): number {
  return bits?.width ?? type.size * 8;
}

function extentOfBits(from: number, to: number): Extent {
  const offset = Math.floor(from / 8);
  return { offset, size: Math.ceil(to / 8) - offset, bits: { start: from % 8, width: to - from } };
}

/** The bits before the first whole byte, the whole bytes, and the bits after them. */
function splitHole(from: number, to: number): Extent[] {
  const [first, last] = [Math.ceil(from / 8) * 8, Math.floor(to / 8) * 8];
  if (first > last) return from < to ? [extentOfBits(from, to)] : [];
  return [
    ...(from < first ? [extentOfBits(from, first)] : []),
    ...(first < last ? [{ offset: first / 8, size: (last - first) / 8 }] : []),
    ...(last < to ? [extentOfBits(last, to)] : []),
  ];
}

function usedBits(type: Type): number {
  if (type.kind === 'array') return (type.length ?? 0) * usedBits(type.element);
  if (!isRecord(type)) return type.size * 8;
  const used = type.members.map((member) => member.bits?.width ?? usedBits(member.type));
  return used.reduce((all, bits) => (type.kind === 'union' ? Math.max(all, bits) : all + bits), 0);
}

function addRecord(rows: Row[], record: RecordType, base: number, within: string, depth: number, isNamed = true): void {
  checkLimit('nesting', depth);
  let free = 0;
  const skipTo = (bit: number, tail: boolean): void => {
    if (bit > free) rows.push(...splitHole(base * 8 + free, base * 8 + bit).map((hole) => ({ ...hole, within, tail })));
  };
  for (const member of record.members) {
    const { name, type, bits } = member;
    skipTo(firstBit(member), false);
    free = Math.max(free, firstBit(member) + widthOf(member));
    const [offset, leaf] = [base + member.offset, innermost(type)];
    let path = joinPath(within, name ?? '');
    const start = base * 8 + firstBit(member);
    const extent = bits === undefined ? { offset, size: type.size } : extentOfBits(start, start + bits.width);
    const spelled = name === undefined ? type.kind : (member.declaredType ?? spellType(type, 'native', true));
    const role = name === undefined ? 'anonymous' : isRecord(leaf) ? 'group' : 'leaf';
    checkLimit('members', rows.push({ path, type: spelled, ...extent, role }));
    for (let inner = type; inner.kind === 'array'; inner = inner.element) path += '[0]';
    if (isRecord(leaf)) addRecord(rows, leaf, offset, path, depth + 1, name !== undefined);
  }
  skipTo(record.size * 8, isNamed);
}

/** `name` is what the user called the type. */
export function surveyType(name: string, type: Type, target: Target): SurveyedType {
  const record: RecordType = isRecord(type)
    ? type
    : { kind: 'struct', name: '', size: type.size, members: [{ name: 'value', type, offset: 0 }] };
  const rows: Row[] = [];
  addRecord(rows, record, 0, '', 0);
  const layout: Layout = {
    type: name === record.name ? (record.cName ?? `${record.kind} ${name}`) : name,
    target: target.name,
    endian: target.endian,
    size: type.size,
    ...(record.align !== undefined && { align: record.align }),
    memberCount: namedMembers(record).size,
    unusedBits: type.size * 8 - usedBits(record),
    members: rows.flatMap((row) => {
      if (!('role' in row)) return [];
      const { role, ...member } = row;
      return role === 'anonymous' ? [] : member;
    }),
    holes: rows.filter((row) => 'tail' in row),
  };
  return { layout, rows };
}
