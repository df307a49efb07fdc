/** The pointers of a graph as its text gives them, kept until every section has been read. */
import type { PointerField } from '../../schema/fields.js';
import type { Step } from '../../schema/syntax.js';
import { IntRows, Numbering } from '../../support/int-rows.js';
import { NO_STEPS, type PendingPointer } from './draft.js';

export interface Reference extends Omit<PendingPointer, 'target'> {
  /** The index of the object that has the pointer. */
  readonly owner: number;
  /** The index of an object that is written in the pointer's place, or else the number of a name. */
  readonly target: number;
  readonly isInline: boolean;
}

const [OWNER, FIELD, BASE, LINE, TARGET, WIDTH] = [0, 1, 2, 3, 4, 5];

export class References {
  private readonly rows = new IntRows(WIDTH);
  private readonly fields = new Numbering<PointerField>();
  private steps: Map<number, readonly Step[]> | undefined;

  get length(): number {
    return this.rows.length;
  }

  /** Returns its number. */
  add({ field, base, line, steps }: PendingPointer, owner: number, target: number, isInline: boolean): number {
    const row = this.rows.add();
    const { cells, length } = this.rows;
    cells[row + OWNER] = owner;
    cells[row + FIELD] = this.fields.numberOf(field);
    cells[row + BASE] = base;
    cells[row + LINE] = line;
    cells[row + TARGET] = isInline ? ~target : target;
    if (steps.length > 0) (this.steps ??= new Map()).set(length - 1, steps);
    return length - 1;
  }

  at(number: number): Reference {
    const { cells } = this.rows;
    const row = number * WIDTH;
    const target = cells[row + TARGET];
    return {
      owner: cells[row + OWNER],
      field: this.fields.items[cells[row + FIELD]],
      base: cells[row + BASE],
      line: cells[row + LINE],
      target: target < 0 ? ~target : target,
      isInline: target < 0,
      steps: this.steps?.get(number) ?? NO_STEPS,
    };
  }
}
