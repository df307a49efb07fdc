/** What a pointer in an image holds: its target's address, less what an `offset` hint counts from. */
import type { PointerField } from '../../schema/fields.js';
import { rangeOf, writeField } from '../../schema/integers.js';
import { StructdumpError } from '../../support/errors.js';
import { hex } from '../../support/words.js';
import { type GraphObject, linkAt } from '../graph.js';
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

/** As in `node.next`, for the byte at `offset` in an object whose bytes are in `view`. */
export function memberName({ type, at }: GraphObject, view: DataView, offset: number): string {
  return `${type.label}.${pathAt(type.plan.fields, view, at, at + offset) ?? ''}`.replace(/\.$/, '');
}

/** Gives each followed pointer of an object its value. `file` is the first address of the image. */
export function writePointers(
  object: GraphObject,
  view: DataView,
  file: bigint,
  addressOf: (object: GraphObject) => bigint,
): void {
  const { type, at, size } = object;
  walkLeaves(type.plan.pointers, view, at, size - type.plan.size, (field, base, _live, parent) => {
    const link = linkAt(object, base + field.offset - at);
    if (field.kind !== 'pointer' || link === undefined) return;
    const target = addressOf(link.target) + BigInt(link.offset);
    const value = target - originOf(field, file, addressOf(object), link.slot, parent - at);
    const [least, most] = rangeOf(field);
    if (value !== 0n && value >= least && value <= most) return writeField(field, view, base, value);
    const reason = value === 0n ? 'would be 0, which is null' : 'does not fit it';
    const message = `${memberName(object, view, link.slot)} cannot point at ${hex(target)}: the value ${reason}`;
    throw new StructdumpError('bad-address', message, { help: 'a pack has no addresses: use from-text --kind pack' });
  });
}
