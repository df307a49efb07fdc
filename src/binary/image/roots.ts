/** Finds the records of an image, which lie one after another from its root. */
import type { Schema } from '../../schema/schema.js';
import { Framer } from '../framing/framer.js';
import { StructdumpError, type Warn, type Warning } from '../../support/errors.js';
import { hex, plural } from '../../support/words.js';
import type { Memory } from '../memory.js';
import type { AddressSpace } from './address-space.js';
import type { Discovery, Region } from './discover.js';
import { describeExtent } from './segments.js';

export interface Start {
  readonly address: bigint;
  /** Whether records that run to the end go on after a gap in the addresses. */
  readonly crossesGaps: boolean;
}

/**
 * Where records go on, given that none is whole at `address`. After one that the gap cuts, they keep their step.
 * Otherwise the next stretch of the image starts with one.
 */
function afterGap(space: AddressSpace, address: bigint, step: number | undefined, warn: Warn): bigint | undefined {
  const position = space.locate(address);
  const left = position === undefined ? 0 : space.available(position);
  const next = space.nextAddress(address + BigInt(left));
  if (next === undefined) return undefined;
  const late = step === undefined ? 0 : Number((next - address) % BigInt(step));
  if (left === 0 && late === 0) return next;
  const resumed = left > 0 && step !== undefined && late > 0 ? next + BigInt(step - late) : next;
  warn({
    message: `the gap in the image from ${hex(address + BigInt(left))} to ${hex(next)} is not whole records; they are taken to go on at ${hex(resumed)}`,
    help: "to read one stretch alone, give --root and a count, as in --type 'T[8]'",
  });
  return resumed;
}

export function findRoots(
  schema: Schema,
  memory: Memory,
  space: AddressSpace,
  discovery: Discovery,
  start: Start,
  warn: Warn,
): Region[] {
  const roots: Region[] = [];
  const cursor = new Framer(schema, 1);
  const gaps: Warning[] = [];
  for (let address: bigint | undefined = start.address; cursor.due.length > 0 && address !== undefined;) {
    const [type] = cursor.due;
    const { plan, label } = type;
    const position = space.locate(address);
    const root = position === undefined ? undefined : discovery.regionAt(type, position);
    if (root !== undefined) {
      roots.push(root);
      cursor.admit(type, discovery.heap, root.at, root.size);
      address += BigInt(root.size);
    } else if (cursor.position.step?.remaining === Infinity && roots.length > 0) {
      address = start.crossesGaps
        ? afterGap(space, address, plan.flexible ? undefined : plan.size, (gap) => gaps.push(gap))
        : undefined;
    } else {
      const message = `the image does not hold a whole ${label} (${plural(plan.size, 'byte')}) at ${hex(address)}`;
      const help = `the image ${describeExtent(memory.segments)}; check --base, --root and --target`;
      throw new StructdumpError('bad-address', message, { help });
    }
  }
  if (gaps.length > 0) warn(gaps[0]);
  return roots;
}
