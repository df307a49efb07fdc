/** Keeps, of all the records of a raw file, those that the changes may mean. So a file of any size takes little memory. */
import type { Contents, RecordSink } from '../../binary/record-sink.js';
import type { Bytes } from '../../binary/walk.js';
import { Item } from '../../document/item.js';
import type { ObjectType } from '../../schema/fields.js';
import { checkLimit } from '../../support/limits.js';
import { keyOf } from '../../text/graph/keys.js';
import type { Selector } from '../change.js';
import type { Records } from '../find-item.js';

/** Kept whatever is asked, so that an error can suggest their IDs. */
const FIRST_KEPT = 1000;

const NO_BYTES = new Uint8Array(0);

export class Picker implements RecordSink {
  /** Where each item starts in the file. */
  readonly offsets = new Map<Item, number>();
  private total = 0;
  private readonly countsByType = new Map<ObjectType, number>();
  /** Those that are still to come, the highest first. */
  private readonly numbers: number[];
  private readonly ids: ReadonlySet<string | undefined>;
  /** By label: how many records the sections of a text may be for. */
  private readonly sections: ReadonlyMap<string, number>;
  private readonly maySkip: boolean;

  constructor(
    readonly contents: Contents,
    selectors: readonly Selector[],
  ) {
    this.numbers = [...new Set(selectors.flatMap(({ record }) => record ?? []))].sort((a, b) => b - a);
    this.ids = new Set(selectors.flatMap(({ id }) => id ?? []));
    this.sections = new Map(selectors.flatMap(({ section }) => (section ? [[section.label, section.count]] : [])));
    // Only a number says where a record is without a look at the others, and each must have what is expected of it.
    const expects = contents.schema.records.some(({ members }) => members.some(({ hints }) => hints?.expect));
    this.maySkip = !expects && selectors.every(({ record }) => record !== undefined);
  }

  records(type: ObjectType, source: Bytes, at: number, size: number, count: number, offset = 0): void {
    const { numbers, ids, total } = this;
    const before = this.countsByType.get(type) ?? 0;
    const leading = Math.max(FIRST_KEPT, this.sections.get(type.label) ?? 0) - before;
    const hasKeys = ids.size > 0 && type.plan.key !== undefined;
    for (let i = 0; i < count; i++) {
      if (!hasKeys && i >= leading) i = (numbers.at(-1) ?? Infinity) - total;
      if (i >= count) break;
      const isNumbered = numbers.at(-1) === total + i && numbers.pop() !== undefined;
      if (isNumbered || i < leading || ids.has(keyOf(type.plan, source, at + i * size)))
        this.keep(new Item(type, source, at + i * size, size), total + i, offset + i * size);
    }
    this.countsByType.set(type, before + count);
    this.total += count;
  }

  unwanted(_offset: number, _size: number, count: number): number {
    if (!this.maySkip || this.total === 0) return 0;
    const skipped = Math.min(count, (this.numbers.at(-1) ?? Infinity) - this.total);
    this.total += skipped;
    return skipped;
  }

  graph(): void {}
  outside(): void {}
  flush(): void {}
  end(): void {}

  finish(): Records {
    const { contents, total, countsByType } = this;
    const parts = [{ schema: contents.schema, first: 0 }];
    const outline = { contents, parts, head: NO_BYTES, tail: NO_BYTES, hidden: undefined, functionName: undefined };
    return { outline, items: [...this.offsets.keys()], total, countsByType };
  }

  private keep(item: Item, number: number, offset: number): void {
    checkLimit('objects', this.offsets.size + 1);
    item.detach();
    item.number = number;
    this.offsets.set(item, offset);
  }
}
