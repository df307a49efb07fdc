/** Applies the pointers, arrays and attributes of a declarator to a base type. */
import { limitError, LIMITS } from '../../support/limits.js';
import { evaluateInteger } from '../evaluate/evaluate.js';
import { arrayType, atomicOf, pointerTo } from '../measure.js';
import { parseAs } from '../parse/parser.js';
import type { Attribute, Declarator, Run, Step } from '../parse/syntax.js';
import { errorAt, placeOf, spell, type Token } from '../tokens.js';
import { broken, type CType, orBroken } from '../types.js';
import { doubtPacked, type Effects, onType, readAttributes, reshape } from './attributes.js';
import type { Scope } from './scope.js';
import { type Base, readSpecifiers } from './specifiers.js';

export interface Declared {
  readonly type: CType;
  readonly spelling: string;
  readonly effects: Effects;
}

const STEPS_PER_DECLARATOR = 6;

/** Short of a limit, what cannot be understood is a broken type, and a pointer to that is still a pointer. */
export function readDeclarator(base: Base, declarator: Declarator, scope: Scope): Declared {
  const { steps, attributes: trailing = [] } = declarator;
  const endsInSuffix = steps.some(({ kind }) => kind === 'array' || kind === 'function');
  const attributes: Attribute[] = [...(endsInSuffix ? onType(trailing) : trailing), ...base.attributes];
  let type = base.type;
  const at = declarator.name ?? base.at;
  scope.budget.spend(STEPS_PER_DECLARATOR + 2 * (attributes.length + steps.length), at);
  if (steps.length > LIMITS.nesting.most)
    return { type: broken(limitError('nesting', placeOf(at))), spelling: '', effects: {} };
  let [left, right] = ['', ''];
  for (const step of steps) {
    const inner = type;
    // Inside a declarator, GCC gives an attribute to the type so far, and clang to the thing declared.
    if (step.kind === 'attributes' && scope.abi.compiler !== 'gcc')
      onType(step.attributes).forEach((one) => attributes.push(one));
    else type = orBroken(() => applyStep(inner, step, scope, at));

    if (step.kind === 'pointer' || step.kind === 'reference') {
      const mark = step.kind === 'pointer' ? '*' : '&';
      const needsBrackets = right !== '' && right[0] !== ')';
      [left, right] = needsBrackets ? [`${left}(${mark}`, `)${right}`] : [left + mark, right];
    } else if (step.kind === 'array') right = `[${type.kind === 'array' ? (type.length ?? '') : ''}]${right}`;
    else if (step.kind === 'function') right = `(${spell(step.parameters)})${right}`;
  }
  let effects: Effects = {};
  const declared = orBroken(() => reshape(type, (effects = readAttributes(attributes, scope)), scope.abi));
  return { type: declared, spelling: `${base.spelling}${left && ' '}${left}${right}`, effects };
}

function applyStep(type: CType, step: Step, scope: Scope, at: Token): CType {
  switch (step.kind) {
    case 'pointer':
      return pointerTo(type, at);
    case 'reference':
      return { ...pointerTo(type, at), isReference: true };
    case 'function':
      return { kind: 'function' };
    case 'atomic':
      return atomicOf(type, scope.abi, at);
    case 'attributes':
      return withAttributes(type, readAttributes(onType(step.attributes), scope), scope, true);
    case 'array': {
      const length = step.length.length === 0 ? undefined : evaluateInteger(step.length, step.at, scope).known;
      if (length === undefined || length >= 0n) {
        return arrayType(type, length === undefined ? undefined : Number(length), scope.abi, step.at);
      }
      // This is how a static assertion was written before C11.
      throw (scope.failure ??= errorAt(step.at, 'static-assert', 'an array has a negative length', wrongTarget(scope)));
    }
  }
}

export function wrongTarget({ abi }: Scope): string {
  return `the header was read for ${abi.name}; it may be meant for another --target, or need --pack, --short-enums or -D`;
}

/** Gives a type the alignment that attributes ask for, as a typedef does. */
export function withAttributes(type: CType, effects: Effects, scope: Scope, reshapes = false): CType {
  doubtPacked(effects.packed, scope);
  const shaped = reshapes ? reshape(type, effects, scope.abi) : type;
  if (effects.typeAlign === undefined) return shaped;
  if (effects.isAlignedByMsvc) {
    return { ...shaped, align: Math.max(effects.typeAlign, shaped.align ?? 1), keepsNaturalAlign: true };
  }
  const isEarly = scope.abi.compiler === 'gcc' && shaped.kind === 'tagged' && !shaped.tag.body;
  return { ...shaped, align: effects.typeAlign, keepsNaturalAlign: isEarly };
}

/** A type as a cast or `sizeof` writes it. `tokens` must not be empty. */
export function readTypeName(tokens: Run, scope: Scope): CType {
  const { specifiers, declarator } = parseAs('TypeName', tokens, scope);
  const { type, effects } = readDeclarator(readSpecifiers(specifiers, scope), declarator, scope);
  if (scope.abi.compiler !== 'gcc' && (effects.align || effects.mode)) {
    throw errorAt(tokens[0], 'unsupported', 'compilers disagree on an attribute inside a type name', 'use a typedef');
  }
  return withAttributes(type, effects, scope);
}
