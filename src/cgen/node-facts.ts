/** What both modes need to know of a node. */
import type { RunField } from '../schema/fields.js';
import { formOf } from '../schema/flatten.js';
import { isRecord, type RecordType, type Type } from '../schema/types.js';
import { keptArm } from '../schema/union-choice.js';
import { offsetIn } from './lvalues.js';
import type { Node, Step } from './nodes.js';

/** As a run's form, with padded characters apart, and with the one number that an array may spell. */
export type Form = RunField['form'] | 'padded' | 'numeral';

export function isSigned(type: Type): boolean {
  return (type.kind === 'int' || type.kind === 'enum') && type.signed;
}

/** Whether it is signed in memory. Plain `char` counts as in a pack, since either way it is a pattern of bits. */
export function isSignedHere({ type, portable }: Node): boolean {
  return isSigned(type.kind === 'enum' ? type : portable);
}

export function isCharacter({ type }: Node): boolean {
  return type.kind === 'int' && type.role === 'char';
}

/** Whether it is an array whose length each object has its own of, or a struct that ends in one. */
export function varies({ type, hints, role, fields }: Node): boolean {
  if (type.kind !== 'array')
    return type.kind === 'struct' && fields.length > 0 && varies(fields[fields.length - 1].node);
  return type.length === undefined && ((hints.count ?? hints.until) !== undefined || role !== undefined);
}

/** Undefined for all but an array of scalars. */
export function formOfNode(node: Node): Form | undefined {
  const { type, hints, style } = node;
  if (type.kind !== 'array') return undefined;
  const { element } = type;
  if (isRecord(element) || element.kind === 'array' || element.kind === 'pointer') return undefined;
  if (style.isInArray) return 'numeral';
  return hints.pad === undefined ? formOf(element, type.length ?? 'flexible', node) : 'padded';
}

export function keptArmOf({ type, hints }: Node): number {
  return keptArm(type as RecordType, hints);
}

/** The first pointer that is followed, in the node or by value inside it. */
export function followedIn(node: Node): Node | undefined {
  if (node.type.kind === 'pointer') return node.link && node;
  for (const inner of node.element ? [node.element] : node.fields.map((field) => field.node)) {
    const found = followedIn(inner);
    if (found !== undefined) return found;
  }
  return undefined;
}

/** The bits of a scalar in a pack, which holds an enum bit-field as a whole enum. */
export function packWidth({ type, portable, lvalue, role }: Node): number {
  return (role === 'bit-field' && type.kind !== 'enum' && lvalue.member?.bits?.width) || portable.size * 8;
}

/** As an expression in C. */
export function nativeSize({ type, portable, lvalue, role }: Node): string {
  if (role === 'bit-field') return `${portable.size}`;
  if (type.kind === 'array' && type.length === undefined) return '0';
  return `sizeof(${lvalue.within?.path === '' ? lvalue.within.type : lvalue.value})${role === 'half-of-complex' ? ' / 2' : ''}`;
}

/** Where a way ends, as an expression in C. A bit-field counts as at the start of its struct. */
export function nativeOffset(way: readonly Step[]): string {
  const parts = way.map((step) =>
    'member' in step
      ? offsetIn(step.owner.lvalue, step.member)
      : step.index === 0
        ? '0'
        : `${step.index} * ${nativeSize(step.node)}`,
  );
  return parts.filter((part) => part !== '0').join(' + ') || '0';
}

export function packOffset(way: readonly Step[]): number {
  return way.reduce(
    (sum, step) => sum + ('member' in step ? step.packOffset : step.index * step.node.portable.size),
    0,
  );
}
