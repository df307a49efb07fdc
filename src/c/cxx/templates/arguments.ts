/** The arguments of templates, and whether two of them are the same. */
import type { Abi } from '../../abi.js';
import { evaluateInteger } from '../../evaluate/evaluate.js';
import { convert } from '../../evaluate/values.js';
import type { Run } from '../../parse/syntax.js';
import { spellingOf } from '../../scalars.js';
import { errorAt, spell, type Token } from '../../tokens.js';
import { asInteger, type CType, innerType, type IntCType, type Tag } from '../../types.js';
import type { CxxScope } from '../cxx-scope.js';
import type { Entity } from '../spaces.js';
import { INSTANCES } from './template.js';

/**
 * Our types do not keep all that C++ tells apart: whether `int32_t` is `int` or `long`, say. So there are two keys.
 * Equal `exact` keys mean the same argument, and different `loose` keys mean different ones. Else we cannot tell.
 */
export interface Identity {
  readonly exact: string;
  readonly loose: string;
}

export interface Argument extends Identity {
  readonly entity: Entity & { readonly kind: 'type' | 'value' };
  readonly spelling: string;
  readonly isDefault?: boolean;
}

/** Undefined where we cannot tell. */
export function isSame(a: Identity, b: Identity): boolean | undefined {
  if (a.exact === b.exact) return true;
  return a.loose === b.loose || `${a.loose}${b.loose}`.includes('?') ? undefined : false;
}

const NUMBERS = new WeakMap<object, number>();
let lastNumber = 0;

function numberOf(thing: object): number {
  if (!NUMBERS.has(thing)) NUMBERS.set(thing, ++lastNumber);
  return NUMBERS.get(thing) ?? 0;
}

export function identityOfTag(tag: Tag): Identity {
  const instance = INSTANCES.get(tag);
  const exact = `#${numberOf(tag)}`;
  if (!instance) return { exact, loose: exact };
  const loose = `#${numberOf(instance.template)}<${instance.templateArguments.map((one) => one.loose).join()}>`;
  return { exact, loose: loose.length > LONGEST_SPELLING ? '?' : loose };
}

function identityOfInteger(type: IntCType, abi: Abi): Identity {
  const { rank, standardName, model } = type;
  if (model.role !== 'number') return { exact: standardName ?? rank, loose: standardName ?? rank };
  const hasRival = [2, abi.intSize, abi.longSize, 8].filter((size) => size === model.size).length > 1;
  return { exact: (hasRival && standardName) || spellingOf(type), loose: `${model.signed ? 'i' : 'u'}${model.size}` };
}

function identityOf(type: CType, abi: Abi): Identity {
  switch (type.kind) {
    case 'int':
      return identityOfInteger(type, abi);
    case 'float':
      return { exact: type.model.portableFormat, loose: type.model.portableFormat };
    case 'tagged':
      return identityOfTag(type.tag);
    case 'pointer':
    case 'array': {
      const { exact, loose } = identityOf(type.kind === 'array' ? type.element : type.target, abi);
      const step =
        type.kind === 'array' ? `[${type.length}${type.isStdArray ? ' std' : ''}]` : type.isReference ? '&' : '*';
      return { exact: `${exact}${innerType(type)?.qualified ? ' const' : ''}${step}`, loose: loose + step };
    }
    case 'broken':
      return { exact: `?${type.error.message}`, loose: '?' };
    case 'function':
      return { exact: `function ${numberOf(type)}`, loose: 'function' };
    case 'void':
      return { exact: 'void', loose: 'void' };
  }
}

/** A few lines of templates can double the length of a name many times over. */
const LONGEST_SPELLING = 1000;

export function argumentOfType(type: CType, written: string, abi: Abi): Argument {
  const { exact, loose } = identityOf(type, abi);
  const spelling = written.slice(0, LONGEST_SPELLING);
  // Compilers drop the alignment of a typedef that becomes an argument.
  const entity = { kind: 'type', type: { ...type, align: undefined }, spelling } as const;
  return { entity, spelling, exact: type.qualified ? `${exact} as ${spelling}` : exact, loose };
}

export function typeArgument(tokens: Run, at: Token, scope: CxxScope): Argument {
  if (tokens.length === 0) throw errorAt(at, 'header-syntax', `an argument of ${at.text} is missing`, 'add it');
  const type = scope.typeWithDoubts(() => scope.typeOf(tokens));
  const qualified = type.qualified || tokens.some(({ text }) => text === 'const' || text === 'volatile');
  const spelling = tokens.length === 1 ? scope.spellingOf(tokens[0]) : spell(tokens);
  // The instance is shared by all who name it, so the doubts go to this use of it.
  for (const doubt of type.doubts ?? []) scope.doubt(doubt);
  return argumentOfType({ ...type, qualified }, spelling, scope.abi);
}

/** With no `type`, the value keeps its own, as for an `auto` parameter. */
export function valueArgument(tokens: Run, type: CType | undefined, at: Token, scope: CxxScope): Argument {
  if (type && type.kind !== 'broken' && !asInteger(type)) {
    throw errorAt(at, 'unsupported', `${at.text} has a parameter that is no type and no integer`, 'use a plain struct');
  }
  const integer = evaluateInteger(tokens, at, scope);
  const value = convert(integer, type ?? integer.type, scope.abi);
  const key = `${value.known}`;
  const spelling = asInteger(value.type)?.rank === 'bool' ? `${value.known === 1n}` : key;
  return { entity: { kind: 'value', value, doubts: [] }, spelling, exact: key, loose: key };
}
