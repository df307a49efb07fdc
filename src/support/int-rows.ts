/** Compact storage for the millions of small things in a large graph, which as objects would fill the heap. */

/** Rows of 32-bit integers, one after another in `cells`. Adding a row may replace `cells`. */
export class IntRows {
  cells: Int32Array;
  length = 0;

  constructor(private readonly width: number) {
    this.cells = new Int32Array(2 * width);
  }

  /** Adds a row, and returns where it starts in `cells`. */
  add(): number {
    const at = this.length++ * this.width;
    if (at === this.cells.length) {
      // Pages that are never written cost nothing, and each copy costs a page fault for every page in use.
      const cells = new Int32Array(at * (at < 1 << 22 ? 8 : 2));
      cells.set(this.cells);
      this.cells = cells;
    }
    return at;
  }

  /** Adds rows of zeros up to this one, and returns where it starts. */
  reach(row: number): number {
    while (this.length <= row) this.add();
    return row * this.width;
  }
}

/** Among so few, looking at each is quicker than a map. */
const FEW = 8;

/** Gives each of a few things a number, so that a row can refer to it. */
export class Numbering<T> {
  readonly items: T[] = [];
  private numbers: Map<T, number> | undefined;

  numberOf(item: T): number {
    const { items } = this;
    for (let i = 0; i < items.length && i < FEW; i++) if (items[i] === item) return i;
    if (items.length < FEW) return items.push(item) - 1;
    const number = (this.numbers ??= new Map<T, number>()).get(item) ?? items.push(item) - 1;
    this.numbers.set(item, number);
    return number;
  }
}

/** As `filter`, which for a typed array goes through a plain one of several times the size. */
export function where(numbers: Int32Array, passes: (number: number) => boolean): Int32Array {
  const kept = new Int32Array(numbers.length);
  let length = 0;
  for (let i = 0; i < numbers.length; i++) if (passes(numbers[i])) kept[length++] = numbers[i];
  return kept.subarray(0, length);
}
