/** The paths that the lines of one type of section have had, each with the place that it names. */
import type { Field, PointerField, RunField, ScalarField, UnionField } from '../../schema/fields.js';
import { parseText, type Step } from '../../schema/syntax.js';
import { StructdumpError } from '../../support/errors.js';
import { fieldsOfElement, stepInto } from '../read/field-index.js';
import { tableOf } from './reader-runtime.js';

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
  readonly text: Uint8Array;
  readonly id: number;
  readonly reader: Reader;
  /** The key of the line that came after this one the last time. */
  next: LineKey<Reader> | undefined;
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

const IN_PATH = tableOf(/[\w$.[\]]/);

export class LineKeys<Reader> {
  private readonly byHash = new Map<number, LineKey<Reader> | undefined>();

  constructor(
    private readonly fields: readonly Field[],
    private readonly readerFor: (place: Place) => Reader,
  ) {}

  /** The key of the path at `p`. `likely` is tried first, since most sections are like the one before. */
  find(text: Buffer, p: number, likely: LineKey<Reader> | undefined): LineKey<Reader> | undefined {
    if (likely !== undefined && isAt(likely.text, text, p)) return likely;
    let hash = 0;
    let end = p;
    for (; IN_PATH[text[end]] === 1; end++) hash = (Math.imul(hash, 31) + text[end]) & 0x3fffffff;
    const known = this.byHash.get(hash);
    if (known !== undefined) return isAt(known.text, text, p) ? known : undefined;
    return this.byHash.has(hash) || this.byHash.size >= MOST_KEYS ? undefined : this.add(hash, text.subarray(p, end));
  }

  private add(hash: number, path: Buffer): LineKey<Reader> | undefined {
    let place: Place | undefined;
    try {
      place = placeOf(this.fields, parseText('Path', path.toString('latin1')).steps, { base: 0, arms: [], length: 0 });
    } catch (error) {
      if (!(error instanceof StructdumpError)) throw error;
    }
    const key = place && {
      target: place.target,
      base: place.base,
      arms: place.arms,
      length: place.length,
      text: new Uint8Array(path),
      id: this.byHash.size,
      reader: this.readerFor(place),
      next: undefined,
      section: 0,
      elements: 0,
    };
    this.byHash.set(hash, key);
    return key;
  }
}

function isAt(path: Uint8Array, text: Uint8Array, p: number): boolean {
  const { length } = path;
  for (let i = 0; i < length; i++) if (text[p + i] !== path[i]) return false;
  return IN_PATH[text[p + length]] === 0;
}
