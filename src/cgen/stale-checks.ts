/** Assertions that stop generated code from compiling against a header that has changed. They hold on every ABI. */
import { type EnumType, isRecord, type Type } from '../schema/types.js';
import { bitsLiteral, identifier, typeName } from './c-text.js';
import { growthChecks } from './growth-checks.js';
import type { Node } from './nodes.js';
import { holderOf, mayBeComplex, offsetIn } from './lvalues.js';

function scalarCheck({ type, portable: { size }, lvalue: { value, member } }: Node): string {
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

function recordChecks({ type, fields, lvalue }: Node): string[] {
  const placed = fields
    .map(({ member }) => member)
    .filter(({ name, bits }) => name !== undefined && bits === undefined);
  const order = placed.slice(1).map((member, index) => {
    const [before, after] = [placed[index], member].map((each) => offsetIn(lvalue, each));
    return `${before} ${type.kind === 'union' ? '==' : '<='} ${after}`;
  });
  const held = placed.flatMap((member) =>
    pointsTo(`&${lvalue.value}.${identifier(member.name as string)}`, member.type),
  );
  return [...order, ...held];
}

/** A bit-field has no size, but its width and sign show in what it keeps of a value. */
function bitFieldChecks({ role, type, lvalue }: Node): string[] {
  if (role !== 'bit-field' || (type.kind === 'int' && type.role === 'bool')) return [];
  const { type: holder, path } = holderOf(lvalue);
  const width = BigInt(lvalue.member?.bits?.width ?? 0);
  const keeps = (value: string, test: string): string => `STRUCTDUMP_KEEPS(${holder}, ${path}, ${value}, ${test})`;
  const checks = [
    keeps(bitsLiteral(1n << (width - 1n)), '!= 0'),
    keeps(bitsLiteral(1n << width), '== 0'),
    ...(type.kind === 'int' && type.role === 'number' ? [keeps('-1', type.signed ? '< 1' : '> 0')] : []),
  ];
  return [checks.join(' && ')];
}

function checksOf(node: Node): string[] {
  const { type, lvalue, role } = node;
  const { value, member } = lvalue;
  if (role === 'bit-field' || role === 'half-of-complex') return [];
  if (isRecord(type)) return recordChecks(node);
  if (type.kind === 'pointer') {
    const { as, container, string, bytes } = member?.hints ?? {};
    const isAsDeclared = node.link !== undefined && !(as || container || string || bytes);
    const target = isAsDeclared ? [`STRUCTDUMP_IS_NO_ARRAY(${value})`, ...pointsTo(value, type.target)] : [];
    // A mask is for pointers of one size.
    const size = node.hints.mask === undefined ? [] : [`sizeof(${value}) == ${type.size}`];
    return [`STRUCTDUMP_IS_POINTER(${value})`, ...target, ...size];
  }
  if (type.kind !== 'array') return [scalarCheck(node)];
  if (type.length === undefined || mayBeComplex(type, member)) return [];
  return [`STRUCTDUMP_IS_NO_POINTER(${value}) && sizeof(${value}) == ${type.length} * sizeof(${value}[0])`];
}

function linesOf(checks: readonly string[]): string[] {
  return [...new Set(checks)].map((check) => `STRUCTDUMP_CHECK(${check});`);
}

/** The names that a hint gathers by their prefix may be `const` variables, which C does not take for constants. */
function nameChecks(type: EnumType, nodes: readonly Node[]): string[] {
  const isEnum = type.cName !== undefined || nodes.some((node) => node.type === type);
  return type.values.flatMap(({ name, value }) => {
    const lines = linesOf([`(uint64_t)(${identifier(name)}) == ${bitsLiteral(value)}`]);
    return isEnum ? lines : [`#ifdef ${name}`, ...lines, '#endif'];
  });
}

export function staleChecks(stem: string, nodes: readonly Node[], enums: readonly EnumType[]): string {
  return [
    ...linesOf(nodes.flatMap(checksOf)),
    ...enums.flatMap((type) => nameChecks(type, nodes)),
    'STRUCTDUMP_ALLOW_CUT_BITS',
    ...linesOf(nodes.flatMap(bitFieldChecks)),
    'STRUCTDUMP_RESTORE_WARNINGS',
    '',
    growthChecks(stem, nodes),
  ].join('\n');
}
