/** Which member stands for a union when no `select` hint says. */
import type { MemberHints } from './hints.js';
import { portableScalar } from './spelling.js';
import { innermost, isByteArray, isRecord, type Member, type RecordType, type Type } from './types.js';

interface Weight {
  readonly leaves: number;
  /** Bits that a pack keeps for certain, counted alike on every ABI. */
  readonly bits: number;
}

const weights = new WeakMap<Type, Weight>();

function weighMember({ type, bits }: Member): Weight {
  return bits === undefined ? weigh(type) : { leaves: 1, bits: bits.width };
}

function weighAfresh(type: Type): Weight {
  switch (type.kind) {
    case 'int':
    case 'float':
      return { leaves: 1, bits: portableScalar(type).size * 8 };
    case 'enum':
      return { leaves: 1, bits: 32 };
    case 'pointer':
      return { leaves: 1, bits: 0 };
    case 'array': {
      const { leaves, bits } = weigh(type.element);
      const length = type.length ?? 0;
      // A string is one value, and what follows its NUL is not kept, so it loses a tie.
      const isString = type.element.kind === 'int' && type.element.role === 'char';
      return isString ? { leaves: 1, bits: bits * length - 0.5 } : { leaves: leaves * length, bits: bits * length };
    }
    case 'union':
      return type.members.length === 0 ? { leaves: 0, bits: 0 } : weighMember(type.members[fullestArm(type)]);
    case 'struct':
      return type.members
        .map(weighMember)
        .reduce((a, b) => ({ leaves: a.leaves + b.leaves, bits: a.bits + b.bits }), { leaves: 0, bits: 0 });
  }
}

function weigh(type: Type): Weight {
  const weight = weights.get(type) ?? weighAfresh(type);
  weights.set(type, weight);
  return weight;
}

/** The first member with the highest score, where leaves break a tie. */
function bestArm(union: RecordType, score: (member: Member) => number): number {
  return union.members.reduce((best, member, index) => {
    const rival = union.members[best];
    return (score(member) - score(rival) || weighMember(member).leaves - weighMember(rival).leaves) > 0 ? index : best;
  }, 0);
}

/** The member that text shows. */
export function widestArm(union: RecordType): number {
  const hasValues = ({ type }: Member): boolean => weigh(innermost(type)).leaves > 0;
  return bestArm(union, (member) => (hasValues(member) ? (member.bits?.width ?? member.type.size * 8) : 0));
}

/** A pack has no `~` lines, so it takes the one whose values cover the most. */
export function fullestArm(union: RecordType): number {
  return bestArm(union, (member) => weighMember(member).bits);
}

/** The member that a pack keeps. `hints` are those of the member that the union is. */
export function keptArm(union: RecordType, hints: MemberHints | undefined): number {
  return hints?.show ?? union.hints?.show ?? fullestArm(union);
}

/** The widest struct in a union that would be shown as bytes; undefined for any other record. */
export function namedArm(union: RecordType): number | undefined {
  if (union.kind !== 'union' || union.members.length === 0 || !isByteArray(union.members[widestArm(union)].type))
    return undefined;
  const size = ({ type }: Member): number => (isRecord(innermost(type)) && weigh(type).leaves > 0 ? type.size : 0);
  const arm = bestArm(union, size);
  return size(union.members[arm]) > 0 ? arm : undefined;
}
