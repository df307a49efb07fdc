/** Enums: their values, and the integer that holds them. */
import type { EnumValue } from '../../schema/types.js';
import { StructdumpError } from '../../support/errors.js';
import type { Abi } from '../abi.js';
import { evaluateInteger, type Integer } from '../evaluate/evaluate.js';
import { measureOf } from '../measure.js';
import type { EnumSpecifier } from '../parse/syntax.js';
import { fits, intOf, intOfSize } from '../scalars.js';
import { attempt, errorAt, type Token } from '../tokens.js';
import { type EnumBody, type IntCType, orBroken, type Tag } from '../types.js';
import { readAttributes, sizeOfMode, unsupportedAttribute } from './attributes.js';
import { defineTag } from './definitions.js';
import type { Scope } from './scope.js';

export function enumTag(specifier: EnumSpecifier, scope: Scope): Tag {
  const { at, name, base, enumerators } = specifier;
  if (enumerators || !name) return defineTag(at, name, scope, () => enumBody(specifier, scope));
  const tag = scope.tagNamed('enum', name);
  if (base) tag.body ??= orBroken(() => enumBody(specifier, scope));
  return tag;
}

function fixedType({ base, at }: EnumSpecifier, scope: Scope): IntCType | undefined {
  if (!base) return undefined;
  const type = scope.typeOf(base);
  measureOf(type, scope.abi, at);
  if (type.kind === 'int') return type;
  throw errorAt(base[0], 'header-syntax', 'the type of an enum must be an integer type', 'correct it');
}

function enumBody(specifier: EnumSpecifier, scope: Scope): EnumBody {
  const { abi } = scope;
  const int = intOf(abi, 'int');
  const fixed = fixedType(specifier, scope);
  const values: EnumValue[] = [];
  let firstError: StructdumpError | undefined;
  let previous: Integer | StructdumpError = { type: int, known: -1n };
  for (const { name, value } of specifier.enumerators ?? []) {
    const before: Integer | StructdumpError = previous;
    previous = attempt((): Integer => {
      if (value) return settle(evaluateInteger(value, name, scope), fixed, name, abi);
      if (before instanceof StructdumpError) throw before;
      return settle({ type: before.type, known: before.known + 1n }, fixed, name, abi);
    });
    scope.defineValue(name.text, previous);
    if (previous instanceof StructdumpError) firstError ??= previous;
    else values.push({ name: name.text, value: previous.known });
  }
  if (firstError) throw firstError;
  const integer = fixed ?? chooseInteger(specifier, values, scope);
  for (const { name, value } of values) if (!fits(value, int)) scope.defineValue(name, { type: integer, known: value });
  return { kind: 'enum', integer, values };
}

/** Gives an enumerator its type. */
function settle({ type, known }: Integer, fixed: IntCType | undefined, name: Token, abi: Abi): Integer {
  const int = intOf(abi, 'int');
  if (!fixed && abi.compiler === 'msvc') return { type: int, known: BigInt.asIntN(32, known) };
  const candidates = fixed ? [fixed] : [int, type, intOf(abi, 'long long'), intOf(abi, 'long long', false)];
  const fitting = candidates.find((candidate) => fits(known, candidate));
  if (fitting) return { type: fitting, known };
  throw errorAt(name, 'header-syntax', `${name.text} is ${known}, which does not fit its enum`, 'use a wider type');
}

function chooseInteger({ at, attributes }: EnumSpecifier, values: readonly EnumValue[], scope: Scope): IntCType {
  const { abi } = scope;
  const { packed, mode, align, vector } = readAttributes(attributes, scope);
  const { enumError } = scope.pragmas.at(at);
  if (enumError) throw enumError;
  const modeSize = mode && sizeOfMode(mode, abi);
  if (vector || (mode && !modeSize)) throw unsupportedAttribute(vector?.at ?? mode ?? at, ' on an enum');
  if (align) throw errorAt(at, 'unsupported', 'compilers disagree on an aligned enum', 'align the member instead');
  if (abi.compiler === 'msvc' && !abi.shortEnums && !mode) return intOf(abi, 'int');
  const signed = values.some(({ value }) => value < 0n);
  const least = packed || abi.shortEnums ? 1 : abi.intSize;
  const integer = (modeSize ? [modeSize] : [1, 2, 4, 8].filter((size) => size >= least))
    .map((size) => intOfSize(abi, size, signed))
    .find((candidate) => values.every(({ value }) => fits(value, candidate)));
  if (integer) return integer;
  throw errorAt(at, 'header-syntax', 'no integer type holds all the values of this enum', 'split it');
}
