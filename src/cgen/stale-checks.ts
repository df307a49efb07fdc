/** Assertions that stop generated code from compiling against a header that has changed. They hold on every ABI. */
import { type EnumType, isRecord, type Member, type Type } from '../schema/types.js';
import { bitsLiteral, braced, identifier, typeName } from './c-text.js';
import type { Node } from './nodes.js';
import { holderOf, mayBeComplex, offsetIn } from './sites.js';

function scalarCheck({ type, portable: { size }, site: { value, member } }: Node): string {
  const hasSize = (other: string): string => `(sizeof(${value}) == ${size} || sizeof(${value}) == sizeof(${other}))`;
  const exact = `sizeof(${value}) == ${size}`;
  if (type.kind === 'float')
    return `STRUCTDUMP_IS_FLOAT(${value}) && ${size < 8 ? exact : hasSize(size === 8 ? 'double' : 'long double')}`;
  const isInteger = `STRUCTDUMP_IS_INTEGER(${value})`;
  if (type.kind !== 'int') return `${isInteger} && sizeof(${value}) <= ${size}`;
  const isAlike =
    size === 1 ? `${isInteger} && STRUCTDUMP_IS_BOOL(${value}, ${Number(type.role === 'bool')})` : isInteger;
  if (type.role !== 'number') return `${isAlike} && ${size === 4 ? hasSize('wchar_t') : exact}`;
  const sign = member?.hints?.bytes ? '' : ` && STRUCTDUMP_HAS_SIGN(${value}, ${Number(type.signed)})`;
  return `${isAlike} && ${size === 4 || size === 8 ? `STRUCTDUMP_IS_SIZE_${size}(sizeof(${value}))` : exact}${sign}`;
}

function pointsTo(pointer: string, type: Type | string): string[] {
  const name = typeof type !== 'string' && isRecord(type) && type.size > 0 ? type.cName : undefined;
  return name === undefined ? [] : [`STRUCTDUMP_POINTS_TO(${pointer}, ${typeName(name)})`];
}

function recordChecks({ type, fields, site }: Node): string[] {
  const placed = fields
    .map(({ member }) => member)
    .filter(({ name, bits }) => name !== undefined && bits === undefined);
  const order = placed.slice(1).map((member, index) => {
    const [before, after] = [placed[index], member].map((each) => offsetIn(site, each));
    return `${before} ${type.kind === 'union' ? '==' : '<='} ${after}`;
  });
  const held = placed.flatMap((member) => pointsTo(`&${site.value}.${identifier(member.name as string)}`, member.type));
  return [...order, ...held];
}

function checksOf(node: Node): string[] {
  const { type, site, role } = node;
  const { value, member } = site;
  if (role === 'bit-field' || role === 'half-of-complex') return [];
  if (isRecord(type)) return recordChecks(node);
  if (type.kind === 'pointer') {
    const { as, container, string, bytes } = member?.hints ?? {};
    const isAsDeclared = node.link !== undefined && !(as || container || string || bytes);
    const target = isAsDeclared ? [`STRUCTDUMP_IS_NO_ARRAY(${value})`, ...pointsTo(value, type.target)] : [];
    return [`STRUCTDUMP_IS_POINTER(${value})`, ...target];
  }
  if (type.kind !== 'array') return [scalarCheck(node)];
  if (type.length === undefined || mayBeComplex(type, member)) return [];
  return [`STRUCTDUMP_IS_NO_POINTER(${value}) && sizeof(${value}) == ${type.length} * sizeof(${value}[0])`];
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

function memberCountCheck({ type, site, role }: Node): string[] {
  const values = type.kind === 'struct' && role !== 'anonymous' ? initializer(type) : undefined;
  const { type: holder, path } = holderOf(site);
  return values === undefined ? [] : [`sizeof((${path === '' ? holder : `__typeof__(${site.value})`})${values}) + 1`];
}

function enumeratorCountCheck(stem: string, { index, type, site }: Node): string {
  const names = new Map((type as EnumType).values.map(({ name, value }) => [value, identifier(name)]));
  const cases = [...names.values()].map((name) => `  case ${name}:\n`).join('');
  const parameter = `__typeof__(((void)0, ${site.value})) sd_value`;
  return `__attribute__((__unused__)) static void ${stem}_check_${index}(${parameter}) {\n  switch (sd_value) { /* run structdump gen-c again */\n${cases}    break;\n  }\n}`;
}

export function staleChecks(stem: string, nodes: readonly Node[], enums: readonly EnumType[]): string {
  const asLines = (checks: readonly string[]): string[] =>
    [...new Set(checks)].map((check) => `STRUCTDUMP_CHECK(${check});`);
  const enumerators = enums.flatMap(({ values }) =>
    values.map(({ name, value }) => `(uint64_t)${identifier(name)} == ${bitsLiteral(value)}`),
  );
  const enumUses = new Map(
    nodes.filter(({ type, role }) => type.kind === 'enum' && !role).map((node) => [node.type, node]),
  );
  return [
    ...asLines([...nodes.flatMap(checksOf), ...enumerators]),
    '',
    '/* Only these two warnings can tell that a member or an enumerator was added. */',
    '#ifdef __GNUC__',
    '#pragma GCC diagnostic push',
    '#pragma GCC diagnostic error "-Wmissing-field-initializers"',
    '#pragma GCC diagnostic error "-Wswitch"',
    ...asLines(nodes.flatMap(memberCountCheck)).map((line) => `${line} /* run structdump gen-c again */`),
    ...[...enumUses.values()].map((node) => enumeratorCountCheck(stem, node)),
    '#pragma GCC diagnostic pop',
    '#endif',
  ].join('\n');
}
