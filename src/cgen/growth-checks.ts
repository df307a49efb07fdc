/** Checks that nothing was added to the header's types. C cannot count members, so each leans on GCC and clang. */
import { namedMembers } from '../schema/members.js';
import { type EnumType, innermost, isRecord, type Member, type RecordType, type Type } from '../schema/types.js';
import { braced, identifier } from './c-text.js';
import type { Node } from './nodes.js';
import { holderOf, mayBeComplex, type Lvalue } from './lvalues.js';

const CURE = '/* run structdump gen-c again */';

function typeOf(lvalue: Lvalue): string {
  const { type, path } = holderOf(lvalue);
  return path === '' ? type : `__typeof__(${lvalue.value})`;
}

/** A value for each member, in order; undefined where it is not known how many braces one takes. */
function initializer(type: Type, member?: Member): string | undefined {
  // GCC and clang take {0} to mean "all zeros", and would not miss the members after it.
  if (type.kind !== 'array' && !isRecord(type))
    return type.kind === 'pointer' || member?.bits !== undefined ? '0' : '1';
  if (type.kind === 'array' && !type.length) return '{}';
  if (type.kind === 'array' && mayBeComplex(type, member)) return undefined;
  const members = type.kind === 'array' ? [] : type.members.slice(0, type.kind === 'union' ? 1 : undefined);
  const last = members.at(-1);
  if (last?.type.kind === 'array' && last.type.length === undefined) {
    // Before C99, a flexible array had a length, and so needs a value.
    if (!last.declaredType?.includes('[]')) return undefined;
    members.pop();
  }
  const parts =
    type.kind === 'array' ? [initializer(type.element, member)] : members.map((each) => initializer(each.type, each));
  return parts.every((part) => part !== undefined) ? braced(parts) : undefined;
}

/** A new member of a struct is left without an initialiser. */
function memberCheck({ type, lvalue }: Node): string[] {
  const values = type.kind === 'struct' ? initializer(type) : undefined;
  return values === undefined ? [] : [`sizeof((${typeOf(lvalue)})${values}) + 1`];
}

function endsOpen(type: Type): boolean {
  if (!isRecord(type)) return type.kind === 'array' && (type.length === undefined || endsOpen(type.element));
  return type.members.some((member) => endsOpen(member.type));
}

/** A flexible array needs no initialiser, but a struct that has one cannot be an element. */
function flexibleArrayCheck({ type, lvalue }: Node): string[] {
  return type.kind === 'struct' && !endsOpen(type) ? [`sizeof(${typeOf(lvalue)}[1]) + 1`] : [];
}

const roundUp = (size: number, align: number): number => Math.ceil(size / align) * align;

/** What the members alone would take. A record is larger if it has unnamed bit-fields or an alignment of its own. */
function sizeOfMembers({ kind, members }: RecordType): number {
  let [end, most] = [0, 1];
  for (const { name, type } of members) {
    const leaf = innermost(type);
    const align = (isRecord(leaf) ? leaf.align : leaf.size) || 1;
    const size = name === undefined ? sizeOfMembers(type as RecordType) : type.size;
    end = kind === 'union' ? Math.max(end, size) : roundUp(end, align) + size;
    most = Math.max(most, align);
  }
  return roundUp(end, most);
}

function twinOf({ kind, members }: RecordType, value: string): string {
  const declarations = members.map(({ name, type }) => {
    if (name === undefined) return `${twinOf(type as RecordType, value)};`;
    return `STRUCTDUMP_TWIN(${value}, ${identifier(name)});`;
  });
  return `${kind} { ${declarations.join(' ')} }`;
}

/** A new member of a union shows only if it makes the type larger than one of the known members alone. */
function unionCheck({ type, lvalue: { value } }: Node): string[] {
  const record = type as RecordType;
  const found = [...namedMembers(record).values()];
  const isInUnion = (chain: readonly Member[]): boolean =>
    chain.slice(0, -1).some((each) => each.type.kind === 'union');
  if (record.kind !== 'union' && !found.some(({ chain }) => isInUnion(chain))) return [];
  if (found.some(({ member }) => member.bits) || endsOpen(record) || sizeOfMembers(record) < record.size) return [];
  return record.size === 0 ? [] : [`sizeof(${value}) <= __extension__ sizeof(${twinOf(record, value)})`];
}

/** A new enumerator is left out of a switch. */
function enumeratorCheck(stem: string, { index, type, lvalue }: Node): string {
  const names = new Map((type as EnumType).values.map(({ name, value }) => [value, identifier(name)]));
  const cases = [...names.values()].map((name) => `  case ${name}:\n`).join('');
  const parameter = `__typeof__(((void)0, ${lvalue.value})) sd_value`;
  return `__attribute__((__unused__)) static void ${stem}_check_${index}(${parameter}) {\n  switch (sd_value) { ${CURE}\n${cases}    break;\n  }\n}`;
}

export function growthChecks(stem: string, nodes: readonly Node[]): string {
  const records = nodes.filter(({ type, role }) => isRecord(type) && role !== 'anonymous');
  const linesOf = (check: (node: Node) => string[]): string[] =>
    [...new Set(records.flatMap(check))].map((each) => `STRUCTDUMP_CHECK(${each}); ${CURE}`);
  const enums = new Map(
    nodes.filter(({ type, role }) => type.kind === 'enum' && !role).map((node) => [node.type, node]),
  );
  return [
    '/* For the most part, only warnings can tell that a member or an enumerator was added. */',
    '#ifdef __GNUC__',
    ...linesOf(unionCheck),
    '#pragma GCC diagnostic push',
    '#pragma GCC diagnostic error "-Wmissing-field-initializers"',
    '#pragma GCC diagnostic error "-Wswitch"',
    ...linesOf(memberCheck),
    ...[...enums.values()].map((node) => enumeratorCheck(stem, node)),
    '#ifdef __clang__',
    '#pragma GCC diagnostic error "-Wflexible-array-extensions"',
    '#else',
    '#pragma GCC diagnostic error "-Wpedantic"',
    '#endif',
    ...linesOf(flexibleArrayCheck),
    '#pragma GCC diagnostic pop',
    '#endif',
  ].join('\n');
}
