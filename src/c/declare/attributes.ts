/** What the attributes on one thing say. */
import type { Endian } from '../../schema/types.js';
import type { StructdumpError } from '../../support/errors.js';
import type { Abi } from '../abi.js';
import { refusing } from '../doubts.js';
import { evaluateInteger } from '../evaluate/evaluate.js';
import { arrayType, measureOf, vectorType } from '../measure.js';
import { startsType } from '../parse/parser.js';
import type { Attribute } from '../parse/syntax.js';
import { exactFloat, floatOf, intOfSize } from '../scalars.js';
import { errorAt, placeOf, spell, type Token } from '../tokens.js';
import { asInteger, type CType } from '../types.js';
import { isHarmless, isObeyed, isRefused, plainName } from './attribute-names.js';
import type { Scope } from './scope.js';

export interface Effects {
  /** The largest alignment asked for, which a member takes. */
  align?: number;
  /** What a type takes: with GCC, the last one asked for. */
  typeAlign?: number;
  /** Set where MSVC itself could compile the request. GNU's spelling means clang, whose rules differ a little. */
  isAlignedByMsvc?: boolean;
  packed?: Token;
  mode?: Token;
  vector?: { readonly at: Token; readonly size: number };
  countedBy?: string;
  order?: { readonly at: Token; readonly endian: Endian };
  rules?: Token;
}

const LARGEST_ALIGNMENT = 2 ** 28;
const INTEGER_MODES = new Map(Object.entries({ QI: 1, byte: 1, HI: 2, SI: 4, DI: 8, TI: 16 }));

function nameOf({ at, prefix, syntax }: Attribute): string {
  const name = plainName(at.text);
  if (syntax === 'alignas' || (syntax === 'declspec' && name === 'align')) return 'aligned';
  if (syntax === 'declspec' && name === '__packed') return 'packed';
  if (syntax === 'gnu' || isHarmless(name) || (prefix && plainName(prefix.text) === 'gnu')) return name;
  // Without `gnu::`, compilers ignore it.
  return syntax === 'declspec' ? `__declspec(${name})` : `[[${prefix ? `${prefix.text}::` : ''}${name}]]`;
}

export function onType(attributes: readonly Attribute[]): Attribute[] {
  return attributes.map((attribute) =>
    attribute.syntax === 'standard' ? { ...attribute, isOnType: true } : attribute,
  );
}

export function readAttributes(attributes: readonly Attribute[], scope: Scope): Effects {
  const effects: Effects = {};
  for (const attribute of attributes) {
    const { at } = attribute;
    const operand = attribute.operand ?? [];
    const name = nameOf(attribute);
    if (attribute.isOnType && isObeyed(name)) throw unsupportedAttribute(at, ' in this position');
    const changesType = name === 'mode' || name === 'vector_size';
    if (changesType && (effects.align || effects.packed))
      throw unsupportedAttribute(at, ' together with this alignment');
    if (name === 'aligned') {
      const align = alignmentOf(attribute, scope);
      if (align === 0) continue;
      effects.align = Math.max(effects.align ?? 1, align);
      effects.isAlignedByMsvc ||= scope.abi.compiler === 'msvc' && /declspec|alignas/.test(attribute.syntax);
      effects.typeAlign = scope.abi.compiler === 'gcc' ? align : effects.align;
    } else if (name === 'packed' && effects.vector) throw unsupportedAttribute(at, ' on a vector');
    else if (name === 'packed') effects.packed = at;
    else if (name === 'mode') effects.mode = operand[0] ?? at;
    else if (name === 'vector_size') effects.vector = { at, size: Number(evaluateInteger(operand, at, scope).known) };
    else if (name === 'counted_by') effects.countedBy = operand.map((token) => token.text).join('');
    else if (name === 'ms_struct' || name === 'gcc_struct') effects.rules = at;
    else if (name === 'scalar_storage_order' && /^"(?:big|little)-endian"$/.test(spell(operand))) {
      effects.order = { at, endian: spell(operand).includes('big') ? 'big' : 'little' };
    } else if (name === 'scalar_storage_order' || isRefused(name)) throw unsupportedAttribute(at);
    else if (!isHarmless(name)) {
      scope.doubt({
        message: `the attribute ${name} is unknown, and is ignored as GCC ignores it`,
        place: placeOf(at),
        help: 'if your compiler lays data out by it, check the result with structdump layout',
      });
    }
  }
  return effects;
}

export function unsupportedAttribute(at: Token, where = ''): StructdumpError {
  const message = `cannot lay out the attribute ${plainName(at.text)}${where}`;
  return errorAt(at, 'unsupported', message, 'use an ELF file with debug information as the schema');
}

function alignmentOf({ at, operand, syntax }: Attribute, scope: Scope): number {
  if (!operand?.length) return scope.abi.biggestAlign;
  if (syntax === 'alignas' && startsType(operand[0], scope))
    return measureOf(scope.typeOf(operand), scope.abi, at).align;
  const align = Number(evaluateInteger(operand, at, scope).known);
  if (align >= 0 && align <= LARGEST_ALIGNMENT && (align & (align - 1)) === 0) return align;
  throw errorAt(operand[0], 'header-syntax', `${align} is not an alignment`, 'use a power of two, up to 2^28');
}

export function sizeOfMode(mode: Token, abi: Abi): number | undefined {
  const name = plainName(mode.text);
  if (name === 'pointer') return abi.pointerSize;
  if (name === 'word') return abi.name === 'avr' ? 1 : abi.pointerSize;
  return INTEGER_MODES.get(name);
}

function inMode(type: CType, mode: Token, abi: Abi): CType {
  if (type.kind === 'broken') return type;
  const name = plainName(mode.text);
  const size = sizeOfMode(mode, abi);
  const integer = asInteger(type);
  if (integer && size) return intOfSize(abi, size, integer.model.signed);
  if (type.kind === 'float' && name === 'SF') return floatOf(abi, 'float');
  if (type.kind === 'float' && name === 'DF') return exactFloat('binary64', 8);
  if (type.kind === 'float' && name === 'XF' && abi.longDouble[0] === 'x87') return floatOf(abi, 'long double');
  throw unsupportedAttribute(mode, ' as a mode of this type');
}

function asVector(type: CType, size: number, abi: Abi, at: Token): CType {
  if (type.kind === 'array' && !type.isVector)
    return arrayType(asVector(type.element, size, abi, at), type.length, abi, at);
  return vectorType(type, size, abi, at);
}

/** Applies the attributes that make another type of a type. */
export function reshape(type: CType, { mode, vector, order }: Effects, abi: Abi): CType {
  if (order) throw unsupportedAttribute(order.at, ' outside the definition of a struct');
  const sized = mode ? inMode(type, mode, abi) : type;
  return vector ? asVector(sized, vector.size, abi, vector.at) : sized;
}

/** Compilers ignore `packed` in some places where its author surely meant something by it. */
export function doubtPacked(at: Token | undefined, scope: Scope): void {
  if (!at) return;
  // The keyword of Keil and IAR has effects in more places than the attribute has.
  if (at.text === '__packed') return scope.doubt(refusing(unsupportedAttribute(at, ' here')));
  scope.doubt({
    message: 'packed has no effect here: the compiler ignores it, and so does structdump',
    place: placeOf(at),
    help: 'to pack a struct, put the attribute right after the word struct or after the closing brace',
  });
}
