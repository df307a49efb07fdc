/** Finds the regions that are parts of others, so that pointers to them become pointers into an object. */
import { findSubobject } from '../../schema/subobjects.js';
import { isRecord, type Type } from '../../schema/types.js';
import { explainedBits } from '../hidden-bytes.js';
import type { Bytes } from '../walk.js';
import type { Region } from './discover.js';

/** Only type punning keeps more regions than this open at one address, and then the rest stay apart. */
const MOST_OPEN = 8;

interface Open {
  readonly region: Region;
  mask?: Uint8Array;
  slots?: ReadonlySet<number>;
}

/** How many wrappers of the same size a type has, as a struct with one member does. */
function wrapping(type: Type): number {
  if (type.kind === 'array') return 1 + wrapping(type.element);
  if (!isRecord(type)) return 0;
  const whole = type.members.find((member) => member.type.size === type.size);
  return 1 + (whole === undefined ? 0 : wrapping(whole.type));
}

/** Among regions of one position and size, the outermost comes first. */
function rank({ type }: Region): number {
  return wrapping(type.element) * 3 + { single: 0, string: 1, array: 2 }[type.shape];
}

function isPartOf(inner: Region, open: Open, heap: Bytes): boolean {
  const outer = open.region;
  const offset = inner.position - outer.position;
  const { shape, element, plan } = inner.type;
  if (
    offset + inner.size > outer.size ||
    (shape === 'single' && plan.flexible !== undefined && offset + inner.size < outer.size)
  )
    return false;
  const room = findSubobject(outer.type, outer.size, offset, element)?.room ?? 0;
  if (room < (shape === 'single' ? 1 : inner.size / element.size)) return false;
  // What lies after a NUL, or in a union member not shown, is not among the outer object's values.
  const mask = (open.mask ??= explainedBits(outer.type.plan, heap, outer.at, outer.size));
  if (explainedBits(plan, heap, inner.at, inner.size).some((bits, i) => (bits & ~mask[offset + i]) !== 0)) return false;
  if (inner.pointers.length === 0) return true;
  const slots = (open.slots ??= new Set(outer.pointers.map(({ slot }) => slot)));
  return inner.pointers.every(({ slot }) => slots.has(offset + slot));
}

/** Sets `outer` on each region that is part of another. Returns how many overlap another without being part of it. */
export function mergeRegions(regions: readonly Region[], roots: ReadonlySet<Region>, heap: Bytes): number {
  const sorted = regions
    .filter(({ size }) => size > 0)
    .sort((a, b) => a.position - b.position || b.size - a.size || rank(b) - rank(a));
  let open: Open[] = [];
  let reach = 0;
  let overlaps = 0;
  for (const region of sorted) {
    if (region.position >= reach) open = [];
    else {
      open = open.filter((each) => each.region.position + each.region.size > region.position).slice(0, MOST_OPEN);
      region.outer = roots.has(region) ? undefined : open.find((each) => isPartOf(region, each, heap))?.region;
      if (region.outer !== undefined) continue;
      overlaps++;
    }
    open.push({ region });
    reach = Math.max(reach, region.position + region.size);
  }
  return overlaps;
}
