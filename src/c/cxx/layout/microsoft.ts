/** Microsoft's C++ ABI, for a class with nothing virtual. Bases are placed much as members are, and keep their padding. */
import type { Abi } from '../../abi.js';
import { layOut } from '../../layout/layout.js';
import { packingOf } from '../../layout/microsoft.js';
import { filler, type MemberShape, type RecordShape, roundUp } from '../../layout/shapes.js';
import { errorAt } from '../../tokens.js';
import { type ClassParts, type ClassPlacement, elementClassOf } from './class-body.js';

export function placeMicrosoftClass({ bases, members }: ClassParts, shape: RecordShape, abi: Abi): ClassPlacement {
  const fields: MemberShape[] = [];
  let endsEmpty = false;
  const baseIndices = bases.map(({ body: { facts, measure } }) => {
    if (endsEmpty && facts.startsEmpty) fields.push(filler(1));
    endsEmpty = facts.endsEmpty === true;
    const type = { ...measure, size: facts.dataSize, requiredAlign: measure.innerRequiredAlign ?? 1 };
    return fields.push({ ...filler(0), type, packed: shape.isPacked === true }) - 1;
  });
  for (const { type } of members) {
    const inner = elementClassOf(type);
    if (inner || (type.kind === 'array' && type.isStdArray)) endsEmpty = inner?.facts.endsEmpty === true;
  }
  const all = { ...shape, fields: [...fields, ...shape.fields] };
  const { positions, measure, end } = layOut(all, abi);
  const pack = shape.isPacked ? 1 : packingOf(shape, abi);
  // What the class itself asks for pads an object of it, but not a base.
  const dataSize = roundUp(end, Math.min(layOut({ ...all, align: undefined }, abi).measure.align, pack));
  if (dataSize === 0 && measure.align > 1 && members.some(({ type }) => type.kind === 'array')) {
    throw errorAt(members[0].at, 'unsupported', 'compilers disagree on a class of empty arrays', 'add a member');
  }
  const requiredAlign = measure.innerRequiredAlign ?? 1;
  const size = roundUp(dataSize, Math.max(Math.min(measure.align, pack), requiredAlign)) || measure.align;
  return {
    baseOffsets: baseIndices.map((index) => positions[index] / 8),
    positions: positions.slice(fields.length),
    measure: { ...measure, size },
    dataSize,
    startsEmpty: dataSize === 0 || bases[0]?.body.facts.startsEmpty,
    endsEmpty: dataSize === 0 || endsEmpty,
  };
}
