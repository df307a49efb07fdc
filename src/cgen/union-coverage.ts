/** Whether the member that a pack keeps of a union holds the bits of all the others. */
import type { Member, RecordType, Type } from '../schema/types.js';
import { keptArm } from '../schema/union-choice.js';

type Range = readonly [start: number, end: number];

/** `sure` counts only the bits that are saved whatever the values; `possible` all that a value can have. */
type Extent = 'sure' | 'possible';

function memberRanges({ type, offset, bits }: Member, base: number, extent: Extent): Range[] {
  const start = base + offset * 8;
  return bits === undefined ? rangesOf(type, start, extent) : [[start + bits.start, start + bits.start + bits.width]];
}

function joined(ranges: readonly Range[]): Range[] {
  const result: [number, number][] = [];
  for (const [start, end] of ranges.toSorted((a, b) => a[0] - b[0])) {
    const last = result.at(-1);
    if (last !== undefined && start <= last[1]) last[1] = Math.max(last[1], end);
    else if (end > start) result.push([start, end]);
  }
  return result;
}

function rangesOf(type: Type, start: number, extent: Extent): Range[] {
  const whole: Range[] = [[start, start + type.size * 8]];
  switch (type.kind) {
    case 'pointer':
      return [];
    case 'float':
      return type.format === 'x87' ? [[start, start + 80]] : whole;
    case 'array': {
      const { element, length = 0 } = type;
      const stride = element.size * 8;
      // What follows a NUL is not saved.
      if (extent === 'sure' && element.kind === 'int' && element.role === 'char') return [[start, start + stride]];
      const first = rangesOf(element, start, extent);
      if (first.length === 1 && first[0][1] - first[0][0] === stride) return whole;
      return Array.from({ length }, (_, i) =>
        first.map(([from, to]): Range => [from + i * stride, to + i * stride]),
      ).flat();
    }
    case 'struct':
    case 'union': {
      const members =
        type.kind === 'union' && extent === 'sure'
          ? type.members.slice(keptArm(type, undefined)).slice(0, 1)
          : type.members;
      return joined(members.flatMap((member) => memberRanges(member, start, extent)));
    }
    default:
      return whole;
  }
}

/** The first member that has bits which the kept one may not save. */
export function uncoveredArm(union: RecordType, kept: number): Member | undefined {
  const saved = joined(union.members.slice(kept, kept + 1).flatMap((member) => memberRanges(member, 0, 'sure')));
  return union.members.find((member, index) => {
    if (index === kept) return false;
    return `${joined([...saved, ...memberRanges(member, 0, 'possible')])}` !== `${saved}`;
  });
}
