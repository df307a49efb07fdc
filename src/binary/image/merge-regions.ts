/** Finds the regions that are parts of others, so that pointers to them become pointers into an object. */
import type { ObjectType } from '../../schema/fields.js';
import { findSubobject } from '../../schema/subobjects.js';
import { isRecord, type Type } from '../../schema/types.js';
import { where } from '../../support/int-rows.js';
import { explainedBits } from '../hidden-bytes.js';
import type { Regions } from './regions.js';

/** Only type punning keeps more regions than this open at one address, and then the rest stay apart. */
const MOST_OPEN = 8;

interface Open {
  readonly region: number;
  mask?: Uint8Array;
}

export interface Merges {
  /** For each region that is part of another, that one. */
  readonly outers: ReadonlyMap<number, number>;
  /** How many overlap another without being part of it. */
  readonly overlaps: number;
}

/** How many wrappers of the same size a type has, as a struct with one member does. */
function wrapping(type: Type): number {
  if (type.kind === 'array') return 1 + wrapping(type.element);
  if (!isRecord(type)) return 0;
  const whole = type.members.find((member) => member.type.size === type.size);
  return 1 + (whole === undefined ? 0 : wrapping(whole.type));
}

/** Among regions of one position and size, the outermost comes first. */
function rank(type: ObjectType): number {
  return wrapping(type.element) * 3 + { single: 0, string: 1, array: 2 }[type.shape];
}

function isPartOf(regions: Regions, inner: number, open: Open): boolean {
  const { heap } = regions;
  const outer = open.region;
  const [outerType, outerSize, size] = [regions.typeOf(outer), regions.sizeOf(outer), regions.sizeOf(inner)];
  const offset = regions.positionOf(inner) - regions.positionOf(outer);
  const { shape, element, plan } = regions.typeOf(inner);
  if (offset + size > outerSize || (shape === 'single' && plan.flexible !== undefined && offset + size < outerSize))
    return false;
  const room = findSubobject(outerType, outerSize, offset, element)?.room ?? 0;
  if (room < (shape === 'single' ? 1 : size / element.size)) return false;
  // What lies after a NUL, or in a union member not shown, is not among the outer object's values.
  const mask = (open.mask ??= explainedBits(outerType.plan, heap, regions.atOf(outer), outerSize));
  if (explainedBits(plan, heap, regions.atOf(inner), size).some((bits, i) => (bits & ~mask[offset + i]) !== 0))
    return false;
  for (let link = regions.firstLinkOf(inner); link < regions.endLinkOf(inner); link++)
    if (regions.findLink(outer, offset + regions.slotOf(link)) < 0) return false;
  return true;
}

/** Those that have bytes, by position, and the outermost first. */
function inOrder(regions: Regions): Int32Array {
  const all = new Int32Array(regions.objectCount);
  for (let region = 0; region < all.length; region++) all[region] = region;
  const order = where(all, (region) => regions.sizeOf(region) > 0);
  const compare = (a: number, b: number): number =>
    regions.positionOf(a) - regions.positionOf(b) ||
    regions.sizeOf(b) - regions.sizeOf(a) ||
    rank(regions.typeOf(b)) - rank(regions.typeOf(a));
  let sorted = 1;
  while (sorted < order.length && compare(order[sorted - 1], order[sorted]) <= 0) sorted++;
  // A plain array's sort makes use of stretches that are in order, and a typed one's does not.
  return sorted < order.length ? Int32Array.from(Array.from(order).sort(compare)) : order;
}

/** The first `rootCount` regions are roots, which stay objects of their own. */
export function mergeRegions(regions: Regions, rootCount: number): Merges {
  const outers = new Map<number, number>();
  const order = inOrder(regions);
  const endOf = (region: number): number => regions.positionOf(region) + regions.storedSizeOf(region);
  let open: Open[] = [];
  let [reach, overlaps] = [0, 0];
  for (let i = 0; i < order.length; i++) {
    const region = order[i];
    const position = regions.positionOf(region);
    if (position >= reach) open = [{ region }];
    else {
      open = open.filter((each) => endOf(each.region) > position).slice(0, MOST_OPEN);
      const outer = region < rootCount ? undefined : open.find((each) => isPartOf(regions, region, each));
      if (outer !== undefined) {
        outers.set(region, outer.region);
        continue;
      }
      overlaps++;
      open.push({ region });
    }
    reach = Math.max(reach, endOf(region));
  }
  return { outers, overlaps };
}
