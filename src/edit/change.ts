/** One assignment of `set`, wherever it came from: an argument, a line of `--from` or a cell of `--each`. */
import type { Step } from '../schema/syntax.js';
import type { Assign } from '../text/read/assignable.js';
import type { Leniency } from '../text/read/leniency.js';

/** Which record or object is meant. With none of these, it is the only record that has the member. */
export interface Selector {
  /** From `[2].path`. */
  readonly record?: number;
  /** From `@id.path`. */
  readonly id?: string;
  /** From a text: the section is the one at `index` among `count` of its type. */
  readonly section?: { readonly label: string; readonly index: number; readonly count: number };
}

export interface ChangeContext {
  /** Whether pointers can lead to objects, or are only numbers. */
  readonly isLinked: boolean;
  readonly leniency: Leniency;
}

export interface Change {
  readonly selector: Selector;
  readonly steps: readonly Step[];
  /** A checksum in a file was that of other values, so it is recomputed. One in an argument is kept. */
  readonly source: 'argument' | 'dump' | 'text' | 'table';
  feed(assign: Assign, context: ChangeContext): void;
  /** Gives the errors of `action` the place where the change was written. */
  blame<T>(action: () => T): T;
}
