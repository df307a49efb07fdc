/**
 * The Itanium C++ ABI, which GCC and clang follow, for a class with nothing virtual.
 * The bases are placed here. The members are then placed by C's rules, behind a filler that stands for the bases.
 */
import { layOut } from '../../layout/layout.js';
import { filler, type MemberShape, type RecordShape, roundUp } from '../../layout/shapes.js';
import { placeOf } from '../../tokens.js';
import type { CxxScope } from '../cxx-scope.js';
import { type BaseClass, classBodyOf, type ClassParts, type ClassPlacement, elementClassOf } from './class-body.js';
import { collides, type Placed } from './empty-objects.js';
import type { Plainness } from './plainness.js';

interface Bases {
  readonly placed: readonly Placed[];
  /** Where the next thing that holds data may start. */
  readonly dataSize: number;
  /** An empty base may lie beyond that. */
  readonly size: number;
  readonly align: number;
}

const isEmpty = ({ type }: Placed): boolean => classBodyOf(type)?.facts.isEmpty === true;

export function placeItanium(
  parts: ClassParts,
  shape: RecordShape,
  plainness: Plainness,
  scope: CxxScope,
): ClassPlacement {
  const placeWith = (isPlain: (base: BaseClass) => boolean): ClassPlacement =>
    placeMembers(parts, shape, placeBases(parts.bases, shape, isPlain, scope), plainness, scope);
  const placement = placeWith(({ body }) => body.facts.isPlain);
  const disputed = parts.bases.find(({ body }) => body.facts.dispute !== undefined);
  if (!disputed) return placement;
  const other = placeWith(({ body: { facts } }) => facts.isPlain !== (facts.dispute !== undefined));
  const describe = ({ baseOffsets, positions, measure }: ClassPlacement): string =>
    `${baseOffsets} ${positions} ${measure.size}`;
  if (describe(other) === describe(placement)) return placement;
  const { isPlain, dispute } = disputed.body.facts;
  scope.doubt({
    message: `the padding at the end of ${disputed.at.text} is taken as ${isPlain ? 'kept' : 'reused'}, but ${dispute} ${isPlain ? 'reuses' : 'keeps'} it`,
    place: placeOf(disputed.at),
    help: 'fill that padding with a member, or let your compiler lay the class out, with --cc',
  });
  return placement;
}

function placeBases(
  bases: readonly BaseClass[],
  { pack }: RecordShape,
  isPlain: (base: BaseClass) => boolean,
  scope: CxxScope,
): Bases {
  const isGcc = scope.abi.compiler === 'gcc';
  const placed: Placed[] = [];
  let [dataSize, size, align] = [0, 0, 1];
  for (const base of bases) {
    const { facts, measure } = base.body;
    const at = (offset: number): Placed => ({ type: { kind: 'tagged', tag: base.tag }, offset });
    const isTaken = (offset: number): boolean =>
      placed.some((other) =>
        facts.isEmpty
          ? collides(at(offset), other, base.at, scope.budget)
          : isEmpty(other) && collides(other, at(offset), base.at, scope.budget),
      );
    const isAtZero = facts.isEmpty && !isTaken(0);
    // Packing has no hold on an empty base, except for clang once it is moved. Nor does it shorten GCC's steps.
    const baseAlign = isAtZero || (facts.isEmpty && isGcc) ? measure.align : Math.min(measure.align, pack);
    let offset = isAtZero ? 0 : roundUp(dataSize, baseAlign);
    while (isTaken(offset)) offset += isGcc ? measure.align : baseAlign;
    placed.push(at(offset));
    if (!facts.isEmpty) dataSize = offset + (isPlain(base) ? measure.size : facts.dataSize);
    size = Math.max(size, dataSize, facts.isEmpty ? offset + measure.size : 0);
    align = Math.max(align, baseAlign);
  }
  return { placed, dataSize, size, align };
}

/** GCC's `packed` on a class passes over a member that is neither plain nor packed itself. */
function resistsPacking({ type }: ClassParts['members'][number]): boolean {
  const facts = elementClassOf(type)?.facts;
  if (!facts) return type.kind === 'pointer' && type.isReference === true;
  return !facts.isPlain && !(facts.isPacked && !(type.kind === 'array' && type.isStdArray));
}

function placeMembers(
  { members }: ClassParts,
  shape: RecordShape,
  bases: Bases,
  plainness: Plainness,
  scope: CxxScope,
): ClassPlacement {
  const { abi, budget } = scope;
  const resists = members.map((member) => abi.compiler === 'gcc' && resistsPacking(member));
  const own = shape.fields.map((field, index) => (resists[index] ? members[index].field : field));
  const empties = bases.placed.filter(isEmpty);
  /** For each member, the bytes to leave free before it. */
  const gaps = members.map((_, index) => (index === 0 ? bases.dataSize : 0));
  for (;;) {
    const fields: MemberShape[] = [];
    const indices = own.map(
      (field, index) => fields.push(...(gaps[index] > 0 ? [filler(gaps[index])] : []), field) - 1,
    );
    const { positions: all, measure, end } = layOut({ ...shape, fields }, abi);
    const positions = indices.map((index) => all[index]);
    const colliding = members.findIndex(({ type, at }, index) => {
      budget.spend(1, at);
      return empties.some((empty) => collides(empty, { type, offset: positions[index] / 8 }, at, budget));
    });
    if (colliding >= 0) {
      gaps[colliding] += abi.compiler === 'gcc' ? own[colliding].type.align : 1;
      continue;
    }
    const dataSize = Math.max(end, bases.size);
    const align = Math.max(measure.align, bases.align);
    const size = roundUp(Math.max(dataSize, Number(plainness.isEmpty)), align);
    return {
      baseOffsets: bases.placed.map(({ offset }) => offset),
      positions,
      measure: {
        ...measure,
        size,
        align,
        preferredAlign: Math.max(measure.preferredAlign, align),
        naturalAlign: Math.max(measure.naturalAlign, align),
      },
      dataSize,
      isPacked: shape.isPacked && !resists.includes(true),
    };
  }
}
