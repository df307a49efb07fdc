/** Members that say how many elements of a fixed array are in use, or how many a pointer leads to. */
import { likelyCount } from '../../schema/likely-count.js';
import type { ArrayType } from '../../schema/types.js';
import { hasHint, type Instances, isBlank, isInteger, type NamedMember, valuesOf } from '../instances.js';
import { isReserved } from '../names.js';
import { allOf, hintProposal, type Proposal } from '../proposal.js';

/** It takes this many different counts, each ending just where the data does, to prove anything. */
const TELLING_COUNTS = 3;

function ofArray(instances: Instances, array: NamedMember, { element, length = 0, size }: ArrayType): Proposal[] {
  const { type, spans, members, reading } = instances;
  const { bytes } = reading.heap;
  const likely = likelyCount(type, array.declared);
  const judged = members.filter(isInteger).flatMap((member) => {
    const counts = valuesOf(instances, member).map(Number);
    if (counts.some((count) => count < 0 || count > length) || counts.every((count) => count === length)) return [];
    const ends = spans.map(({ at }, i) => at + array.offset + counts[i] * element.size);
    const isClean = spans.every(({ at }, i) => isBlank(bytes, ends[i], at + array.offset + size));
    const isTight = counts.map((count, i) => count > 0 && !isBlank(bytes, ends[i] - element.size, ends[i]));
    const isMostlyTight = isTight.filter(Boolean).length >= 0.75 * counts.filter((count) => count > 0).length;
    const telling =
      isClean && isMostlyTight ? new Set(counts.filter((count, i) => isTight[i] && count < length)).size : 0;
    const isLikely = member.name === likely?.name;
    return isLikely || telling >= TELLING_COUNTS ? { member, telling, isLikely } : [];
  });
  const best = judged.sort((a, b) => b.telling - a.telling || Number(b.isLikely) - Number(a.isLikely)).at(0);
  if (best === undefined) return [];
  const { member, telling, isLikely } = best;
  const hint = `${type.name}.${array.name} count=${member.name}`;
  if (telling === 0) {
    const evidence = `${member.name} looks like its count and is never over ${length}, but the data does not end there`;
    return [hintProposal(hint, likely?.evidence === 'named' ? 'likely' : 'possible', evidence)];
  }
  const evidence = `in ${allOf(spans.length)}, the elements past ${member.name} are blank${isLikely ? ', and the name fits' : ''}`;
  return [hintProposal(hint, isLikely && telling >= TELLING_COUNTS ? 'sure' : 'likely', evidence)];
}

/** Memory does not show where an array ends, so this is never sure. Reading the file with the hint is its test. */
function ofPointer(instances: Instances, pointer: NamedMember): Proposal[] {
  const { type, members } = instances;
  const likely = likelyCount(type, pointer.declared);
  const member = members.find(({ name }) => name === likely?.name);
  if (likely === undefined || member === undefined || valuesOf(instances, member).every((count) => count === 0n))
    return [];
  const why = likely.evidence === 'named' ? 'is named after it' : 'stands beside it';
  const certainty = likely.evidence === 'named' ? 'likely' : 'possible';
  const evidence = `${member.name} ${why}, and the image has room for that many elements`;
  return [hintProposal(`${type.name}.${pointer.name} count=${member.name}`, certainty, evidence)];
}

export function proposeCounts(instances: Instances): Proposal[] {
  return instances.members.flatMap((member) => {
    const { type } = member;
    if (hasHint(member, 'count', 'until', 'container', 'strings', 'pad') || isReserved(member.name)) return [];
    if (type.kind === 'pointer') {
      return instances.reading.kind === 'image' && typeof type.target !== 'string' ? ofPointer(instances, member) : [];
    }
    const isText = type.kind === 'array' && type.element.kind === 'int' && type.element.role === 'char';
    return type.kind === 'array' && (type.length ?? 0) > 1 && !isText ? ofArray(instances, member, type) : [];
  });
}
