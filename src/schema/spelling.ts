/** The names that dumps give to types. They say the size outright, so they mean the same on every ABI. */
import type { FloatFormat, FloatType, IntType, PointerType, Type } from './types.js';

function int(size: number, signed: boolean, role: IntType['role'] = 'number'): IntType {
  return { kind: 'int', size, signed, role, portableSize: size };
}

function float(format: FloatFormat, size: number): FloatType {
  return {
    kind: 'float',
    size,
    format,
    portableFormat: format === 'x87' || format === 'ibm128' ? 'binary128' : format,
  };
}

const SCALARS: ReadonlyMap<string, IntType | FloatType> = new Map<string, IntType | FloatType>([
  ...[1, 2, 3, 4, 8, 16].flatMap((size): [string, IntType][] => [
    [`int${size * 8}_t`, int(size, true)],
    [`uint${size * 8}_t`, int(size, false)],
  ]),
  ['bool', int(1, false, 'bool')],
  ['bool32', int(4, false, 'bool')],
  ['char', int(1, true, 'char')],
  ['uchar', int(1, false, 'char')],
  ['char16_t', int(2, false, 'char')],
  ['char32_t', int(4, false, 'char')],
  ['float16', float('binary16', 2)],
  ['bfloat16', float('bfloat16', 2)],
  ['float', float('binary32', 4)],
  ['double', float('binary64', 8)],
  ['float80', float('x87', 10)],
  ['float80_12', float('x87', 12)],
  ['float80_16', float('x87', 16)],
  ['float128', float('binary128', 16)],
  ['ibm128', float('ibm128', 16)],
]);

export function isReservedTypeName(name: string): boolean {
  return SCALARS.has(name) || /^(void|function|string(16|32)?)$/.test(name);
}

/** Undefined for a size that no C compiler we know gives the type. */
export function scalarName(type: IntType | FloatType): string | undefined {
  for (const [name, known] of SCALARS) {
    if (known.size !== type.size) continue;
    if (known.kind === 'float' && type.kind === 'float' && known.format === type.format) return name;
    if (known.kind !== 'int' || type.kind !== 'int' || known.role !== type.role) continue;
    if (known.signed === type.signed || (type.role !== 'number' && name !== 'char')) return name;
  }
  return undefined;
}

/** The type as a pack holds it. */
export function portableScalar(type: IntType | FloatType): IntType | FloatType {
  if (type.kind === 'int') {
    const isPlainChar = type.role === 'char' && type.portableSize === 1;
    return { ...type, size: type.portableSize, signed: type.signed || isPlainChar };
  }
  const known = [...SCALARS.values()].find((each) => each.kind === 'float' && each.format === type.portableFormat);
  return known ?? type;
}

/** Reads `int32_t`, or `int32_t` and `int64_t` for one that a pack holds wider. */
export function scalarNamed(name: string, portableName: string | null): IntType | FloatType | undefined {
  const type = SCALARS.get(name);
  if (type === undefined || portableName === null) return type;
  const wide = SCALARS.get(portableName);
  if (wide === undefined || wide.size < type.size) return undefined;
  if (type.kind === 'int' && wide.kind === 'int') return { ...type, portableSize: wide.size };
  if (type.kind !== 'float' || wide.kind !== 'float' || wide.format !== wide.portableFormat) return undefined;
  return wide.size > type.size || wide.format === type.portableFormat
    ? { ...type, portableFormat: wide.format }
    : undefined;
}

/**
 * `native` is the type as laid out, as in `int32_t`; `portable` is the type in a pack, as in `int64_t`;
 * `both` gives the two where they differ, as in `int32_t/int64_t`.
 */
export type Widths = 'native' | 'portable' | 'both';

function spellScalar(type: IntType | FloatType, widths: Widths): string {
  const native = scalarName(type) ?? '?';
  if (widths === 'native') return native;
  const wide = portableScalar(type);
  const portable = scalarName(wide) ?? '?';
  if (widths === 'portable') return portable;
  const isImplied =
    type.kind === 'int' ? wide.size === type.size : portableScalar(SCALARS.get(native) ?? type) === wide;
  return isImplied ? native : `${native}/${portable}`;
}

export function spellType(type: PointerType['target'], widths: Widths = 'native', keywords = false): string {
  if (typeof type === 'string') return type;
  switch (type.kind) {
    case 'int':
    case 'float':
      return spellScalar(type, widths);
    case 'pointer':
      if (type.offset !== undefined && widths !== 'portable') return spellScalar(type.offset.integer, widths);
      return `${spellType(type.target, widths, keywords)}*`;
    case 'array': {
      let dimensions = '';
      let element: Type = type;
      for (; element.kind === 'array'; element = element.element) dimensions += `[${element.length ?? ''}]`;
      return spellType(element, widths, keywords) + dimensions;
    }
    default:
      return keywords ? `${type.kind} ${type.name}` : type.name;
  }
}
