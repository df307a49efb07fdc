/** The paths that the lines of one type of section have had, each with the place that it names. */
import type { Field, PointerField, RunField, ScalarField, UnionField } from '../../schema/fields.js';
import { parseText, type Step } from '../../schema/syntax.js';
import { StructdumpError } from '../../support/errors.js';
import { fieldsOfElement, stepInto } from '../read/field-index.js';
import type { ReaderRuntime } from './reader-runtime.js';

/** Past this many paths, new ones are left to the grammar. */
const MOST_KEYS = 1 << 14;

export interface ArmUse {
  readonly union: UnionField;
  readonly base: number;
  readonly arm: number;
}

/** `dropped` is no part of the type. `empty` is an array of structs, which one line can only say to be `[]`. */
export type Target =
  | { readonly kind: 'scalar'; readonly field: ScalarField }
  | { readonly kind: 'pointer'; readonly field: PointerField }
  /** The line gives the elements from `first` on; with a range of indexes, exactly `count`. */
  | { readonly kind: 'run'; readonly field: RunField; readonly first: number; readonly count: number | undefined }
  | { readonly kind: 'dropped' | 'empty' };

export interface Place {
  readonly target: Target;
  /** What the field's offset counts from, in its record. */
  readonly base: number;
  readonly arms: readonly ArmUse[];
  /** How many elements the flexible array must have for the place to be there. */
  readonly length: number;
}

export interface LineKey<Reader> extends Place {
  /** The path, four bytes to a word. */
  readonly words: Int32Array;
  readonly size: number;
  readonly id: number;
  readonly reader: Reader;
  /** Another key with the same hash. */
  readonly twin: LineKey<Reader> | undefined;
  /** The last section that had this line, and how many elements it gave. */
  section: number;
  elements: number;
}

/** Undefined for a path that only the assignment core can follow, such as one that goes on past a pointer. */
function placeOf(fields: readonly Field[], steps: readonly Step[], outer: Omit<Place, 'target'>): Place | undefined {
  const { entry, further } = stepInto(fields, steps, false);
  if (entry === undefined) return { ...outer, target: { kind: 'dropped' } };
  const { field } = entry;
  const arms = [...outer.arms, ...entry.arms.map(([union, arm]) => ({ union, base: outer.base, arm }))];
  const place = { ...outer, arms };
  const [step, ...others] = further;
  if (field.kind === 'scalar') return step === undefined ? { ...place, target: { kind: 'scalar', field } } : undefined;
  if (field.kind === 'pointer')
    return step === undefined ? { ...place, target: { kind: 'pointer', field } } : undefined;
  if (field.kind === 'run' && field.form === 'strings') return undefined;
  if (typeof step === 'number') {
    if (step >= Number(field.length)) return { ...place, target: { kind: 'dropped' } };
    const [base, length] = [
      outer.base + field.offset + step * field.stride,
      field.length === 'flexible' ? step + 1 : outer.length,
    ];
    return placeOf(fieldsOfElement(field), others, { base, arms, length });
  }
  if (typeof step === 'string' || others.length > 0) return undefined;
  if (field.kind === 'repeat') return step === undefined ? { ...place, target: { kind: 'empty' } } : undefined;
  return {
    ...place,
    target: { kind: 'run', field, first: step?.first ?? 0, count: step && step.last - step.first + 1 },
  };
}

const TABLE_SIZE = 1 << 12;

/** The top bit of each byte that cannot be part of a path, as a blank or `=` cannot. Only the lowest is sure to be right. */
function pathEnds(word: number): number {
  return ((word - 0x24242424) | ((word ^ 0x3d3d3d3d) - 0x01010101) | word) & 0x80808080;
}

export class LineKeys<Reader> {
  private readonly table = new Array<LineKey<Reader> | undefined>(TABLE_SIZE).fill(undefined);
  private readonly words = new Int32Array(64);
  private count = 0;

  constructor(
    private readonly fields: readonly Field[],
    private readonly readerFor: (place: Place) => Reader,
  ) {}

  /** The key of the path at `p`. It goes a word at a time, as lines in any order defeat the processor's guesses. */
  find({ text, textView }: ReaderRuntime, p: number): LineKey<Reader> | undefined {
    const { words } = this;
    let hash = 0;
    let last = 0;
    let word;
    let ends;
    for (; (ends = pathEnds((word = textView.getInt32(p + 4 * last, true)))) === 0; last++) {
      if (last === words.length - 1) return undefined;
      hash = Math.imul(hash ^ (words[last] = word), 0x9e3779b1);
    }
    const bits = 24 - Math.clz32(ends & -ends);
    words[last] = word & ((1 << bits) - 1);
    const slot = Math.imul(hash ^ words[last], 0x9e3779b1) >>> 20;
    const size = 4 * last + (bits >> 3);
    for (let key = this.table[slot]; key !== undefined; key = key.twin) {
      let differences = key.size ^ size;
      for (let i = 0; i <= last && differences === 0; i++) differences = key.words[i] ^ words[i];
      if (differences === 0) return key;
    }
    return this.count < MOST_KEYS
      ? this.add(slot, text.toString('latin1', p, p + size), words.slice(0, last + 1))
      : undefined;
  }

  private add(slot: number, path: string, words: Int32Array): LineKey<Reader> | undefined {
    let place: Place | undefined;
    try {
      place = placeOf(this.fields, parseText('Path', path).steps, { base: 0, arms: [], length: 0 });
    } catch (error) {
      if (!(error instanceof StructdumpError)) throw error;
    }
    if (place === undefined) return undefined;
    const { target, base, arms, length } = place;
    const [id, reader, twin] = [this.count++, this.readerFor(place), this.table[slot]];
    return (this.table[slot] = {
      target,
      base,
      arms,
      length,
      words,
      size: path.length,
      id,
      reader,
      twin,
      section: 0,
      elements: 0,
    });
  }
}
