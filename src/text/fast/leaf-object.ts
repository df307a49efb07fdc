import type { ObjectType } from '../../schema/fields.js';
import type { InlineObject, PendingPointer } from '../read/draft.js';

const NO_POINTERS: readonly PendingPointer[] = [];
const LONGEST_AS_STRING = 48;

/** A string or a scalar that the text gives in the place of its pointer. One section may hold millions. */
export class LeafObject implements InlineObject {
  readonly pointers = NO_POINTERS;
  /** A few bytes take a fifth of the memory as a string. */
  private readonly held: string | Uint8Array;

  constructor(
    readonly type: ObjectType,
    bytes: Uint8Array,
    size: number,
  ) {
    const own = bytes.subarray(0, size);
    this.held = size <= LONGEST_AS_STRING ? (Reflect.apply(String.fromCharCode, null, own) as string) : own.slice();
  }

  contents(): Uint8Array {
    return typeof this.held === 'string' ? Buffer.from(this.held, 'latin1') : this.held;
  }
}
