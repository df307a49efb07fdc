/** What a pointer in an image holds: its target's address, less what an `offset` hint counts from. */
import type { PointerField } from '../../schema/fields.js';
import { pointerTag, rangeOf, writeField } from '../../schema/integers.js';
import { StructdumpError } from '../../support/errors.js';
import { hex } from '../../support/words.js';
import type { GraphObject } from '../graph.js';
import { pathAt, walkLeaves } from '../walk.js';

/** `slot` and `parent` are where the pointer and its struct lie in the object at `owner`. */
export function originOf({ type }: PointerField, file: bigint, owner: bigint, slot: number, parent: number): bigint {
  switch (type.offset?.origin) {
    case undefined:
      return 0n;
    case 'file':
      return file;
    case 'self':
      return owner + BigInt(slot);
    case 'parent':
      return owner + BigInt(parent);
  }
}

type Placed = Pick<GraphObject, 'type' | 'at' | 'size'>;

/** As in `node.next`, for the byte at `offset` in an object whose bytes are in `view`. */
export function memberName({ type, at }: Placed, view: DataView, offset: number): string {
  return `${type.label}.${pathAt(type.plan.fields, view, at, at + offset) ?? ''}`.replace(/\.$/, '');
}

/**
 * Gives each followed pointer of the object at `address` its value. `file` is the first address of the image, and
 * `targetAt` gives the address that the pointer at a slot leads to.
 */
export function writePointers(
  object: Placed,
  view: DataView,
  address: bigint,
  file: bigint,
  targetAt: (slot: number) => bigint | undefined,
): void {
  const { type, at, size } = object;
  walkLeaves(type.plan.pointers, view, at, size - type.plan.size, (field, base, _live, parent) => {
    const slot = base + field.offset - at;
    const target = targetAt(slot);
    if (field.kind !== 'pointer' || target === undefined) return;
    const value = target - originOf(field, file, address, slot, parent - at);
    const [least, most] = rangeOf(field);
    const fits = value >= least && value <= most && (field.mask === undefined || (value & field.mask) === value);
    if (value !== 0n && fits)
      return writeField(field, view, base, field.mask === undefined ? value : value | pointerTag(field, view, base));
    const reason = value === 0n ? 'would be 0, which is null' : 'does not fit it';
    const message = `${memberName(object, view, slot)} cannot point at ${hex(target)}: the value ${reason}`;
    throw new StructdumpError('bad-address', message, { help: 'a pack has no addresses: use from-text --kind pack' });
  });
}
