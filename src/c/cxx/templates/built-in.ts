/** The templates of the library that cannot be written in the C++ that we read. */
import { evaluateInteger } from '../../evaluate/evaluate.js';
import { layOut } from '../../layout/layout.js';
import { filler } from '../../layout/shapes.js';
import { arrayType, measureOf } from '../../measure.js';
import { errorAt } from '../../tokens.js';
import { asInteger } from '../../types.js';
import type { Template } from './template.js';

/** It becomes a plain array, so that its elements read as `a[0]` whatever the library calls its member. */
const array: Template = {
  apply([element = [], count = [], ...others], at, scope) {
    const length = evaluateInteger(count, at, scope).known;
    if (element.length === 0 || others.length > 0 || length <= 0n) {
      throw errorAt(at, 'unsupported', 'std::array needs a type and a length above 0', 'correct its arguments');
    }
    const type = arrayType({ ...scope.typeOf(element), align: undefined }, Number(length), scope.abi, at);
    // It is a struct all the same, which the option for packing affects.
    const { abi } = scope;
    const member = { ...filler(0), type: type.measure, named: true };
    const shape = { isUnion: false, fields: [member], align: undefined, pack: abi.pack ?? Infinity, rules: abi.rules };
    const { measure } = layOut(shape, abi);
    return { kind: 'type', type: { ...type, measure: { ...measure, depth: type.measure.depth }, isStdArray: true } };
  },
};

const underlyingType: Template = {
  apply([enumeration = []], at, scope) {
    const given = enumeration.length > 0 ? scope.typeOf(enumeration) : undefined;
    if (given) measureOf(given, scope.abi, at);
    const type = given?.kind === 'tagged' ? asInteger(given) : undefined;
    if (!given || !type) throw errorAt(at, 'header-syntax', `${at.text} needs an enum`, 'correct its argument');
    scope.relyOn(given);
    return { kind: 'type', type };
  },
};

export const BUILT_IN_TEMPLATES: Readonly<Record<string, Template>> = { array, underlying_type_t: underlyingType };
