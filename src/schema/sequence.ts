/** Keeps track of which type the next record of a file must have. */
import { StructdumpError } from '../support/errors.js';
import { compileExpression, spellExpression } from './expression.js';
import type { ObjectType } from './fields.js';
import { integerField } from './flatten.js';
import { readField } from './integers.js';
import { findMember, type FoundMember } from './members.js';
import { objectTypesOf } from './object-types.js';
import type { Schema } from './schema.js';
import type { RecordType } from './types.js';

export class SequenceCursor {
  /** Undefined once the sequence is complete. */
  type: ObjectType | undefined;
  /** How many more records of this type there are; Infinity where they run to the end. */
  remaining = 0;
  private total = 0;
  private index = -1;
  private readonly latest = new Map<string, { readonly type: RecordType; readonly view: DataView }>();

  /** `bareCount` is how many records a lone type name stands for. */
  constructor(
    private readonly schema: Schema,
    private readonly bareCount = Infinity,
  ) {
    this.enterNext();
  }

  /** Moves past `count` records, the last of which starts at `at`. */
  advance(count: number, bytes: Uint8Array, at: number): void {
    this.remaining -= count;
    if (this.remaining > 0 || this.type === undefined) return;
    const { type } = this.schema.sequence[this.index];
    if (this.index < this.schema.sequence.length - 1) {
      const copy = new Uint8Array(bytes.subarray(at, at + this.type.plan.size));
      this.latest.set(type.name, { type, view: new DataView(copy.buffer) });
    }
    this.enterNext();
  }

  /** What is still owed at the end of the data, as a phrase. */
  shortfall(): string | undefined {
    if (this.type === undefined || this.remaining === Infinity) return undefined;
    const { count } = this.schema.sequence[this.index];
    const source = typeof count === 'string' || count.kind === 'number' ? 'the type sequence' : spellExpression(count);
    return `${source} calls for ${this.total} of ${this.type.label}, but there ${this.total - this.remaining === 1 ? 'is' : 'are'} ${this.total - this.remaining}`;
  }

  private enterNext(): void {
    const { sequence } = this.schema;
    while (++this.index < sequence.length) {
      this.total = this.remaining = this.currentCount();
      this.type = objectTypesOf(this.schema).root(sequence[this.index].type);
      if (this.remaining > 0) return;
    }
    this.type = undefined;
  }

  private currentCount(): number {
    const { count, type } = this.schema.sequence[this.index];
    if (typeof count === 'string') return count === 'bare' ? this.bareCount : Infinity;
    const evaluate = compileExpression<null>(count, ([name, ...path]) => () => {
      const record = this.latest.get(name);
      if (record === undefined) return undefined;
      const field = integerField(
        findMember(record.type, path) as FoundMember,
        0,
        this.schema.target.endian === 'little',
      );
      return readField(field, record.view, 0);
    });
    const value = evaluate(null, 0);
    if (value !== undefined && value >= 0n && value <= Number.MAX_SAFE_INTEGER) return Number(value);
    throw new StructdumpError(
      'count-mismatch',
      `${spellExpression(count)} is ${value ?? 'undefined'}, which cannot be a count of ${type.name}`,
      {
        help: 'check --target, --endian and --offset',
      },
    );
  }
}
