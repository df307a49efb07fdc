/** Works out the default initialiser of a member, as far as it is made of constants. */
import type { Initial } from '../../../schema/types.js';
import { StructdumpError } from '../../../support/errors.js';
import { evaluateTokens } from '../../evaluate/evaluate.js';
import { stringUnits } from '../../evaluate/literals.js';
import { convert } from '../../evaluate/values.js';
import { afterGroup, splitAtCommas } from '../../parse/runs.js';
import type { Run } from '../../parse/syntax.js';
import { attempt, spell } from '../../tokens.js';
import type { ArrayCType, CType } from '../../types.js';
import type { CxxScope } from '../cxx-scope.js';
import { classBodyOf } from '../layout/class-body.js';
import { withoutBraces } from './declarations.js';

export function initialOf(tokens: Run, type: CType, scope: CxxScope): Initial {
  const [initial] = scope.withOwnDoubts(() =>
    attempt(() => (tokens.length > 0 ? workOut(tokens, type, scope) : undefined)),
  );
  return !initial || initial instanceof StructdumpError ? { kind: 'unknown', source: spell(tokens) } : initial;
}

function workOut(tokens: Run, type: CType, scope: CxxScope): Initial | undefined {
  if (type.kind === 'array') return ofArray(tokens, type, scope);
  if (classBodyOf(type)) return ofClass(tokens, type, scope);
  const value = evaluateTokens(withoutBraces(tokens), tokens[0], scope);
  // The reader of this rounds it to the member's format.
  if (type.kind === 'float')
    return value.known === undefined ? undefined : { kind: 'float', value: Number(value.known) };
  const { known } = convert(value, type, scope.abi);
  return typeof known === 'bigint' ? { kind: 'integer', value: known } : undefined;
}

/** The items of `{a, b}`, or of `Type{a, b}`. */
function itemsOf(tokens: Run, scope: CxxScope): Run[] | undefined {
  const list = tokens.length > 2 && scope.isTypeName(tokens[0]) ? tokens.slice(1) : tokens;
  const isList = (list[0].text === '{' || spell(list) === '()') && afterGroup(list, 0) === list.length;
  return isList ? splitAtCommas(list.slice(1, -1)) : undefined;
}

const isString = (tokens: Run): boolean => tokens.length > 0 && tokens.every(({ kind }) => kind === 'string');
const isAggregate = (type: CType): boolean => type.kind === 'array' || classBodyOf(type) !== undefined;

/** False where braces are left out, so that one item is only a part of an element. */
function isWhole(item: Run, type: CType, scope: CxxScope): boolean {
  if (item.length === 0 || !isAggregate(type)) return item.length > 0;
  return itemsOf(item, scope) !== undefined || (isString(item) && type.kind === 'array' && type.element.kind === 'int');
}

function ofArray(tokens: Run, type: ArrayCType, scope: CxxScope): Initial | undefined {
  const { element, length = 0 } = type;
  if (isString(tokens) && element.kind === 'int') {
    const units = stringUnits(tokens, scope.abi);
    return units.length <= length ? { kind: 'string', units } : undefined;
  }
  const items = itemsOf(tokens, scope);
  if (!items) return undefined;
  const [first] = items;
  // In `std::array<int, 2> a = {{1, 2}}` the inner braces are those of its member.
  const hasOwnBraces =
    items.length === 1 && ((type.isStdArray && first[0]?.text === '{') || (isString(first) && element.kind === 'int'));
  if (hasOwnBraces) return ofArray(first, { ...type, isStdArray: false }, scope);
  if (items.length > length || !items.every((item) => isWhole(item, element, scope))) return undefined;
  return { kind: 'list', items: items.map((item) => initialOf(item, element, scope)) };
}

function ofClass(tokens: Run, type: CType, scope: CxxScope): Initial | undefined {
  const body = classBodyOf(type);
  const written = itemsOf(tokens, scope);
  if (!body || !written || body.facts.runsConstructor || (written.length > 0 && body.facts.bases.length > 0))
    return undefined;
  const items: (Initial | undefined)[] = [];
  let index = 0;
  for (const item of written) {
    const isDesignated = item[0]?.text === '.';
    if (isDesignated) index = body.members.findIndex(({ name }) => name === item[1]?.text);
    const value = isDesignated ? item.slice(item[2]?.text === '=' ? 3 : 2) : item;
    const member = body.members[index];
    if (!member || !isWhole(value, member.type, scope)) return undefined;
    items[index++] = initialOf(value, member.type, scope);
  }
  return { kind: 'list', items: Array.from(items) };
}
