/** One version of an object, in a form whose parts can be compared with those of another. */
import { selectedArm, shownArm, stringLength } from '../../binary/walk.js';
import type { RunField, ScalarField, UnionField } from '../../schema/fields.js';
import { readField } from '../../schema/integers.js';
import { viewOf } from '../../support/byte-buffer.js';
import { firstPassing } from '../../support/search.js';
import { type Edge, type Item, sameBytes } from '../../document/item.js';
import { bareBytes, type Entities } from './entities.js';

export class Version {
  readonly bytes: Uint8Array;
  readonly view: DataView;

  constructor(
    readonly item: Item,
    private readonly entities: Entities,
  ) {
    this.bytes = bareBytes(item);
    this.view = viewOf(this.bytes);
  }

  edgesIn(start: number, end: number): readonly Edge[] {
    const { links } = this.item;
    const firstFrom = (at: number): number => firstPassing(links, ({ slot }) => slot >= at);
    return links.slice(firstFrom(start), firstFrom(end));
  }

  /** The member of a union that is known to be in use. */
  armOf(union: UnionField, base: number): number | undefined {
    return (union.tagged ? shownArm : selectedArm)(union, this.view, base);
  }

  sameSpan(other: Version, start: number, end: number): boolean {
    return (
      sameBytes(this.bytes.subarray(start, end), other.bytes.subarray(start, end)) &&
      this.entities.sameEdges(this.edgesIn(start, end), other.edgesIn(start, end))
    );
  }

  sameScalar(other: Version, field: ScalarField, base: number): boolean {
    return readField(field, this.view, base) === readField(field, other.view, base);
  }

  /** Where the text of a string ends, with its NUL. */
  stringEnd({ offset, stride }: RunField, base: number, length: number): number {
    return base + offset + Math.min(length, stringLength(this, base + offset, stride, length) + 1) * stride;
  }
}
